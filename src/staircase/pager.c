#include "staircase/pager.h"

#include "base/shares.h"
#include "staircase/tuning.h"

/* One thread's range of a page. Another thread may take over what it has not claimed. */
typedef struct task {
    cs_context *context;
    cs_page_job *job;
    const cs_worker *worker;
    cs_page_worker *own;
    const cs_page_worker *first;
    cs_shares *shares;
    size_t share;
    cs_work_range claimed; /* in the page */
} task;

/* How many of the results that it wants from `at` on are the task's to write. */
static size_t claim(task *work, size_t at, size_t wanted) {
    if (at + wanted > work->claimed.end) {
        size_t missing = cs_max(at + wanted - work->claimed.end, MIN_CLAIM);
        work->claimed.end = cs_claim(work->shares, work->share, missing).end;
    }
    return cs_min(wanted, work->claimed.end - at);
}

/* The work of writing a result with its row, where that of a plain value is 1. */
static size_t result_cost(const cs_page_job *job) { return 1 + job->row_width / 8; }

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
        if (!report(work, rows, rows * result_cost(job))) return false;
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

static bool write_unsorted(task *work) {
    const cs_page_job *job = work->job;
    cs_band band = {job->sums, &work->first->cursor, &work->first->end};
    cs_band_place place = cs_band_find_place(band, work->claimed.begin);
    size_t block = job->write_rows ? ORIGIN_BLOCK : VALUE_BLOCK;
    uint64_t origins[ORIGIN_BLOCK];
    uint32_t parts[ORIGIN_BLOCK];
    cs_cells cells = {0};
    if (job->write_rows)
        cells = (cs_cells){NULL, origins, cs_is_one_stair(job->sums) ? NULL : parts};
    for (size_t at = work->claimed.begin, count; (count = claim(work, at, block)) > 0;
         at += count) {
        cells.keys = job->values + at;
        cs_band_emit(band, &place, count, true, cells,
                     job->companions ? job->companions + at : NULL);
        if (!finish(work, cells, count, at)) return false;
    }
    return true;
}

/* Puts the first worker's cursor and end around the page, for all workers to read. */
static bool find_band(cs_context *context, const cs_page_job *job, cs_page_worker *own) {
    cs_band range = {job->sums, &own->cursor, job->known};
    if (!move_cursor(context, job, own, job->skip)) return false;
    own->position += job->count;
    return cs_find_cut(context, &own->walker.search, range, cs_rank_goal(own->position), &own->end);
}

/* ---- Sorted ---- */

static size_t written_so_far(const task *work) { return work->own->position - work->job->skip; }

static size_t claim_next(task *work, size_t wanted) {
    return claim(work, written_so_far(work), wanted);
}

/* Writes one sum `count` times, or as often as the task has room for. */
static bool write_tie(task *work, cs_key sum, uint64_t count) {
    cs_key value = work->job->is_list ? sum : cs_to_value(work->job->sums->arithmetic, sum);
    for (size_t block; (block = claim_next(work, cs_min(count, VALUE_BLOCK))) > 0; count -= block) {
        cs_best_kernels()->fill(value, block, work->job->values + written_so_far(work));
        work->own->position += block;
        if (!report(work, block, block)) return false;
    }
    return true;
}

static bool write_rest_of_tie(task *work) {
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

static bool write_band(task *work) {
    const cs_page_job *job = work->job;
    cs_page_worker *own = work->own;
    /* With room to spare, a band ends wherever its cut falls. */
    uint64_t stop = own->position + claim_next(work, cs_band_size(own->cursor.lines) + 1);
    cs_walk walk = {job->sums, &own->cursor, job->known, stop,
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

static bool write_sorted(task *work) {
    cs_page_job *job = work->job;
    uint64_t start = job->skip + work->claimed.begin;
    bool goes_on = start > 0 && work->own->position == start && !needs_origins(job);
    if (!(goes_on ? write_rest_of_tie(work) : move_cursor(work->context, job, work->own, start)))
        return false;
    while (claim_next(work, 1) > 0) {
        if (!write_band(work)) return false;
        if (job->may_end_early && work->shares->count == 1) {
            job->count = written_so_far(work);
            break;
        }
    }
    return true;
}

/* ---- Weighted ---- */

static bool write_weighted_band(task *work, cs_walk walk) {
    cs_cells cells = {0};
    size_t count = 0;
    if (!cs_cells_reserve(work->context, walk.sums, &work->own->cells, cs_next_band_size(walk),
                          &cells) ||
        !cs_walk_band(work->context, &work->own->walker, walk, cells, &count))
        return false;
    if (count == 0) {
        uint64_t rest_of_tie = cs_tuples_passed(walk) - work->own->position;
        return write_tie(work, walk.cursor->last, rest_of_tie);
    }
    for (size_t at = 0; at < count;) {
        cs_key sum = cells.keys[at];
        uint64_t weight = 0;
        for (; at < count && cs_equal(cells.keys[at], sum); at++)
            weight = cs_count_add(weight, cells.origins[at]);
        if (!write_tie(work, sum, weight)) return false;
    }
    return true;
}

/* The cuts at the task's start and the page's end are found by counting tuples. The walk between
 * them counts cells. */
static bool write_weighted(task *work) {
    const cs_page_job *job = work->job;
    cs_page_worker *own = work->own;
    own->position = 0;
    if (!move_cursor(work->context, job, own, job->skip + work->claimed.begin) ||
        !cs_find_cut(work->context, &own->walker.search,
                     (cs_band){job->sums, &own->cursor, job->known},
                     cs_rank_goal(job->skip + job->count), &own->end) ||
        !write_rest_of_tie(work))
        return false;
    cs_union cells = *job->sums;
    cells.weighted = false;
    own->cursor.count = own->cursor.cells;
    own->end.count = own->end.cells;
    while (claim_next(work, 1) > 0) {
        if (!write_weighted_band(
                work, (cs_walk){&cells, &own->cursor, &own->end, own->end.count, CS_RUNS}))
            return false;
    }
    return true;
}

/* ---- Threads ---- */

/* The known cut may lie far past the page, and no cut has more lines than this. */
static uint64_t max_lines(const cs_page_job *job) {
    double lines = 2 * sqrt((double)job->sums->part_count * (double)(job->skip + job->count));
    return cs_min(job->known->lines, (uint64_t)lines);
}

/* The cost of starting a task, in results. Rows make results dearer, so it is fewer of them. */
static size_t start_cost(const cs_page_job *job) {
    uint64_t sums = MIN_CLAIM + (job->sorted ? SEARCH_COST_PER_LINE : 1) * max_lines(job);
    return sums / result_cost(job);
}

size_t cs_page_workers(cs_context *context, const cs_page_job *job) {
    if (job->count * result_cost(job) < SORTED_SUMS_PER_WORKER) return 1;
    uint64_t lines = max_lines(job);
    bool sorts = job->sorted && !job->sums->weighted;
    uint64_t share = sorts ? SORTED_SUMS_PER_WORKER : UNSORTED_SUMS_PER_WORKER;
    share = 1 + share / result_cost(job);
    uint64_t useful =
        job->count / cs_max(share, job->sorted ? 2 * SEARCH_COST_PER_LINE * lines : lines);
    size_t workers = cs_worker_count(context, useful);
    /* Use fewer threads rather than exceed the memory limit. */
    size_t bytes_each = 8 * sizeof(cs_key) * cs_band_size(lines);
    if (workers == 1 || !job->sorted || cs_fits_easily(context, workers * bytes_each))
        return workers;
    return cs_max(1, cs_memory_limit(context) / 4 / bytes_each);
}

typedef struct shared_page {
    cs_context *context;
    cs_pager *pager;
    cs_page_job *job;
    cs_shares *shares;
} shared_page;

static bool write_stretch(task *work) {
    if (!work->job->sorted) return write_unsorted(work);
    return work->job->sums->weighted ? write_weighted(work) : write_sorted(work);
}

/* Writes a share of the page, and then whatever it can take over of the others. A single share
 * may end early, and must then stay unfinished. */
static bool write_share(void *argument, size_t share, const cs_worker *worker) {
    shared_page *page = argument;
    cs_pager *pager = page->pager;
    cs_page_worker *own = worker->index == 0 ? &pager->first : &pager->others[worker->index - 1];
    task work = {page->context, page->job, worker, own, &pager->first, page->shares, share, {0, 0}};
    do {
        work.claimed = cs_claim(page->shares, share, MIN_CLAIM);
        if (work.claimed.begin < work.claimed.end && !write_stretch(&work)) return false;
    } while (page->shares->count > 1 && cs_take_over(page->shares, share));
    return true;
}

bool cs_write_page(cs_context *context, cs_pager *pager, cs_page_job *job) {
    size_t workers = cs_page_workers(context, job);
    cs_page_worker *first = &pager->first;
    if (!cs_reserve_zeros(context, &pager->others, sizeof *pager->others, &pager->other_count,
                          workers - 1) ||
        (!job->sorted && !find_band(context, job, first)))
        return false;
    cs_shares shares;
    shared_page page = {context, pager, job, &shares};
    cs_shares_open(&shares, workers, job->count, workers > 1 ? start_cost(job) : 0);
    bool written = cs_parallel(context, workers, workers, write_share, &page);
    cs_shares_close(&shares);
    return written && (job->sorted || cs_cut_copy(context, &first->end, &first->cursor));
}

void cs_pager_forget(cs_pager *pager) {
    pager->first.position = 0;
    for (size_t i = 0; i < pager->other_count; i++) pager->others[i].position = 0;
}
