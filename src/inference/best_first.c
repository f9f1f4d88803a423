/* The max-convolution of plain keys: the best-first stage, and then direct.c for what is left.
 *
 * Every sum under a cut of the staircase is at least as good as every sum beyond it, so a total
 * that any of them reaches is settled. The cut doubles for as long as each band saves the direct
 * stage more than it cost. Bands need no sorting. */
#include "base/memory.h"
#include "inference/profile.h"
#include "staircase/search.h"

typedef struct best_first {
    const cs_convolution *job;
    cs_part part;
    cs_union sums;
    cs_key *keys[2];
    uint64_t *places[2]; /* where each sorted key came from */
    uint64_t *open;      /* a bit for each total that no earlier band settled */
    cs_search search;
    cs_cut cuts[2], all;
} best_first;

static bool sort_side(cs_context *context, best_first *w, int side, const cs_key_profile *profile) {
    size_t count = w->part.stair.lengths[side];
    cs_key *keys = cs_alloc(context, count + CS_PADDING, sizeof *keys);
    uint64_t *places = cs_alloc(context, count, sizeof *places);
    if (!keys || !places) return false;
    w->part.stair.keys[side] = w->keys[side] = keys;
    w->places[side] = places;
    for (size_t i = 0, at = 0; i < profile->length; i++) {
        if (!cs_has_key(profile, i)) continue;
        keys[at] = profile->keys[i];
        places[at++] = i;
    }
    return cs_sort(context, &w->search.sorter.key_sorter, w->part.stair.arithmetic, keys, places,
                   count);
}

/* Offers the cells of one line to their totals. */
static void scatter_line(const best_first *w, int side, uint32_t line, cs_span cells) {
    cs_arithmetic arithmetic = w->part.stair.arithmetic;
    cs_key_profile out = *w->job->out;
    uint32_t *splits = w->job->splits;
    const uint64_t *open = w->open;
    const cs_key *keys = w->keys[!side];
    const uint64_t *places = w->places[!side];
    cs_key own_key = w->keys[side][line];
    uint64_t own_place = w->places[side][line];
    uint64_t offset = own_place - cs_first_diagonal(w->job);
    for (size_t cell = cells.begin; cell < cells.end; cell++) {
        uint64_t t = offset + places[cell]; /* wraps below the range */
        if (t >= out.length || !(open[t / 64] >> t % 64 & 1)) continue;
        cs_key sum = cs_combine(arithmetic, own_key, keys[cell]);
        if (!out.holes[t] && !cs_less(arithmetic, sum, out.keys[t])) continue;
        out.holes[t] = false;
        out.keys[t] = sum;
        if (splits) splits[t] = (uint32_t)(side == 0 ? own_place : places[cell]);
    }
}

/* Most cells of a late band meet a settled total. As bits, the totals stay in the nearest cache. */
static void mark_open(const best_first *w) {
    const cs_key_profile *out = w->job->out;
    for (size_t begin = 0; begin < out->length; begin += 64) {
        uint64_t bits = 0;
        size_t count = cs_min(64, out->length - begin);
        for (size_t i = 0; i < count; i++) bits |= (uint64_t)out->holes[begin + i] << i;
        w->open[begin / 64] = bits;
    }
}

static bool scatter_band(cs_context *context, const best_first *w, const cs_cut *low_cut,
                         const cs_cut *high_cut) {
    const cs_edge *low = cs_edge_of(low_cut, 0);
    const cs_edge *high = cs_edge_of(high_cut, 0);
    mark_open(w);
    for (int side = 0; side < 2; side++) {
        for (uint32_t line = 0; line < high->lines[side]; line++) {
            cs_span cells = {cs_line_end(low, side, line), cs_line_end(high, side, line)};
            scatter_line(w, side, line, cells);
            if (!cs_tick(context, 1 + cells.end - cells.begin)) return false;
        }
    }
    return true;
}

static bool walk_bands(cs_context *context, best_first *w, double left, bool *finished) {
    cs_cut *low = &w->cuts[0];
    cs_cut *high = &w->cuts[1];
    w->sums = cs_union_of(&w->part);
    cs_cut_none(&w->sums, low);
    w->open = cs_alloc(context, w->job->out->length / 64 + 1, sizeof *w->open);
    if (!w->open || !cs_cut_at(context, &w->sums, cs_worst_key(w->sums.arithmetic), &w->all))
        return false;
    for (uint64_t size = (uint64_t)w->part.stair.lengths[0] + w->part.stair.lengths[1];;
         size = low->count) {
        *finished = (double)(w->all.count - low->count) * CELL_COST <= left;
        if (*finished) return scatter_band(context, w, low, &w->all);
        if ((double)size * CELL_COST >= left) return true;
        /* An exact count, so that the cuts, and with them the ties, are the same on every CPU. */
        cs_band range = {&w->sums, low, &w->all};
        if (!cs_find_cut(context, &w->search, range, cs_rank_goal(low->count + size), high) ||
            !scatter_band(context, w, low, high)) {
            return false;
        }
        double before = left;
        left = cs_direct_cost(w->job);
        if (before - left < (double)size * CELL_COST) return true;
        cs_cut *spare = low;
        low = high;
        high = spare;
    }
}

/* Sets *finished when no hole that is left can be filled. A tree runs many walks, and cuts and
 * sorters keep their memory for as long as their context, so each walk has a context of its own. */
static bool run_best_first(cs_context *context, const cs_convolution *job, bool *finished) {
    uint32_t lengths[2] = {job->a->length - cs_count_holes(job->a, (cs_span){0, job->a->length}),
                           job->b->length - cs_count_holes(job->b, (cs_span){0, job->b->length})};
    *finished = lengths[0] == 0 || lengths[1] == 0;
    double left = cs_direct_cost(job);
    if (*finished || left < ((double)lengths[0] + lengths[1]) * SORTED_KEY_COST) return true;
    best_first w = {
        .job = job,
        .part.stair = {.arithmetic = job->arithmetic, .lengths = {lengths[0], lengths[1]}}};
    cs_context step;
    cs_step_open(&step, context);
    bool done = sort_side(&step, &w, 0, job->a) && sort_side(&step, &w, 1, job->b) &&
                walk_bands(&step, &w, left, finished);
    cs_step_close(&step, context);
    return done;
}

bool cs_convolve_plain(cs_context *context, cs_convolution job) {
    bool swapped = job.a->length > job.b->length;
    if (swapped) job = (cs_convolution){job.arithmetic, job.b, job.a, job.out, job.splits};
    memset(job.out->holes, true, job.out->length);
    bool finished = false;
    if (!run_best_first(context, &job, &finished)) return false;
    if (!finished && !cs_convolve_directly(context, &job)) return false;
    for (size_t t = 0; swapped && job.splits && t < job.out->length; t++) {
        if (job.out->holes[t]) continue;
        job.splits[t] = (uint32_t)(cs_first_diagonal(&job) + t - job.splits[t]);
    }
    return true;
}
