// Times one side of a benchmark row. Everything from the raw arrays to the answer is inside the
// clock, and nothing of Python's is.
#include <cartsum/cartsum.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <vector>

#include "rivals.h"

// Mirrored by sides.py.
enum Side : int { TOP, KTH, STREAM, HEAP, LAYER_TREE, FLOOR, FILL_INDICES, COUNT };

struct Job {
    Side side;
    int integers, unsorted, method;
    const double *data; // the arrays, end to end
    const size_t *lengths;
    size_t array_count;
    uint64_t k;
    size_t batch, threads;
    double alpha, patience; // seconds before a run is cancelled; 0 for no limit
    double *values;
    uint32_t *indices;
    int count_memory;
    size_t live_bytes, peak_bytes;
    double start;
    uint64_t count; // of the sums up to values[0]
};

namespace {

double now() {
    return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch())
        .count();
}

int is_overdue(void *context, uint64_t /*done*/, uint64_t /*total*/) {
    const Job &job = *static_cast<Job *>(context);
    return now() - job.start > job.patience;
}

void *allocate(void *context, size_t bytes) {
    Job &job = *static_cast<Job *>(context);
    job.peak_bytes = std::max(job.peak_bytes, job.live_bytes += bytes);
    return std::malloc(bytes);
}

void release(void *context, void *block, size_t bytes) {
    static_cast<Job *>(context)->live_bytes -= bytes;
    std::free(block);
}

cartsum_options options_for(Job &job) {
    cartsum_options options = CARTSUM_OPTIONS_INIT;
    options.order = job.unsorted ? CARTSUM_UNSORTED : CARTSUM_SORTED;
    options.method = static_cast<cartsum_method>(job.method);
    options.threads = job.threads;
    if (job.method != CARTSUM_AUTO) options.memory_limit = size_t{2} << 30;
    if (job.count_memory) options.allocator = {allocate, release, &job};
    if (job.patience > 0) options.progress = is_overdue;
    options.progress_context = &job;
    return options;
}

cartsum_status query(Job &job, const cartsum_input &input, const cartsum_options &options) {
    cartsum_solver *solver = nullptr;
    cartsum_status status = cartsum_open(&input, &options, &solver, nullptr);
    if (status == CARTSUM_OK && job.side == KTH)
        status = cartsum_kth(solver, job.k, job.values, nullptr);
    if (status == CARTSUM_OK && job.side == COUNT)
        status = cartsum_count(solver, job.values, &job.count, nullptr);
    for (uint64_t done = 0; status == CARTSUM_OK && job.side == STREAM && done < job.k;
         done += job.batch) {
        status = cartsum_next(solver, job.batch, job.values, nullptr, nullptr, nullptr);
    }
    cartsum_close(solver);
    return status;
}

// Reads the input once and fills the output with something that depends on it.
void floor_of(const Job &job, size_t input_count) {
    uint64_t seen = 0;
    for (size_t i = 0; i < input_count; i++) {
        uint64_t bits;
        std::memcpy(&bits, job.data + i, sizeof bits);
        seen ^= bits;
    }
    std::fill_n(job.values, job.k, static_cast<double>(seen));
}

cartsum_status run(Job &job, const cartsum_input &input, const cartsum_options &options,
                   size_t input_count) {
    switch (job.side) {
    case TOP:
        return cartsum_top(&input, 0, job.k, &options, job.values, job.indices, nullptr, nullptr);
    case KTH:
    case COUNT:
    case STREAM:
        return query(job, input, options);
    case HEAP:
        heap_select(job.data, job.array_count, job.lengths[0], job.k, job.values);
        break;
    case LAYER_TREE:
        layer_tree_select(job.data, job.array_count, job.lengths[0], job.k, job.values, job.alpha);
        break;
    case FLOOR:
        floor_of(job, input_count);
        break;
    case FILL_INDICES:
        std::fill_n(job.indices, job.k * job.array_count, static_cast<uint32_t>(job.k));
        break;
    }
    return CARTSUM_OK;
}

} // namespace

// The mean seconds of `repeats` runs, or minus the status of a failure.
extern "C" double bench_time(Job *job, size_t repeats) {
    std::vector<cartsum_array> arrays;
    size_t input_count = 0;
    for (size_t i = 0; i < job->array_count; input_count += job->lengths[i++]) {
        arrays.push_back({job->data + input_count, job->lengths[i]});
    }
    cartsum_input input = {job->integers ? CARTSUM_I64 : CARTSUM_F64, arrays.data(), arrays.size()};
    cartsum_options options = options_for(*job);
    job->start = now();
    for (size_t i = 0; i < repeats; i++) {
        if (cartsum_status status = run(*job, input, options, input_count))
            return -static_cast<double>(status);
        asm volatile("" ::: "memory"); // each repeat must really write its output
    }
    return (now() - job->start) / static_cast<double>(repeats);
}

extern "C" const char *bench_kernel() { return cartsum_kernel_name(); }
