/* Loops over the short arrays of engine/small_job.c: part of table.h. */
#ifndef CS_KERNELS_SHORT_LOOPS_H
#define CS_KERNELS_SHORT_LOOPS_H

static bool convert_within(bool largest, const cs_key *values, size_t count, double bound,
                           cs_key *keys) {
    vec bits = flipped_bits(CS_REAL_SUM, largest);
    unsigned within = (1U << LANES) - 1;
    size_t at = 0;
    for (; at + LANES <= count; at += LANES) {
        vec lanes = load(values + at);
        within &= lane_bits(less_real(lanes & (uint64_t)INT64_MAX, splat((cs_key){.real = bound})));
        store(keys + at, convert_lanes(CS_REAL_SUM, lanes, bits));
    }
    for (size_t i = at; i < (count + CS_PADDING - 1) / CS_PADDING * CS_PADDING; i += LANES)
        store(keys + i, splat((cs_key){.real = INFINITY}));
    for (; at < count; at++) {
        if (!(fabs(values[at].real) < bound)) return false;
        keys[at] = cs_to_key((cs_arithmetic){CS_REAL_SUM, largest}, values[at]);
    }
    return within == (1U << LANES) - 1;
}

static size_t find_least(const cs_key *keys, size_t padded_count) {
    vec least = load(keys);
    for (size_t at = LANES; at < padded_count; at += LANES)
        least = min_real(least, load(keys + at));
    for (int distance = LANES / 2; distance > 0; distance /= 2)
        least = min_real(least, partner_lanes(least, distance));
    for (size_t at = 0;; at += LANES) {
        unsigned found = lane_bits(equal_bits(least, load(keys + at)));
        if (found) return at + (size_t)__builtin_ctz(found);
    }
}

#endif
