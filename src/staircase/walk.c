#include "staircase/walk.h"
#include "staircase/tuning.h"

size_t cs_band_size(uint64_t lines) {
    uint64_t size = cs_max(CACHED_BAND, MIN_CELLS_PER_LINE * lines);
    return lines <= MAX_LINES_FOR_ONE_ROUND ? cs_min(size, CS_ONE_ROUND_SORT) : size;
}

/* The density of sums changes little over a band that does no more than about double their number,
 * and evenly spread keys sort twice as fast. So the first bands are short, unless keys repeat. */
static size_t choose_band_size(const cs_sorter *sorter, cs_walk walk) {
    size_t max_count = cs_next_band_size(walk);
    size_t even = cs_max(CS_NETWORK_KEYS, walk.cursor->count);
    return sorter->had_repeats || max_count <= even + even / 2 ? max_count : even;
}

/* Returns how many items it wrote. */
static size_t sort_cells(cs_walker *walker, cs_walk walk, cs_cells space, size_t count,
                         cs_key greatest, cs_cells out) {
    cs_cell_sorter *sorter = &walker->search.sorter;
    cs_key least = walk.cursor->next;
    if (walk.output == CS_RUNS)
        return cs_cell_sort_as_runs(walk.sums, sorter, space, count, least, greatest, out);
    cs_cell_sort(walk.sums, sorter, space, count, least, greatest, out);
    return count;
}

/* ---- Finding a band while writing it ---- */

static void start_lines_at(const cs_edge *low, cs_edge *high) {
    for (int side = 0; side < 2; side++) {
        uint32_t line = low->lines[side];
        if (line > 0) memcpy(high->ends[side], low->ends[side], line * sizeof(uint32_t));
        for (; line < high->lines[side]; line++) high->ends[side][line] = line + (uint32_t)side;
    }
}

/* Moves the cursor's edges out to a limit, as `ahead`, and writes the cells that they pass. It
 * gives up, with *count over `room`, when there are too many. */
static bool sweep(cs_context *context, cs_walk walk, cs_key limit, size_t room, cs_cells space,
                  cs_cut *ahead, size_t *count) {
    const cs_union *sums = walk.sums;
    if (!cs_cut_make_edges(context, sums->part_count, ahead)) return false;
    ahead->lines = *count = 0;
    for (size_t part = 0; part < sums->part_count && *count <= room; part++) {
        const cs_edge *low = cs_edge_of(walk.cursor, part);
        cs_edge *edge = cs_own_edge(ahead, part);
        cs_key own_limit;
        if (!cs_edge_open_lines(context, sums, &sums->parts[part], limit, edge, &own_limit))
            return false;
        start_lines_at(low, edge);
        cs_cells cells = cs_cells_from(space, *count);
        size_t passed =
            cs_best_kernels()->sweep(&sums->parts[part].stair, edge, own_limit, room - *count,
                                     (cs_tagged){cells.keys, cells.origins});
        *count += passed;
        if (*count <= room) cs_lift_cells(sums, part, cells, passed);
        edge->count = low->count + passed;
        ahead->lines += (uint64_t)edge->lines[0] + edge->lines[1];
    }
    return true;
}

/* A limit guessed from the last two bands nearly always gives a good size, and then one pass over
 * the lines both finds the cut and emits the band. A bad guess leaves *written at 0. */
static bool guess_band(cs_context *context, cs_walker *walker, cs_walk walk, size_t size,
                       cs_cells out, size_t *written) {
    cs_arithmetic arithmetic = walk.sums->arithmetic;
    cs_search *search = &walker->search;
    const cs_cut *low = walk.cursor;
    double wanted = (double)low->count + 0.9 * (double)size; /* too many would waste the pass */
    double distance = cs_distance_for(search->recent[0], search->recent[1], wanted);
    cs_key limit = cs_advance(arithmetic, cs_least_sum(walk.sums), distance);
    if (!cs_less(arithmetic, low->next, limit) || !cs_less(arithmetic, limit, walk.end->last))
        return true;
    cs_cells space;
    cs_cut *ahead = &walker->ahead;
    size_t count = 0;
    if (!cs_cell_sort_space(context, walk.sums, &search->sorter, size, out.origins, &space) ||
        !sweep(context, walk, limit, size, space, ahead, &count))
        return false;
    if (count > size || count < size / 4) return true;
    *written = sort_cells(walker, walk, space, count, limit, out);
    ahead->count = ahead->cells = low->count + count;
    ahead->last = out.keys[*written - 1];
    ahead->next = limit;
    cs_record_probe(search, (cs_growth_point){distance, (double)ahead->count});
    return true;
}

/* ---- Taking one tie ---- */

void cs_expect_ties(cs_walker *walker) { walker->tie_credit = MAX_TIE_CREDIT / 2; }

static uint64_t cost_of_tie(uint64_t lines, cs_cells out) {
    return (out.origins ? lines : KEYS_PER_CELL_COST * lines) + TIE_COST;
}

/* Finds the cut after the cursor's next tie, unless that may be cut short by the walk's end. */
static bool try_tie(cs_context *context, cs_walker *walker, cs_walk walk, cs_cells out,
                    cs_band *range) {
    cs_cut *tie = walker->search.probes;
    if (!cs_less(walk.sums->arithmetic, walk.cursor->next, walk.end->last)) return true;
    if (!cs_cut_at(context, walk.sums, walk.cursor->next, tie)) return false;
    int64_t size = (int64_t)cs_min(tie->count - walk.cursor->count, CACHED_BAND);
    int64_t credit = walker->tie_credit + size - (int64_t)cost_of_tie(tie->lines, out);
    walker->tie_credit = credit < MAX_TIE_CREDIT ? credit : MAX_TIE_CREDIT;
    *(size > 0 ? &range->high : &range->low) = tie;
    return true;
}

/* Of a band of this many cells, for which `count` items were written. */
static bool ends_in_long_ties(cs_cells out, size_t count, uint64_t cells, uint64_t lines) {
    const cs_key *keys = out.keys;
    size_t length = 2 * cost_of_tie(lines, out);
    if (count > 0 && count < cells) return cells > count * length;
    return count > 2 * length && (cs_equal(keys[count - 1], keys[count - length]) ||
                                  cs_equal(keys[count - length], keys[count - 2 * length]));
}

/* ---- Searching for a band ---- */

/* Writes the band between the cursor and the cut ahead. */
static bool write_band(cs_context *context, cs_walker *walker, cs_walk walk, cs_cells out,
                       size_t *written) {
    cs_band band = {walk.sums, walk.cursor, &walker->ahead};
    size_t count = *written = band.high->count - band.low->count;
    if (walk.output != CS_RUNS) return cs_band_sort(context, band, &walker->search.sorter, out);
    cs_cells space;
    if (!cs_cell_sort_space(context, walk.sums, &walker->search.sorter, count, true, &space))
        return false;
    cs_band_emit(band, &(cs_band_place){0}, count, false, space, NULL);
    *written = sort_cells(walker, walk, space, count, band.high->last, out);
    return true;
}

static bool search_band(cs_context *context, cs_walker *walker, cs_walk walk, size_t size,
                        cs_cells out, size_t *written) {
    uint64_t max_count = walk.cursor->count + size;
    cs_goal goal = {max_count == walk.stop ? max_count : max_count - size / 3, max_count, 0};
    cs_band range = {walk.sums, walk.cursor, walk.end};
    if ((walker->tie_credit > 0 && !try_tie(context, walker, walk, out, &range)) ||
        !cs_narrow(context, &walker->search, &range, goal))
        return false;
    /* Splitting a tie is slow, and a band that is all one tie needs no sort, so a band stops before
     * a long tie. */
    if (cs_is_one_tie(range) && range.high->count - range.low->count > range.high->lines) {
        bool is_next = range.low->count == walk.cursor->count;
        if (is_next && walk.output != CS_EVERY_CELL)
            return cs_cut_copy(context, range.high, &walker->ahead);
        if (!is_next && range.high->count > max_count) goal = cs_rank_goal(range.low->count);
    }
    if (!cs_find_cut(context, &walker->search, range, goal, &walker->ahead)) return false;
    return write_band(context, walker, walk, out, written);
}

bool cs_walk_band(cs_context *context, cs_walker *walker, cs_walk walk, cs_cells out,
                  size_t *written) {
    cs_sorter *sorter = &walker->search.sorter.key_sorter;
    size_t size = choose_band_size(sorter, walk);
    bool is_last = walk.cursor->count + size == walk.stop;
    *written = 0;
    bool is_even = walk.cursor->count >= size - size / 3;
    if (!cs_expect_even_keys(context, sorter, is_even ? size : 0)) return false;
    if (!is_last && walk.end->lines > 1 && walker->tie_credit <= 0 &&
        !guess_band(context, walker, walk, size, out, written))
        return false;
    if (*written == 0 && !search_band(context, walker, walk, size, out, written)) return false;
    sorter->max_even_keys = 0;
    cs_cut *ahead = &walker->ahead;
    if (walker->tie_credit <= 0 &&
        ends_in_long_ties(out, *written, ahead->count - walk.cursor->count, ahead->lines))
        cs_expect_ties(walker);
    /* Swapping the two cuts saves copying one. But a tree's nodes share a walker, and a small node
     * must not be left holding the memory of a large one's cut. */
    if (walk.cursor->first_edge.capacity < ahead->first_edge.capacity)
        return cs_cut_copy(context, ahead, walk.cursor);
    cs_cut passed = *walk.cursor;
    *walk.cursor = *ahead;
    *ahead = passed;
    return true;
}

uint64_t cs_tuples_passed(cs_walk walk) {
    cs_union weighted = *walk.sums;
    weighted.weighted = true;
    cs_cut_measure(&weighted, walk.cursor);
    uint64_t tuples = walk.cursor->count;
    walk.cursor->count = walk.cursor->cells;
    return tuples;
}
