#include "staircase/pager.h"

#include "base/parallel.h"

enum {
    /* Starting a thread pays once it gets about half a millisecond of work. */
    SORTED_SUMS_A_WORKER = 1 << 17,
    UNSORTED_SUMS_A_WORKER = 1 << 20,
    /* A sorted task searches for both its ends, which costs as much as so many sums a line. */
    SUMS_A_LINE_A_TASK = 16,
    /* More tasks even out the threads' loads, and each costs those searches. */
    TASKS_A_WORKER = 4,
    /* A block of plain values is written between two reports of progress. A block of origins must
     * stay in the first cache until its rows are written. */
    VALUE_BLOCK = 1 << 18,
    ORIGIN_BLOCK = 2048
};

typedef struct shared_page {
    cs_context *context;
    cs_pager *pager;
    cs_page_job *job;
    size_t workers, task_count;
} shared_page;

/* One thread's view of a page. */
typedef struct task {
    cs_context *context;
    const cs_page_job *job;
    const cs_worker *worker;
    cs_page_worker *own;
    size_t begin, end; /* in the page */
} task;

/* Each round of tasks, one for each worker, takes half of what is left, and the last takes all.
 * So the threads end close together without many tasks. */
static size_t task_begin(const shared_page *page, size_t index) {
    size_t count = page->job->count;
    if (index == page->task_count) return count;
    size_t round = index / page->workers;
    size_t left = count >> round;
    bool is_last = (round + 1) * page->workers == page->task_count;
    return count - left + (is_last ? left : left / 2) / page->workers * (index % page->workers);
}

static task start_task(const shared_page *page, size_t index, const cs_worker *worker) {
    cs_pager *pager = page->pager;
    return (task){page->context,
                  page->job,
                  worker,
                  worker->index == 0 ? &pager->first : &pager->others[worker->index - 1],
                  task_begin(page, index),
                  task_begin(page, index + 1)};
}

static bool report(const task *work, uint64_t results, uint64_t steps) {
    return cs_worker_tick(work->worker, work->job->is_list ? 0 : results, steps);
}

/* Writes the rows of some results, if any are wanted, and reports them. */
static bool finish(const task *work, cs_cells cells, size_t count, size_t at) {
    const cs_page_job *job = work->job;
    if (!job->write_rows) return report(work, count, count);
    for (size_t done = 0, rows; done < count; done += rows) {
        rows = cs_min(1 + VALUE_BLOCK / job->row_width, count - done);
        job->write_rows(job->owner, cs_cells_from(cells, done), rows, at + done);
        if (!report(work, rows, rows * (1 + job->row_width / 8))) return false;
    }
    return true;
}

/* Moves a worker's cursor to a rank, from where it is if that is on the way. */
static bool move_cursor(cs_context *context, const cs_page_job *job, cs_page_worker *own,
                        uint64_t rank) {
    if (own->position == 0 || own->cursor.count > rank) cs_cut_none(job->sums, &own->cursor);
    own->position = rank;
    if (own->cursor.count == rank) return true;
    cs_band range = {job->sums, &own->cursor, job->known};
    return cs_find_cut(context, &own->walker.search, range, cs_rank_goal(rank), &own->end) &&
           cs_cut_copy(context, &own->end, &own->cursor);
}

/* ---- Unsorted ---- */

static bool unsorted_task(void *page, size_t index, const cs_worker *worker) {
    task work = start_task(page, index, worker);
    const cs_page_job *job = work.job;
    const cs_page_worker *first = &((const shared_page *)page)->pager->first;
    cs_band band = {job->sums, &first->cursor, &first->end};
    cs_band_place place = cs_band_find_place(band, work.begin);
    uint64_t origins[ORIGIN_BLOCK];
    uint32_t parts[ORIGIN_BLOCK];
    cs_cells cells = {0};
    if (job->write_rows)
        cells = (cs_cells){NULL, origins, cs_is_one_stair(job->sums) ? NULL : parts};
    for (size_t at = work.begin, count; at < work.end; at += count) {
        count = cs_min(job->write_rows ? ORIGIN_BLOCK : VALUE_BLOCK, work.end - at);
        cells.keys = job->values + at;
        cs_band_emit(band, &place, count, true, cells,
                     job->companions ? job->companions + at : NULL);
        if (!finish(&work, cells, count, at)) return false;
    }
    return true;
}

static bool write_unsorted(shared_page *page) {
    const cs_page_job *job = page->job;
    cs_page_worker *own = &page->pager->first;
    cs_band range = {job->sums, &own->cursor, job->known};
    if (!move_cursor(page->context, job, own, job->skip)) return false;
    own->position += job->count;
    return cs_find_cut(page->context, &own->walker.search, range, cs_rank_goal(own->position),
                       &own->end) &&
           cs_parallel(page->context, page->workers, page->task_count, unsorted_task, page) &&
           cs_cut_copy(page->context, &own->end, &own->cursor);
}

/* ---- Sorted ---- */

static size_t written_so_far(const task *work) { return work->own->position - work->job->skip; }

/* Writes one sum `count` times, or as often as the task has room for. */
static bool write_tie(const task *work, cs_key sum, uint64_t count) {
    cs_key value = work->job->is_list ? sum : cs_to_value(work->job->sums->arithmetic, sum);
    count = cs_min(count, work->end - written_so_far(work));
    for (size_t block; count > 0; count -= block) {
        block = cs_min(count, VALUE_BLOCK);
        cs_best_kernels()->fill(value, block, work->job->values + written_so_far(work));
        work->own->position += block;
        if (!report(work, block, block)) return false;
    }
    return true;
}

static bool write_rest_of_tie(const task *work) {
    const cs_page_worker *own = work->own;
    return write_tie(work, own->cursor.last, own->cursor.count - own->position);
}

static void add_companions(const cs_union *sums, cs_cells cells, size_t count, cs_key *out) {
    for (size_t i = 0; i < count; i++) {
        cs_cell cell = cs_cell_in(cells, i);
        const cs_key *const *arrays = sums->parts[cell.part].companions;
        out[i].real = arrays[0][cs_origin_rank(cell.origin, 0)].real +
                      arrays[1][cs_origin_rank(cell.origin, 1)].real;
    }
}

static bool needs_origins(const cs_page_job *job) { return job->write_rows || job->companions; }

static bool write_band(const task *work) {
    const cs_page_job *job = work->job;
    cs_page_worker *own = work->own;
    cs_walk walk = {job->sums, &own->cursor, job->known, job->skip + work->end,
                    needs_origins(job) ? CS_EVERY_CELL : CS_NO_LONG_TIES};
    size_t at = written_so_far(work);
    cs_cells cells = {.keys = job->values + at};
    size_t count = 0;
    if ((needs_origins(job) && !cs_cells_reserve(work->context, job->sums, &own->cells,
                                                 cs_next_band_size(walk), &cells)) ||
        !cs_walk_band(work->context, &own->walker, walk, cells, &count))
        return false;
    own->position += count;
    if (job->sums->arithmetic.largest && !job->is_list)
        cs_best_kernels()->convert(job->sums->arithmetic, cells.keys, count, cells.keys);
    if (job->companions) add_companions(job->sums, cells, count, job->companions + at);
    return finish(work, cells, count, at) && write_rest_of_tie(work);
}

static bool sorted_task(void *argument, size_t index, const cs_worker *worker) {
    shared_page *page = argument;
    task work = start_task(page, index, worker);
    uint64_t start = work.job->skip + work.begin;
    bool goes_on = start > 0 && work.own->position == start && !needs_origins(work.job);
    if (!(goes_on ? write_rest_of_tie(&work)
                  : move_cursor(work.context, work.job, work.own, start)))
        return false;
    while (written_so_far(&work) < work.end) {
        if (!write_band(&work)) return false;
        if (work.job->may_end_early && page->task_count == 1)
            work.end = page->job->count = written_so_far(&work);
    }
    return true;
}

/* ---- Weighted ---- */

/* The walk has passed a long tie, whose tuples are counted by line and not by cell. */
static bool write_passed_tie(const task *work) {
    cs_cut *cursor = &work->own->cursor;
    cs_cut_measure(work->job->sums, cursor);
    bool written = write_rest_of_tie(work);
    cursor->count = cursor->cells;
    return written;
}

static bool write_weighted_band(const task *work, cs_walk walk) {
    cs_cells cells = {0};
    size_t count = 0;
    if (!cs_cells_reserve(work->context, walk.sums, &work->own->cells, cs_next_band_size(walk),
                          &cells) ||
        !cs_walk_band(work->context, &work->own->walker, walk, cells, &count))
        return false;
    if (count == 0) return write_passed_tie(work);
    for (size_t at = 0; at < count;) {
        cs_key sum = cells.keys[at];
        uint64_t weight = 0;
        for (; at < count && cs_equal(cells.keys[at], sum); at++)
            weight = cs_count_add(weight, cells.origins[at]);
        if (!write_tie(work, sum, weight)) return false;
    }
    return true;
}

/* The task's two cuts are found by counting tuples. The walk between them counts cells. */
static bool weighted_task(void *page, size_t index, const cs_worker *worker) {
    task work = start_task(page, index, worker);
    const cs_page_job *job = work.job;
    cs_page_worker *own = work.own;
    own->position = 0;
    if (!move_cursor(work.context, job, own, job->skip + work.begin) ||
        !cs_find_cut(work.context, &own->walker.search,
                     (cs_band){job->sums, &own->cursor, job->known},
                     cs_rank_goal(job->skip + work.end), &own->end) ||
        !write_rest_of_tie(&work))
        return false;
    cs_union cells = *job->sums;
    cells.weighted = false;
    own->cursor.count = own->cursor.cells;
    own->end.count = own->end.cells;
    while (written_so_far(&work) < work.end) {
        if (!write_weighted_band(
                &work, (cs_walk){&cells, &own->cursor, &own->end, own->end.count, CS_RUNS}))
            return false;
    }
    return true;
}

/* ---- Threads ---- */

/* The known cut may lie far past the page, and no cut has more lines than this. */
static uint64_t most_lines(const cs_page_job *job) {
    double lines = 2 * sqrt((double)job->sums->part_count * (double)(job->skip + job->count));
    return cs_min(job->known->lines, (uint64_t)lines);
}

size_t cs_page_workers(cs_context *context, const cs_page_job *job) {
    if (job->count * (1 + job->row_width / 8) < SORTED_SUMS_A_WORKER) return 1;
    uint64_t lines = most_lines(job);
    bool sorts = job->sorted && !job->sums->weighted;
    uint64_t share = sorts ? SORTED_SUMS_A_WORKER : UNSORTED_SUMS_A_WORKER;
    share = 1 + share / (1 + job->row_width / 8);
    uint64_t useful = job->count / cs_max(share, job->sorted ? SUMS_A_LINE_A_TASK * lines : lines);
    size_t workers = cs_worker_count(context, useful);
    /* Threads must not be what breaks the memory limit. */
    size_t bytes_each = 8 * sizeof(cs_key) * cs_band_size(lines);
    if (workers == 1 || !job->sorted || cs_is_ample(context, workers * bytes_each)) return workers;
    return cs_max(1, cs_memory_limit(context) / 4 / bytes_each);
}

bool cs_write_page(cs_context *context, cs_pager *pager, cs_page_job *job) {
    size_t workers = cs_page_workers(context, job);
    shared_page page = {context, pager, job, workers, 1};
    if (workers > 1) {
        /* The searches for extra tasks may take a sixteenth of the time. */
        uint64_t affordable = job->count / 16 / (SUMS_A_LINE_A_TASK * most_lines(job) * workers);
        page.task_count = workers * cs_max(1, cs_min(TASKS_A_WORKER, affordable));
    }
    if (!cs_reserve_zeros(context, &pager->others, sizeof *pager->others, &pager->other_count,
                          workers - 1))
        return false;
    if (!job->sorted) return write_unsorted(&page);
    return cs_parallel(context, workers, page.task_count,
                       job->sums->weighted ? weighted_task : sorted_task, &page);
}

void cs_pager_forget(cs_pager *pager) {
    pager->first.position = 0;
    for (size_t i = 0; i < pager->other_count; i++) pager->others[i].position = 0;
}
