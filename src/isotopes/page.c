/* Writing a page. It is cut into tasks at ranks that don't depend on the number of threads. A task
 * emits its peaks band by band, and sorts each band while it is in the cache. */
#include "base/arrays.h"
#include "base/parallel.h"
#include "isotopes/query.h"

enum { MOST_TASKS = 64, SORTED_TASK = 1 << 18, UNSORTED_TASK = 1 << 20 };

typedef struct job {
    cs_queries *queries;
    size_t task_count;
    bool sorted;
    cs_peaks peaks;
} job;

/* Task `task` runs from this front to the next. */
static const cs_front *stop(const job *work, size_t task) {
    if (task == 0) return &work->queries->start;
    return task == work->task_count ? &work->queries->end : &work->queries->stops[task];
}

/* Each band costs a step for every line, so it must hold several cells for each. */
static uint64_t band_size(const job *work, const cs_front *end) {
    return work->sorted ? cs_max(8192, 8 * end->lines) : cs_max(2 * UNSORTED_TASK, 64 * end->lines);
}

static bool write_band(const job *work, const cs_worker *worker, const cs_front *low,
                       const cs_front *high) {
    cs_queries *queries = work->queries;
    const cs_tree *tree = &queries->tree;
    size_t count = high->count - low->count;
    cs_peaks band = cs_peaks_from(work->peaks, low->count - queries->start.count);
    if (work->sorted) {
        cs_peak_sorter *scratch = &queries->sorters[worker->index];
        cs_peaks space = cs_sorting_space(tree->forest.context, scratch, count, band.width);
        if (!space.heights) return false;
        cs_front_emit(tree, low, high, false, space);
        cs_sort_space_out(scratch, count, band);
        cs_best_kernels()->turn(cs_heights, band.heights, count, band.heights);
    } else {
        cs_front_emit(tree, low, high, true, band);
    }
    for (size_t i = 0; tree->exponent != 0 && i < count; i++) {
        band.heights[i].real = ldexp(band.heights[i].real, tree->exponent);
    }
    return cs_worker_tick(worker, count, work->sorted ? 4 * count : count);
}

static bool write_task(void *shared, size_t task, const cs_worker *worker) {
    const job *work = shared;
    cs_scribe *scribe = &work->queries->scribes[worker->index];
    const cs_front *low = stop(work, task);
    const cs_front *end = stop(work, task + 1);
    uint64_t size = band_size(work, end);
    cs_seeker_forget(&scribe->seeker);
    while (end->count - low->count > size + size / 2) {
        cs_front *high = &scribe->fronts[low == scribe->fronts];
        cs_goal goal = {low->count + size / 2, low->count + size + size / 2, 0};
        if (!cs_front_seek(&work->queries->tree, &scribe->seeker, low, end, goal, high) ||
            !write_band(work, worker, low, high)) {
            return false;
        }
        low = high;
    }
    return write_band(work, worker, low, end);
}

static bool find_stops(const job *work, size_t count) {
    cs_queries *queries = work->queries;
    if (work->task_count == 1) return true;
    if (!queries->stops) {
        queries->stops = cs_zeros(queries->tree.forest.context, MOST_TASKS, sizeof *queries->stops);
        if (!queries->stops) return false;
    }
    uint64_t size = count / work->task_count;
    cs_seeker_forget(&queries->seeker);
    for (size_t task = 1; task < work->task_count; task++) {
        uint64_t rank = queries->start.count + task * size;
        if (!cs_front_seek(&queries->tree, &queries->seeker, stop(work, task - 1), &queries->end,
                           (cs_goal){rank - size / 8, rank + size / 8, 0}, &queries->stops[task])) {
            return false;
        }
    }
    return true;
}

static bool hire(cs_queries *queries, size_t workers) {
    cs_context *context = queries->tree.forest.context;
    size_t old = queries->worker_capacity;
    if (workers <= old) return true;
    if (!cs_regrow(context, &queries->scribes, sizeof *queries->scribes, old, workers) ||
        !cs_regrow(context, &queries->sorters, sizeof *queries->sorters, old, workers)) {
        return false;
    }
    memset(queries->scribes + old, 0, (workers - old) * sizeof *queries->scribes);
    memset(queries->sorters + old, 0, (workers - old) * sizeof *queries->sorters);
    queries->worker_capacity = workers;
    return true;
}

bool cs_write_peaks(cs_queries *queries, cartsum_peak_order order, cs_peaks peaks) {
    cs_context *context = queries->tree.forest.context;
    size_t count = queries->end.count - queries->start.count;
    bool sorted = order == CARTSUM_PEAKS_BY_PROBABILITY;
    size_t tasks = cs_min(1 + count / (sorted ? SORTED_TASK : UNSORTED_TASK), MOST_TASKS);
    job work = {queries, tasks, sorted, peaks};
    size_t workers = cs_worker_count(context, tasks);
    context->done = 0;
    context->total = count;
    return hire(queries, workers) && find_stops(&work, count) &&
           cs_parallel(context, workers, tasks, write_task, &work) &&
           (order != CARTSUM_PEAKS_BY_MASS ||
            cs_order_by_mass(context, queries->sorters, workers, peaks, count));
}
