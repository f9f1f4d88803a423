#include "staircase/merge.h"

enum {
    /* Where a run is shorter than a merge takes, so many keys are sorted by a network. */
    NETWORK_RUN = 256,
    /* Each halving of the runs is a pass. With up to so many, that costs no more than dealing. */
    FEW_RUNS = 48,
    PROBES = 8,
    MOST_SHORT_PROBES = 2
};

bool cs_has_few_runs(const cs_dealer *dealer, const cs_deal *round) {
    size_t length = cs_max(CS_SHORT_SORT, round->count / FEW_RUNS);
    if (round->count < 4 * length) return false;
    size_t step = (round->count - length) / PROBES;
    int falls = 0;
    for (size_t probe = 0; probe < PROBES && falls <= MOST_SHORT_PROBES; probe++) {
        const cs_key *keys = round->from.keys + probe * step + step / 2;
        falls += dealer->kernels->find_fall(dealer->arithmetic.kind, keys, length) < length;
    }
    return falls <= MOST_SHORT_PROBES;
}

/* Divides the keys into runs, and notes where each starts and where the last ends. Returns how many
 * there are. */
static size_t make_runs(const cs_dealer *dealer, cs_key *keys, size_t count, uint32_t *bounds) {
    cs_kind kind = dealer->arithmetic.kind;
    size_t runs = 0;
    for (size_t at = 0, length; at < count; at += length) {
        length = dealer->kernels->find_fall(kind, keys + at, count - at);
        if (length < CS_SHORT_SORT) {
            length = cs_min(NETWORK_RUN, count - at);
            dealer->kernels->sort_few(kind, keys + at, length, keys + at);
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
static void merge_runs(const cs_dealer *dealer, const cs_key *keys, const uint32_t *bounds,
                       size_t runs, cs_key *via, cs_key *to) {
    size_t begin = bounds[0];
    size_t count = bounds[runs] - begin;
    if (runs == 1) {
        if (to != keys) memcpy(to + begin, keys + begin, count * sizeof *to);
        return;
    }
    size_t middle = middle_bound(bounds, runs);
    merge_runs(dealer, keys, bounds, middle, to, via);
    merge_runs(dealer, keys, bounds + middle, runs - middle, to, via);
    dealer->kernels->merge(dealer->arithmetic.kind, via + begin, bounds[middle] - begin, count,
                           to + begin);
}

void cs_merge_sort(const cs_dealer *dealer, const cs_deal *round) {
    cs_key *keys = round->from.keys;
    size_t runs = make_runs(dealer, keys, round->count, dealer->tickets);
    merge_runs(dealer, keys, dealer->tickets, runs, keys, round->to.keys);
}
