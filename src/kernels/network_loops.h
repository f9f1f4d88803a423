/* A bitonic sorting network, for a few keys with no tags: part of table.h. It has no branch that
 * depends on a key, so ties and clusters cost nothing. Missing keys count as the worst. */
#ifndef CS_KERNELS_NETWORK_LOOPS_H
#define CS_KERNELS_NETWORK_LOOPS_H

/* This many vectors are sorted in registers. */
enum { BLOCK_VECTORS = 8 };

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

/* The later steps of a merge, between vectors: from half of them apart down to neighbours. */
INLINE void merge_across(cs_kind kind, vec *held, int count) {
#pragma GCC unroll 8
    for (int step = BLOCK_VECTORS / 2; step > 0; step /= 2) {
#pragma GCC unroll 8
        for (int i = 0; i < count; i++) {
            if (step < count && !(i & step)) order_vectors(kind, &held[i], &held[i + step]);
        }
    }
}

/* The same within each vector, for groups of `lanes`. */
INLINE void merge_within(cs_kind kind, vec *held, int count, int lanes) {
#pragma GCC unroll 8
    for (int i = 0; i < count; i++) {
#pragma GCC unroll 8
        for (int bit = 2; bit >= 0; bit--) {
            if (1 << bit < lanes) held[i] = order_lanes(kind, held[i], 1 << bit);
        }
    }
}

/* ---- Sorting in registers ----
 * A step between vectors costs a quarter of one between lanes. So the vectors are taken as rows,
 * and the keys are first sorted down each column and on into the next. */

/* A step of Batcher's odd-even merge of runs: it orders rows that are `apart`. */
INLINE void order_rows(cs_kind kind, vec *rows, int count, int run, int apart) {
#pragma GCC unroll 16
    for (int i = 0; i < count; i++) {
        int place = i % (2 * run);
        bool is_lower = apart == run ? place < run : (place & apart) && place + apart < 2 * run;
        if (is_lower) order_vectors(kind, &rows[i], &rows[i + apart]);
    }
}

INLINE void merge_rows(cs_kind kind, vec *rows, int count, int run) {
    if (run >= count) return;
    order_rows(kind, rows, count, run, run);
    if (run > 4) order_rows(kind, rows, count, run, 4);
    if (run > 2) order_rows(kind, rows, count, run, 2);
    if (run > 1) order_rows(kind, rows, count, run, 1);
}

/* Sorts each column of 2, 4, 8 or 16 rows. */
INLINE void sort_rows(cs_kind kind, vec *rows, int count) {
    merge_rows(kind, rows, count, 1);
    merge_rows(kind, rows, count, 2);
    merge_rows(kind, rows, count, 4);
    merge_rows(kind, rows, count, 8);
}

/* Merges neighbouring runs of `run` columns. */
INLINE void merge_columns(cs_kind kind, vec *rows, int count, int run) {
    if (run >= LANES) return;
    int mirror = (2 * run - 1) % LANES;
    mask is_later = less_integer(lane_numbers() ^ (uint64_t)run, lane_numbers());
#pragma GCC unroll 8
    for (int i = 0; i < count / 2; i++) {
        vec low = rows[i];
        vec high = partner_lanes(rows[count - 1 - i], mirror);
        order_vectors(kind, &low, &high);
        rows[i] = choose(is_later, high, low);
        rows[count - 1 - i] = partner_lanes(choose(is_later, low, high), mirror);
    }
    merge_within(kind, rows, count, run);
    merge_across(kind, rows, count);
}

/* Each perfect shuffle turns one bit of a key's row number into a bit of its lane. */
INLINE void lay_along_rows(vec *rows, int count) {
#pragma GCC unroll 8
    for (int bit = 0; bit < 3; bit++) {
        if (1 << bit >= count) break;
        vec shuffled[BLOCK_VECTORS];
#pragma GCC unroll 8
        for (int i = 0; i < count; i++)
            shuffled[i] = zip_lanes(rows[i / 2], rows[(i + count) / 2], i % 2);
#pragma GCC unroll 8
        for (int i = 0; i < count; i++) rows[i] = shuffled[i];
    }
}

/* Sorts `vectors` vectors of keys from `at` on. There are LANES keys or more in all. */
INLINE void sort_held(cs_kind kind, const cs_key *keys, size_t at, size_t count, int vectors,
                      vec *out) {
    vec worst = splat(cs_worst_key((cs_arithmetic){kind, false}));
    vec last = choose(tail_lanes(count), load(keys + count - LANES), worst);
    vec held[BLOCK_VECTORS];
#pragma GCC unroll 8
    for (int i = 0; i < vectors; i++, at += LANES)
        held[i] = at + LANES <= count ? load(keys + at) : at < count ? last : worst;
    sort_rows(kind, held, vectors);
    merge_columns(kind, held, vectors, 1);
    merge_columns(kind, held, vectors, 2);
    merge_columns(kind, held, vectors, 4);
    lay_along_rows(held, vectors);
#pragma GCC unroll 8
    for (int i = 0; i < vectors; i++) out[i] = held[i];
}

/* ---- Longer runs ---- */

/* Merges neighbouring runs of `run` vectors. Comparisons past the end would change nothing. */
INLINE void merge_runs(cs_kind kind, vec *all, size_t count, size_t run) {
    for (size_t middle = run; middle < count; middle += 2 * run) {
        for (size_t i = 0; i < cs_min(run, count - middle); i++)
            order_mirrored(kind, &all[middle - 1 - i], &all[middle + i]);
    }
    for (size_t step = run / 2; step >= BLOCK_VECTORS; step /= 2) {
        for (size_t middle = step; middle < count; middle += 2 * step) {
            for (size_t i = middle; i < cs_min(middle + step, count); i++)
                order_vectors(kind, &all[i - step], &all[i]);
        }
    }
    for (size_t at = 0; at < count; at += BLOCK_VECTORS) {
        merge_across(kind, all + at, BLOCK_VECTORS);
        merge_within(kind, all + at, BLOCK_VECTORS, LANES);
    }
}

INLINE void sort_few_as(cs_kind kind, const cs_key *from, size_t count, cs_key *to) {
    vec all[CS_NETWORK_KEYS / LANES];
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
        for (; vectors * LANES < count; vectors += BLOCK_VECTORS)
            sort_held(kind, from, vectors * LANES, count, BLOCK_VECTORS, all + vectors);
        for (size_t run = BLOCK_VECTORS; run < vectors; run *= 2)
            merge_runs(kind, all, vectors, run);
    }
    memcpy(to, all, count * sizeof *to);
}

static void sort_few(cs_kind kind, const cs_key *from, size_t count, cs_key *to) {
    BY_TYPE(kind, sort_few_as, from, count, to);
}

#endif
