/* The search keeps a cut on each side of the wanted count and probes a limit between them. Counts
 * grow about as a power of the distance from the least sum, so a secant on that scale converges in
 * a few probes. When it stalls, halving the range of ordinals bounds the worst case. Each cut knows
 * the sums next to it, so a probe always moves one side, and a single tied sum is seen at once. */
#include "engine/narrow.h"

static cs_cut *spare_cut(cs_search *search, const cs_bracket *range) {
    cs_cut *cut = search->spare;
    while (cut == range->low || cut == range->high) cut++;
    return cut;
}

static double distance_to(const cs_gauge *gauge, cs_key sum) {
    return cs_distance(gauge->arithmetic, gauge->first, sum);
}

static cs_key interpolate(const cs_gauge *gauge, const cs_sample *recent, const cs_bracket *range) {
    double wanted = (double)range->least + (double)(range->most - range->least) / 2;
    cs_sample low = {distance_to(gauge, range->low->next), (double)range->low->count + 1};
    cs_sample high = {distance_to(gauge, range->high->last), (double)range->high->count};
    double distance = cs_distance_for(recent[0], recent[1], wanted);
    if (!(distance >= low.distance && distance < high.distance))
        distance = cs_distance_for(low, high, wanted);
    if (distance < INFINITY) return cs_advance(gauge->arithmetic, gauge->first, distance);
    double share = (wanted - low.count) / (high.count - low.count);
    double span = cs_distance(gauge->arithmetic, range->low->next, range->high->last);
    /* With nothing known of the start, err low: counts usually grow faster than distance. */
    return cs_advance(gauge->arithmetic, range->low->next, span * fmax(share, 0));
}

static cs_key choose_limit(const cs_gauge *gauge, const cs_search *search, const cs_bracket *range,
                           bool bisect) {
    cs_arithmetic arithmetic = gauge->arithmetic;
    int64_t low = cs_ordinal(arithmetic, range->low->next);
    int64_t high = cs_ordinal(arithmetic, range->high->last) - 1;
    int64_t limit = bisect ? cs_midway(low, high)
                           : cs_ordinal(arithmetic, interpolate(gauge, search->recent, range));
    return cs_from_ordinal(arithmetic, limit < low ? low : limit > high ? high : limit);
}

bool cs_narrow(cs_context *context, const cs_gauge *gauge, cs_search *search, cs_bracket *range) {
    enum { PATIENCE = 3 };
    int stalls = 0;
    uint64_t best_miss = UINT64_MAX;
    while (range->high->count > range->most && !cs_equal(range->low->next, range->high->last)) {
        cs_cut *probe = spare_cut(search, range);
        bool bisect = stalls >= PATIENCE && stalls % 2 == PATIENCE % 2;
        cs_key limit = choose_limit(gauge, search, range, bisect);
        if (!gauge->probe(context, gauge->source, limit, probe)) return false;
        cs_remember(search, (cs_sample){distance_to(gauge, limit), (double)probe->count});
        bool under = probe->count < range->least;
        *(under ? &range->low : &range->high) = probe;
        uint64_t miss = under ? range->least - probe->count : probe->count - range->least;
        stalls = miss < best_miss / 2 ? 0 : stalls + 1;
        best_miss = cs_min(best_miss, miss);
    }
    return true;
}
