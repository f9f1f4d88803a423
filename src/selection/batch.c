/* Workers take runs of consecutive problems from a counter. A problem may take under a microsecond,
 * so they share nothing else: each has its own context, with an equal share of the memory limit and
 * of the threads. When a problem needs more than a share, half as many workers go on from it, so
 * threads are never what breaks the limit. */
#include "selection/batch.h"

#include <stdatomic.h>

#include "base/memory.h"
#include "base/parallel.h"
#include "base/validate.h"
#include "selection/select_page.h"
#include "selection/tuning.h"

typedef struct batch_job {
    cs_context *call;
    const cs_batch_input *input;
    const cs_page *first_page;
    uint64_t steps_per_problem;
    size_t workers;
    cs_context initial_context; /* what each worker's context starts as */
    atomic_size_t next;         /* the first problem that no worker has taken */
    atomic_size_t first_failed; /* or the number of problems */
    cartsum_error failure;      /* of that problem */
} batch_job;

typedef struct batch_worker {
    batch_job *job;
    const cs_worker *thread;
    size_t number;              /* of the current problem */
    bool cancelled;             /* the whole call is */
    cs_context reader_context;  /* for all of this worker's problems */
    cs_context problem_context; /* of the current problem */
    cs_batch_reader reader;
    _Alignas(16) char arena[8192]; /* the first memory of each problem */
} batch_worker;

/* ---- A worker's contexts ---- */

/* The contract says that the caller's allocator is never called concurrently. */
static void *allocate_locked(void *shared, size_t bytes) {
    cs_context *call = shared;
    cs_lock(call);
    void *block = call->options.allocator.allocate(call->options.allocator.context, bytes);
    cs_unlock(call);
    return block;
}

static void release_locked(void *shared, void *block, size_t bytes) {
    cs_context *call = shared;
    cs_lock(call);
    call->options.allocator.release(call->options.allocator.context, block, bytes);
    cs_unlock(call);
}

/* A long problem stops when the call is cancelled, or when an earlier problem has failed. */
static int poll_call(void *owner, uint64_t done, uint64_t total) {
    (void)done, (void)total;
    batch_worker *worker = owner;
    worker->cancelled = !cs_worker_tick(worker->thread, 0, CS_STEPS_PER_POLL);
    return worker->cancelled || worker->number > atomic_load(&worker->job->first_failed);
}

/* A single worker leaves the default limits at 0, to be looked up only if a problem needs them. */
static void share_limits(batch_job *job) {
    cs_step_open(&job->initial_context, job->call);
    cartsum_options *options = &job->initial_context.options;
    options->progress = poll_call;
    if (job->workers == 1) return;
    options->memory_limit = cs_max(1, cs_memory_limit(job->call) / job->workers);
    options->threads = cs_worker_count(job->call, CS_MAX_WORKERS);
    if (options->allocator.allocate)
        options->allocator = (cartsum_allocator){allocate_locked, release_locked, job->call};
}

static void open_worker(batch_worker *worker, batch_job *job, size_t share,
                        const cs_worker *thread) {
    worker->job = job;
    worker->thread = thread;
    worker->cancelled = false;
    worker->reader.arrays = NULL;
    worker->reader_context = job->initial_context;
    cartsum_options *options = &worker->reader_context.options;
    options->threads = (options->threads + share) / job->workers;
    options->progress_context = worker;
    cs_step_open(&worker->problem_context, &worker->reader_context);
}

/* ---- Problems ---- */

static bool solve_problem(batch_worker *worker) {
    const batch_job *job = worker->job;
    cs_context *context = &worker->problem_context;
    context->used_bytes = worker->reader_context.used_bytes;
    context->arena = worker->arena;
    context->arena_bytes = sizeof worker->arena;
    cs_problem problem = cs_read_batch_problem(job->input, &worker->reader, worker->number);
    cs_page page = *job->first_page;
    if (page.count > 0) {
        page.values += worker->number * page.count;
        if (page.indices) page.indices += worker->number * page.count * problem.array_count;
    }
    bool solved = cs_scale_products(context, &problem) && cs_select_page(context, &problem, &page);
    if (solved) cs_restore_positions(job->input, &worker->reader, &page);
    if (context->blocks) cs_free_all(context);
    return solved;
}

/* The other workers go on up to this problem, so the same one is reported on any threads. */
static bool record_failure(const batch_worker *worker, const cartsum_error *error) {
    batch_job *job = worker->job;
    cs_lock(job->call);
    if (worker->number < atomic_load(&job->first_failed)) {
        atomic_store(&job->first_failed, worker->number);
        job->failure = *error;
    }
    cs_unlock(job->call);
    return false;
}

/* False when this worker has nothing more to do. */
static bool solve_next_run(batch_worker *worker) {
    batch_job *job = worker->job;
    size_t length = STEPS_PER_RUN / job->steps_per_problem + 1;
    size_t first = worker->number = atomic_fetch_add(&job->next, length);
    size_t end = cs_min(first + length, atomic_load(&job->first_failed));
    if (first >= end) return false;
    if (!worker->reader.arrays &&
        !cs_open_batch_reader(
            &worker->reader_context, job->input,
            job->first_page->count > 0 ? job->first_page->skip + job->first_page->count : 0,
            &worker->reader))
        return record_failure(worker, &worker->reader_context.error);
    for (; worker->number < end; worker->number++) {
        if (!solve_problem(worker)) return record_failure(worker, &worker->problem_context.error);
    }
    worker->cancelled = !cs_worker_tick(worker->thread, (end - first) * job->first_page->count,
                                        (end - first) * job->steps_per_problem);
    return !worker->cancelled;
}

static bool work(void *job, size_t share, const cs_worker *thread) {
    batch_worker worker;
    open_worker(&worker, job, share, thread);
    while (solve_next_run(&worker)) continue;
    cs_free_all(&worker.reader_context);
    return !worker.cancelled;
}

/* ---- The batch ---- */

/* Rough: it only sets the number of workers, the length of a run and the pace of callbacks. */
static uint64_t estimate_steps(const cs_problem *shape, const cs_page *page) {
    uint64_t ranks = page->count == 0 ? 0 : cs_min(page->skip + page->count, MAX_COSTED_RANKS);
    return STEPS_PER_ARRAY * shape->array_count + shape->value_count / VALUES_PER_STEP +
           STEPS_PER_RANK * ranks;
}

/* False only when the call is cancelled. */
static bool solve_from(batch_job *job, size_t first) {
    share_limits(job);
    atomic_store(&job->next, first);
    atomic_store(&job->first_failed, job->input->problem_count);
    job->call->done = first * job->first_page->count;
    return cs_parallel(job->call, job->workers, job->workers, work, job);
}

bool cs_select_batch(cs_context *context, const cs_batch_input *input, const cs_page *first_page,
                     size_t *failed) {
    size_t count = input->problem_count;
    batch_job job = {.call = context, .input = input, .first_page = first_page};
    job.steps_per_problem = estimate_steps(&input->shape, first_page);
    uint64_t useful = cs_count_multiply(count, job.steps_per_problem) / MIN_STEPS_PER_WORKER;
    job.workers = cs_worker_count(context, cs_min(useful, count));
    context->total = cs_count_multiply(count, first_page->count);
    for (size_t first = 0; solve_from(&job, first); job.workers /= 2) {
        first = atomic_load(&job.first_failed);
        if (first == count) return true;
        if (job.failure.status != CARTSUM_MEMORY_LIMIT || job.workers == 1) {
            *failed = first;
            return cs_fail_in_problem(context, input, first, &job.failure);
        }
    }
    return false;
}
