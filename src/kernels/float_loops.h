/* Loops over a caller's array of floats: part of table.h. */
#ifndef CS_KERNELS_FLOAT_LOOPS_H
#define CS_KERNELS_FLOAT_LOOPS_H

#define FLOAT_SIGNS UINT64_C(0x8000000080000000)
enum { ROUND_VECTORS = CS_FLOAT_ROUND / FLOAT_LANES };

static void widen(const float *restrict from, size_t count, cs_key *restrict to) {
    for (size_t i = 0; i < count; i++) to[i].real = from[i];
}

INLINE vec splat_float(float value) { return (vec)((float_vec){0} + value); }

/* A batch's next array usually follows. Each pass fetches half of it, which spreads the waiting. */
INLINE void prefetch_half(const float *round) {
    enum { LINE = 16 };
    __builtin_prefetch(round + CS_PREFETCH_FLOATS);
    __builtin_prefetch(round + CS_PREFETCH_FLOATS + LINE);
}

/* Value i is in group i % CS_FLOAT_ROUND. False if some value may not be finite. */
INLINE bool find_group_minima(const float *values, size_t count, vec flip, vec *minima) {
    float_vec totals[2] = {{0}, {0}};
    for (int i = 0; i < ROUND_VECTORS; i++) minima[i] = splat_float(INFINITY);
    for (size_t at = 0; at + CS_FLOAT_ROUND <= count; at += CS_FLOAT_ROUND) {
        prefetch_half(values + at);
#pragma GCC unroll 16
        for (size_t i = 0; i < ROUND_VECTORS; i++) {
            vec keys = load(values + at + i * FLOAT_LANES) ^ flip;
            minima[i] = min_floats(minima[i], keys);
            totals[i % 2] += (float_vec)keys;
        }
    }
    for (size_t at = count - count % CS_FLOAT_ROUND; at < count; at++) totals[0][0] += values[at];
    vec zeros = (vec)((totals[0] + totals[1]) * 0.0F);
    return float_bits_within(zeros, (vec){0}) == (1U << FLOAT_LANES) - 1;
}

INLINE float least_float(const vec *keys, vec flip) {
    vec least = keys[0] ^ flip;
    for (int i = 1; i < ROUND_VECTORS; i++) least = min_floats(least, keys[i] ^ flip);
    for (int distance = LANES / 2; distance > 0; distance /= 2)
        least = min_floats(least, partner_lanes(least, distance));
    return ((float_vec)min_floats(least, least >> 32))[0];
}

INLINE uint64_t round_within(const void *keys, vec flip, vec bound) {
    uint64_t bits = 0;
#pragma GCC unroll 16
    for (size_t i = 0; i < ROUND_VECTORS; i++)
        bits |= (uint64_t)float_bits_within(load((const vec *)keys + i) ^ flip, bound)
                << i * FLOAT_LANES;
    return bits;
}

/* A bound with `wanted` of the minima within it, and seldom many more. */
INLINE float bisect_minima(const vec *minima, size_t wanted) {
    float ends[2] = {least_float(minima, (vec){0}), -least_float(minima, (vec){0} + FLOAT_SIGNS)};
    for (int i = 0; i < CS_FLOAT_BISECTIONS; i++) {
        float middle = (ends[0] + ends[1]) / 2;
        uint64_t within = round_within(minima, (vec){0}, splat_float(middle));
        ends[(size_t)__builtin_popcountll(within) >= wanted] = middle;
    }
    return ends[1];
}

/* Positions are written four at a time, which leaves few branches to mispredict. */
INLINE size_t list_bits(uint64_t bits, size_t at, uint32_t *positions) {
    size_t count = (size_t)__builtin_popcountll(bits);
    do {
        for (int i = 0; i < 4; i++, bits &= bits - 1)
            *positions++ = (uint32_t)at + (uint32_t)__builtin_ctzll(bits | UINT64_C(1) << 63);
    } while (bits);
    return count;
}

static size_t pick_floats(bool largest, const float *values, size_t count, size_t wanted,
                          uint32_t *positions) {
    vec flip = (vec){0} + (largest ? FLOAT_SIGNS : 0);
    vec minima[ROUND_VECTORS];
    if (!find_group_minima(values, count, flip, minima)) return 0;
    vec bound = splat_float(bisect_minima(minima, wanted));
    size_t found = 0;
    for (size_t at = 0; at < count; at += CS_FLOAT_ROUND) {
        if (found + CS_FLOAT_ROUND > CS_FEW_KEYS) return 0;
        prefetch_half(values + at + CS_FLOAT_ROUND / 2);
        size_t from = cs_min(at, count - CS_FLOAT_ROUND);
        found += list_bits(round_within(values + from, flip, bound) >> (at - from), at,
                           positions + found);
    }
    return found >= wanted ? found : 0;
}

#endif
