#include "staircase/merge.h"
#include "staircase/tuning.h"

bool cs_has_few_runs(const cs_sort_state *state, const cs_sort_round *round) {
    size_t length = cs_max(CS_SHORT_SORT, round->count / MAX_MERGED_RUNS);
    if (round->count < 4 * length) return false;
    size_t step = (round->count - length) / RUN_PROBES;
    int failed = 0;
    for (size_t probe = 0; probe < RUN_PROBES && failed <= MAX_FAILED_RUN_PROBES; probe++) {
        const cs_key *keys = round->from.keys + probe * step + step / 2;
        failed += state->kernels->find_descent(state->arithmetic.kind, keys, length) < length;
    }
    return failed <= MAX_FAILED_RUN_PROBES;
}

/* Divides the keys into runs and returns their count. `bounds` gets each start, then the end. */
static size_t make_runs(const cs_sort_state *state, cs_key *keys, size_t count, uint32_t *bounds) {
    cs_kind kind = state->arithmetic.kind;
    size_t runs = 0;
    for (size_t at = 0, length; at < count; at += length) {
        length = state->kernels->find_descent(kind, keys + at, count - at);
        if (length < CS_SHORT_SORT) {
            length = cs_min(NETWORK_RUN, count - at);
            state->kernels->sort_few(kind, keys + at, length, keys + at);
        }
        bounds[runs++] = (uint32_t)at;
    }
    bounds[runs] = (uint32_t)count;
    return runs;
}

/* The bound that divides some runs' keys most evenly. */
static size_t middle_bound(const uint32_t *bounds, size_t runs) {
    size_t middle = 1;
    while (middle + 1 < runs && bounds[middle] + bounds[middle + 1] < bounds[0] + bounds[runs])
        middle++;
    return middle;
}

/* Merges some runs of `keys` into the same places of `to`, by way of those of `via`. One of the
 * two is `keys`. */
static void merge_runs(const cs_sort_state *state, const cs_key *keys, const uint32_t *bounds,
                       size_t runs, cs_key *via, cs_key *to) {
    size_t begin = bounds[0];
    size_t count = bounds[runs] - begin;
    if (runs == 1) {
        if (to != keys) memcpy(to + begin, keys + begin, count * sizeof *to);
        return;
    }
    size_t middle = middle_bound(bounds, runs);
    merge_runs(state, keys, bounds, middle, to, via);
    merge_runs(state, keys, bounds + middle, runs - middle, to, via);
    state->kernels->merge(state->arithmetic.kind, via + begin, bounds[middle] - begin, count,
                          to + begin);
}

void cs_merge_sort(const cs_sort_state *state, const cs_sort_round *round) {
    cs_key *keys = round->from.keys;
    size_t runs = make_runs(state, keys, round->count, state->placements);
    merge_runs(state, keys, state->placements, runs, keys, round->to.keys);
}
