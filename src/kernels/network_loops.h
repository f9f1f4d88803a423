/* A bitonic sorting network, for a few keys with no tags: part of table.h. It has no branch that
 * depends on a key, so ties and clusters cost nothing. Missing keys count as the worst. */
#ifndef CS_KERNELS_NETWORK_LOOPS_H
#define CS_KERNELS_NETWORK_LOOPS_H

/* So many vectors are sorted in registers. */
enum { HELD = 8, HELD_KEYS = HELD * LANES };

/* Orders each lane with lane ^ distance. */
INLINE vec order_lanes(cs_kind kind, vec keys, int distance) {
    vec partners = partner_lanes(keys, distance);
    mask is_later = less_integer(lane_numbers() ^ (uint64_t)distance, lane_numbers());
    return choose(is_later, greater(kind, keys, partners), lesser(kind, keys, partners));
}

INLINE void order_vectors(cs_kind kind, vec *low, vec *high) {
    vec least = lesser(kind, *low, *high);
    *high = greater(kind, *low, *high);
    *low = least;
}

/* The first step of merging two sorted runs compares each key with its mirror image. */
INLINE void order_mirrored(cs_kind kind, vec *low, vec *high) {
    *high = partner_lanes(*high, LANES - 1);
    order_vectors(kind, low, high);
}

/* The later steps: those between vectors from `apart` down, and then those within each. */
INLINE void finish_merge(cs_kind kind, vec *held, int count, int apart) {
#pragma GCC unroll 8
    for (int step = HELD / 2; step > 0; step /= 2) {
#pragma GCC unroll 8
        for (int i = 0; i < count; i++) {
            if (step <= apart && !(i & step)) order_vectors(kind, &held[i], &held[i + step]);
        }
    }
#pragma GCC unroll 8
    for (int i = 0; i < count; i++) {
#pragma GCC unroll 8
        for (int bit = 2; bit >= 0; bit--) {
            if (1 << bit < LANES) held[i] = order_lanes(kind, held[i], 1 << bit);
        }
    }
}

INLINE vec sort_lanes(cs_kind kind, vec keys) {
    keys = order_lanes(kind, keys, 1);
    if (LANES >= 4) keys = order_lanes(kind, order_lanes(kind, keys, 3 % LANES), 1);
    if (LANES < 8) return keys;
    keys = order_lanes(kind, keys, 7 % LANES);
    return order_lanes(kind, order_lanes(kind, keys, 2 % LANES), 1);
}

INLINE void merge_held(cs_kind kind, vec *held, int count, int run) {
    if (run >= count) return;
#pragma GCC unroll 8
    for (int i = 0; i < count; i++) {
        if (!(i & run)) order_mirrored(kind, &held[i], &held[i ^ (2 * run - 1)]);
    }
    finish_merge(kind, held, count, run / 2);
}

/* Sorts `vectors` vectors of keys from `at` on. There are LANES keys or more in all. */
INLINE void sort_held(cs_kind kind, const cs_key *keys, size_t at, size_t count, int vectors,
                      vec *out) {
    vec worst = splat(cs_worst_key((cs_arithmetic){kind, false}));
    vec last = choose(is_fresh(count), load(keys + count - LANES), worst);
    vec held[HELD];
#pragma GCC unroll 8
    for (int i = 0; i < vectors; i++, at += LANES)
        held[i] = sort_lanes(kind, at + LANES <= count ? load(keys + at)
                                   : at < count        ? last
                                                       : worst);
    merge_held(kind, held, vectors, 1);
    merge_held(kind, held, vectors, 2);
    merge_held(kind, held, vectors, 4);
#pragma GCC unroll 8
    for (int i = 0; i < vectors; i++) out[i] = held[i];
}

/* Merges neighbouring runs of `run` vectors. Comparisons past the end would change nothing. */
INLINE void merge_runs(cs_kind kind, vec *all, size_t count, size_t run) {
    for (size_t middle = run; middle < count; middle += 2 * run) {
        for (size_t i = 0; i < cs_min(run, count - middle); i++)
            order_mirrored(kind, &all[middle - 1 - i], &all[middle + i]);
    }
    for (size_t step = run / 2; step >= HELD; step /= 2) {
        for (size_t middle = step; middle < count; middle += 2 * step) {
            for (size_t i = middle; i < cs_min(middle + step, count); i++)
                order_vectors(kind, &all[i - step], &all[i]);
        }
    }
    for (size_t at = 0; at < count; at += HELD) finish_merge(kind, all + at, HELD, HELD / 2);
}

INLINE void sort_few_as(cs_kind kind, const cs_key *from, size_t count, cs_key *to) {
    vec all[CS_FEW_KEYS / LANES];
    if (count < LANES) {
        for (size_t i = 0; i < count; i++) {
            to[i] = from[i];
            insert(kind, (cs_tagged){to, NULL}, i);
        }
        return;
    }
    if (count <= 2 * LANES) {
        sort_held(kind, from, 0, count, 2, all);
    } else if (count <= 4 * LANES) {
        sort_held(kind, from, 0, count, 4, all);
    } else {
        size_t vectors = 0;
        for (; vectors * LANES < count; vectors += HELD)
            sort_held(kind, from, vectors * LANES, count, HELD, all + vectors);
        for (size_t run = HELD; run < vectors; run *= 2) merge_runs(kind, all, vectors, run);
    }
    memcpy(to, all, count * sizeof *to);
}

static void sort_few(cs_kind kind, const cs_key *from, size_t count, cs_key *to) {
    BY_TYPE(kind, sort_few_as, from, count, to);
}

#endif
