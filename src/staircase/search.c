#include "staircase/search.h"
#include "staircase/tuning.h"

/* The largest band that is cheaper to sort than to narrow. A weighted one is never sorted. */
static uint64_t small_band(cs_band range) {
    return range.sums->weighted ? 0 : PROBE_COST + range.high->lines;
}

static uint64_t band_count(cs_band range) { return range.high->count - range.low->count; }

static bool is_met(cs_band range, cs_goal goal) {
    return goal.total == 0 && range.high->count <= goal.max_count;
}

static cs_cut *spare_probe(cs_search *search, cs_band range) {
    cs_cut *cut = search->probes;
    while (cut == range.low || cut == range.high) cut++;
    return cut;
}

static void take_probe(cs_band *range, cs_goal goal, cs_cut *probe) {
    if (goal.total > 0) cs_cut_add_up(range->sums, probe);
    bool reached = goal.total > 0 ? probe->total >= goal.total : probe->count >= goal.min_count;
    *(reached ? &range->high : &range->low) = probe;
}

/* ---- Probing at a limit ---- */

/* Values only fall, so for a total Newton's step from either cut stops short of the rank. */
static double rank_wanted(cs_band range, cs_goal goal) {
    const cs_cut *low = range.low;
    const cs_cut *high = range.high;
    if (goal.total == 0)
        return (double)goal.min_count + (double)(goal.max_count - goal.min_count) / 2;
    return fmax((double)low->count + (goal.total - low->total) / fabs(low->next.real),
                (double)high->count - (high->total - goal.total) / fabs(high->last.real));
}

/* A narrow goal is seldom hit, so aim a little past it on the side whose cut is farther away. */
static double target_rank(cs_band range, cs_goal goal) {
    double rank = rank_wanted(range, goal);
    uint64_t margin = small_band(range) / 4;
    if (goal.max_count - goal.min_count >= margin) return rank;
    bool high_is_farther = (double)range.high->count - rank > rank - (double)range.low->count;
    return high_is_farther ? rank + (double)margin : rank - (double)margin;
}

static cs_key interpolate(const cs_search *search, cs_band range, cs_key first, double rank) {
    cs_arithmetic arithmetic = range.sums->arithmetic;
    cs_growth_point low = {cs_distance(arithmetic, first, range.low->next),
                           (double)range.low->count + 1};
    cs_growth_point high = {cs_distance(arithmetic, first, range.high->last),
                            (double)range.high->count};
    double distance = cs_distance_for(search->recent[0], search->recent[1], rank);
    if (!(distance >= low.distance && distance < high.distance))
        distance = cs_distance_for(low, high, rank);
    if (distance < INFINITY) return cs_advance(arithmetic, first, distance);
    /* With no power law to fit, interpolate linearly, which tends to give the cheaper, low cut. */
    double share = fmax((rank - low.count) / (high.count - low.count), 0);
    double span = cs_distance(arithmetic, range.low->next, range.high->last);
    return cs_advance(arithmetic, range.low->next, span * share);
}

static bool can_sample(cs_band range) {
    return !range.sums->weighted && range.high->edge_count > 0 && range.high->count < CS_TOO_MANY &&
           range.high->cells - range.low->cells >= SEARCH_SAMPLES;
}

/* Picks a limit from a sample of the cells, which clusters and ties don't mislead as they do a
 * secant. It is biased toward the middle, so that the probe likely removes the larger part. */
static cs_key sample_at(cs_band range, double rank) {
    cs_key keys[SEARCH_SAMPLES];
    cs_band_sample(range, SEARCH_SAMPLES, keys);
    cs_best_kernels()->sort_few(range.sums->arithmetic.kind, keys, SEARCH_SAMPLES, keys);
    double share = (rank - (double)range.low->count) / (double)band_count(range);
    return keys[(size_t)(1 + fmin(fmax(share, 0), 1) * (SEARCH_SAMPLES - 2.5))];
}

/* The nearest limit whose cut lies strictly inside the range, or with no guess the middle one. */
static cs_key limit_inside(cs_band range, const cs_key *guess) {
    cs_arithmetic arithmetic = range.sums->arithmetic;
    int64_t low = cs_ordinal(arithmetic, range.low->next);
    int64_t high = cs_ordinal(arithmetic, range.high->last) - 1;
    int64_t limit = guess ? cs_ordinal(arithmetic, *guess) : cs_midpoint(low, high);
    return cs_from_ordinal(arithmetic, limit < low ? low : limit > high ? high : limit);
}

/* How a search has gone so far. */
typedef struct search_progress {
    int probes;
    int stalls;  /* probes in a row that did not halve the miss */
    bool misled; /* some probe barely reduced the miss */
    double best_miss;
} search_progress;

static bool choose_limit(cs_search *search, cs_band range, cs_goal goal, search_progress progress,
                         cs_key *limit) {
    bool samples = progress.misled && can_sample(range);
    double rank = target_rank(range, goal);
    *limit = cs_least_sum(range.sums);
    if (search->hint && progress.probes < MAX_HINTED_PROBES) {
        if (!search->hint(search->owner, range, goal.min_count, progress.probes, limit))
            return false;
    } else if (progress.stalls >= (samples ? 2 : 1) * MAX_STALLS &&
               progress.stalls % 2 == MAX_STALLS % 2) {
        *limit = limit_inside(range, NULL);
    } else {
        *limit = samples ? sample_at(range, rank) : interpolate(search, range, *limit, rank);
    }
    *limit = limit_inside(range, limit);
    return true;
}

bool cs_narrow(cs_context *context, cs_search *search, cs_band *range, cs_goal goal) {
    cs_arithmetic arithmetic = range->sums->arithmetic;
    for (search_progress progress = {.best_miss = INFINITY};; progress.probes++) {
        if (is_met(*range, goal) || cs_is_one_tie(*range) ||
            band_count(*range) <= small_band(*range))
            return true;
        cs_key limit;
        cs_cut *probe = spare_probe(search, *range);
        if (!choose_limit(search, *range, goal, progress, &limit) ||
            !cs_cut_at(context, range->sums, limit, probe))
            return false;
        take_probe(range, goal, probe);
        double distance = cs_distance(arithmetic, cs_least_sum(range->sums), limit);
        cs_record_probe(search, (cs_growth_point){distance, (double)probe->count});
        double miss = fabs((double)probe->count - rank_wanted(*range, goal));
        progress.stalls = miss < progress.best_miss / 2 ? 0 : progress.stalls + 1;
        progress.misled |= !(miss < progress.best_miss / 3);
        progress.best_miss = fmin(progress.best_miss, miss);
    }
}

/* ---- Splitting a tie ---- */

static cs_cell cell_at(cs_band range, uint64_t offset) {
    cs_band_place at = cs_band_find_place(range, offset);
    uint32_t line = at.place.line;
    uint32_t along = cs_line_end(cs_edge_of(range.low, at.part), at.place.side, line);
    along += at.place.offset;
    return (cs_cell){at.part, at.place.side == 0 ? cs_origin(line, along) : cs_origin(along, line)};
}

/* No limit separates equal sums, so probe through one of their cells, as quickselect does. Cells
 * lie roughly in order, so the offset is a good guess; every other pivot is pseudo-random. */
static bool narrow_tie(cs_context *context, cs_search *search, cs_band *range, cs_goal goal) {
    const uint64_t golden_ratio = UINT64_C(0x9e3779b97f4a7c15);
    for (uint64_t probes = 0; !is_met(*range, goal) && band_count(*range) > small_band(*range);
         probes++) {
        double guess = fmax(target_rank(*range, goal) - (double)range->low->count - 1, 0);
        uint64_t offset = probes % 2 == 0 ? (uint64_t)guess : probes * golden_ratio;
        cs_cut *probe = spare_probe(search, *range);
        if (!cs_cut_through(context, range->sums, range->low, range->high,
                            cell_at(*range, offset % band_count(*range)), probe))
            return false;
        take_probe(range, goal, probe);
    }
    return true;
}

/* ---- Finishing ---- */

static bool find_high_edges(cs_context *context, cs_search *search, cs_band *range) {
    if (range->high->edge_count > 0) return true;
    cs_cut *all = spare_probe(search, *range);
    cs_key last = range->high->last;
    range->high = all;
    return cs_cut_at(context, range->sums, last, all);
}

static bool sort_range(cs_context *context, cs_search *search, cs_band *range, bool with_origins,
                       cs_cells *cells) {
    *cells = (cs_cells){0};
    if (!find_high_edges(context, search, range) ||
        !cs_cells_reserve(context, range->sums, &search->sorted, band_count(*range), cells))
        return false;
    if (!with_origins) *cells = (cs_cells){.keys = cells->keys};
    return cs_band_sort(context, *range, &search->sorter, *cells);
}

/* Sorts a small band, and moves the low cut past its cells until the goal is reached. */
static bool take_cells(cs_context *context, cs_search *search, cs_band range, cs_goal goal,
                       cs_cut *found) {
    cs_cells cells;
    if (!sort_range(context, search, &range, true, &cells) ||
        !cs_cut_start_from(context, range.low, range.high, found))
        return false;
    size_t count = goal.total > 0 ? 0 : goal.max_count - range.low->count;
    for (double missing = goal.total - range.low->total;
         goal.total > 0 && missing > 0 && count < band_count(range);)
        missing -= fabs(cells.keys[count++].real);
    for (size_t i = 0; i < count; i++) {
        cs_cell cell = cs_cell_in(cells, i);
        cs_edge_take(cs_own_edge(found, cell.part), cell.origin);
    }
    cs_cut_measure(range.sums, found);
    return true;
}

bool cs_find_cut(cs_context *context, cs_search *search, cs_band range, cs_goal goal,
                 cs_cut *found) {
    if (goal.total == 0 && range.low->count >= goal.min_count && !is_met(range, goal))
        return cs_cut_copy(context, range.low, found);
    if (!cs_narrow(context, search, &range, goal) || !find_high_edges(context, search, &range))
        return false;
    if (cs_is_one_tie(range) && !range.sums->weighted) {
        if (goal.total > 0)
            goal = cs_rank_goal(
                (uint64_t)fmin(ceil(rank_wanted(range, goal)), (double)range.high->count));
        if (!narrow_tie(context, search, &range, goal)) return false;
    }
    if (is_met(range, goal) || range.sums->weighted) return cs_cut_copy(context, range.high, found);
    return take_cells(context, search, range, goal, found);
}

bool cs_find_sums(cs_context *context, cs_search *search, cs_band range, uint64_t rank,
                  cs_key sums[2]) {
    if (!cs_narrow(context, search, &range, cs_rank_goal(rank))) return false;
    bool is_last = rank == range.high->count;
    sums[0] = range.high->last;
    sums[1] = is_last ? range.high->next : range.high->last;
    if (is_last || cs_is_one_tie(range)) return true;
    cs_cells cells;
    if (!sort_range(context, search, &range, false, &cells)) return false;
    memcpy(sums, cells.keys + (rank - range.low->count - 1), 2 * sizeof *sums);
    return true;
}
