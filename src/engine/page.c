/* A page lies between two exact cuts. Unsorted, it is their band as it lies, with no comparison.
 * Sorted, it is cache-sized bands one after another. Either way a task is a range of the output,
 * so the result doesn't depend on the number of threads. */
#include "engine/page.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "engine/rows.h"

enum {
    /* A thread should get about half a millisecond of work. */
    SORTED_SUMS_A_WORKER = 1 << 17,
    UNSORTED_SUMS_A_WORKER = 1 << 20,
    SUMS_A_LINE_A_WORKER = 64, /* a task's exact cuts cost time for each line */
    TASKS_A_WORKER = 4,
    UNSORTED_BLOCK = 1 << 18,
    TRACED_BLOCK = 2048
};

struct cs_page_scratch {
    cs_bands bands;
    cs_cut cursor, end;
    cs_sums origins;
};

typedef struct page_job {
    cs_tree *tree;
    const cs_page *page;
    cs_stair stair;
    const cs_cut *low, *high;
    size_t task_count;
} page_job;

static size_t task_start(const page_job *job, size_t task) {
    size_t count = job->page->count;
    return task == job->task_count ? count : count / job->task_count * task;
}

/* Writes the rows of `count` results from `at` on, and reports them. */
static bool finish(const page_job *job, const cs_worker *worker, const uint64_t *origins, size_t at,
                   size_t count) {
    size_t width = job->tree->problem->array_count;
    if (!job->page->indices) return cs_worker_tick(worker, count, count);
    size_t block = 1 + UNSORTED_BLOCK / width;
    for (size_t done = 0; done < count; done += block) {
        size_t rows = cs_min(block, count - done);
        cs_write_rows(job->tree, job->tree->root, origins + done, rows,
                      job->page->indices + (at + done) * width, width);
        if (!cs_worker_tick(worker, rows, rows * (1 + width / 8))) return false;
    }
    return true;
}

static cs_place place_of(const page_job *job, size_t offset) {
    for (int side = 0; side < 2; side++) {
        for (uint32_t line = 0; line < job->high->lines[side]; line++) {
            uint32_t length = job->high->ends[side][line] - cs_line_end(job->low, side, line);
            if (offset < length) return (cs_place){side, line, (uint32_t)offset};
            offset -= length;
        }
    }
    return (cs_place){2, 0, 0};
}

static bool unsorted_task(void *argument, size_t task, const cs_worker *worker) {
    const page_job *job = argument;
    cs_band band = {&job->stair, job->low, job->high, true};
    uint64_t origins[TRACED_BLOCK];
    cs_tagged out = {NULL, job->page->indices ? origins : NULL};
    size_t block = out.tags ? TRACED_BLOCK : UNSORTED_BLOCK;
    size_t end = task_start(job, task + 1);
    cs_place place = place_of(job, task_start(job, task));
    for (size_t at = task_start(job, task); at < end; at += block) {
        size_t count = cs_min(block, end - at);
        out.keys = job->page->values + at;
        job->tree->kernels->emit(&band, &place, count, out);
        if (!finish(job, worker, origins, at, count)) return false;
    }
    return true;
}

static bool seek_exactly(const page_job *job, cs_page_scratch *scratch, const cs_cut *low,
                         size_t at, cs_cut *found) {
    uint64_t count = job->page->skip + at;
    return cs_cut_seek(job->tree->context, &job->stair, &scratch->bands.search, low, job->high,
                       count, count, found);
}

static bool sorted_task(void *argument, size_t task, const cs_worker *worker) {
    const page_job *job = argument;
    cs_tree *tree = job->tree;
    cs_page_scratch *own = &tree->scratch[worker->index];
    size_t at = task_start(job, task);
    if (!seek_exactly(job, own, job->low, at, &own->cursor) ||
        !seek_exactly(job, own, &own->cursor, task_start(job, task + 1), &own->end) ||
        (job->page->indices && !cs_sums_reserve(tree->context, &own->origins,
                                                cs_band_size(&own->cursor, &own->end), false))) {
        return false;
    }
    uint64_t *origins = job->page->indices ? (uint64_t *)own->origins.items.keys : NULL;
    while (own->cursor.count < own->end.count) {
        cs_key *values = job->page->values + at;
        if (!cs_band_next(tree->context, &job->stair, &own->bands, &own->cursor, &own->end, values,
                          origins))
            return false;
        size_t count = own->cursor.count - job->page->skip - at;
        if (tree->arithmetic.largest) tree->kernels->turn(tree->arithmetic, values, count, values);
        if (!finish(job, worker, origins, at, count)) return false;
        at += count;
    }
    return true;
}

static bool reserve_scratch(cs_tree *tree, size_t workers) {
    size_t old = tree->scratch_count;
    if (workers <= old) return true;
    tree->scratch = cs_arena_grow(tree->context, tree->scratch, old * sizeof *tree->scratch,
                                  workers * sizeof *tree->scratch);
    if (!tree->scratch) return false;
    memset(tree->scratch + old, 0, (workers - old) * sizeof *tree->scratch);
    tree->scratch_count = workers;
    return true;
}

static size_t choose_workers(const page_job *job) {
    const cs_page *page = job->page;
    cs_context *context = job->tree->context;
    uint64_t lines = (uint64_t)job->high->lines[0] + job->high->lines[1];
    uint64_t share = page->sorted ? SORTED_SUMS_A_WORKER : UNSORTED_SUMS_A_WORKER;
    if (page->indices) share = 1 + share / (1 + job->tree->problem->array_count / 8);
    uint64_t useful =
        page->count / cs_max(share, page->sorted ? SUMS_A_LINE_A_WORKER * lines / 4 : lines);
    if (useful > 1 && page->sorted) { /* threads must not be what breaks the memory limit */
        size_t bytes_each = 8 * sizeof(cs_key) * cs_band_size(job->low, job->high);
        useful = cs_min(useful, cs_memory_limit(context) / 4 / bytes_each);
    }
    return cs_worker_count(context, useful);
}

/* A stream's page begins at the cut where the last one ended. A cut through a tie won't do, since
 * growth may have found cells of that tie that come earlier. */
static bool cut_page(cs_tree *tree, const cs_stair *stair, const cs_page *page) {
    cs_search *search = &tree->bands.search;
    cs_cut *known = &tree->page_end;
    uint64_t end = page->skip + page->count;
    bool follows = page->skip > 0 && known->count == page->skip;
    if (follows) cs_cut_measure(stair, known);
    if (!follows || cs_equal(known->last, known->next)) cs_cut_none(stair, known);
    return cs_cut_seek(tree->context, stair, search, known, &tree->safe, end, end,
                       &tree->cuts[1]) &&
           cs_cut_seek(tree->context, stair, search, known, &tree->cuts[1], page->skip, page->skip,
                       &tree->cuts[0]) &&
           cs_cut_copy(tree->context, &tree->cuts[1], known) &&
           cs_cut_copy(tree->context, &tree->safe, &tree->page_bound);
}

bool cs_write_page(cs_tree *tree, const cs_page *page) {
    cs_context *context = tree->context;
    page_job job = {tree,           page,           cs_node_stair(tree, tree->root, false),
                    &tree->cuts[0], &tree->cuts[1], 1};
    if (!cut_page(tree, &job.stair, page) ||
        (page->indices && !cs_prepare_rows(tree, tree->root, page->count)))
        return false;
    size_t workers = choose_workers(&job);
    if (workers > 1) {
        uint64_t affordable =
            page->count / ((uint64_t)8 * SUMS_A_LINE_A_WORKER * job.high->lines[0] * workers);
        job.task_count = workers * cs_max(1, cs_min(TASKS_A_WORKER, affordable));
    }
    if (!page->sorted) return cs_parallel(context, workers, job.task_count, unsorted_task, &job);
    return reserve_scratch(tree, workers) &&
           cs_parallel(context, workers, job.task_count, sorted_task, &job);
}

size_t cs_following_band_size(const cs_tree *tree, uint64_t skip, bool traced) {
    bool follows = skip > 0 && tree->page_end.count == skip && (tree->mode.traced || !traced);
    return follows ? cs_band_size(&tree->page_end, &tree->page_bound) : 0;
}

bool cs_write_following_band(cs_tree *tree, cs_page *page) {
    cs_stair stair = cs_node_stair(tree, tree->root, false);
    tree->band.count = 0;
    if (page->indices && !cs_sums_reserve(tree->context, &tree->band, page->count, true))
        return false;
    uint64_t *origins = page->indices ? tree->band.items.tags : NULL;
    if (!cs_band_next(tree->context, &stair, &tree->bands, &tree->page_end, &tree->page_bound,
                      page->values, origins))
        return false;
    page->count = tree->page_end.count - page->skip;
    if (tree->arithmetic.largest)
        tree->kernels->turn(tree->arithmetic, page->values, page->count, page->values);
    if (page->indices) {
        if (!cs_prepare_rows(tree, tree->root, page->count)) return false;
        cs_write_rows(tree, tree->root, origins, page->count, page->indices, tree->root->width);
    }
    return cs_tick(tree->context, page->count);
}
