/* The vector steps of the distribution sort in staircase/sort.c: part of table.h. */
#ifndef CS_KERNELS_SORT_LOOPS_H
#define CS_KERNELS_SORT_LOOPS_H

/* Adding 2^52 leaves a small double's nearest integer in its low bits, and the reverse. */
#define TWO_TO_52 0x1p52

INLINE vec ordinals(cs_kind kind, vec keys) {
    if (kind == CS_INTEGER_SUM) return keys;
    return choose(less_integer(keys, (vec){0}), (UINT64_C(1) << 63) - keys, keys);
}

INLINE void bucket_as(cs_kind kind, cs_buckets map, const cs_key *keys, size_t count,
                      uint64_t *buckets) {
    vec least = ordinals(kind, splat(map.least));
    vec magic = splat((cs_key){.real = TWO_TO_52});
    for (size_t at = 0; at < count; at += LANES) {
        vec lanes = load(keys + at);
        real_vec offset =
            map.linear
                ? (real_vec)lanes - map.least.real
                : (real_vec)((ordinals(kind, lanes) - least) >> map.shift | magic) - TWO_TO_52;
        store(buckets + at, (vec)(offset * map.scale + TWO_TO_52) ^ magic);
    }
}

static void bucket(cs_kind kind, const cs_buckets *map, const cs_key *keys, size_t count,
                   uint64_t *buckets) {
    BY_TYPE(kind, bucket_as, *map, keys, count, buckets);
}

/* A key's place is the number of keys under it: quadratic, but with no branch to mispredict. */
INLINE void sort_short_as(cs_kind kind, cs_tagged from, size_t count, cs_tagged to) {
    uint64_t under[CS_SHORT_SORT + LANES];
    for (size_t at = 0; at < count; at += LANES) {
        vec keys = load(from.keys + at);
        vec counts[3] = {{0}, {0}, {0}}; /* several, so that no addition waits for the last */
        size_t i = 0;
        for (; i + 3 <= count; i += 3) {
            for (size_t j = 0; j < 3; j++)
                counts[j] = count_where(less(kind, splat(from.keys[i + j]), keys), counts[j]);
        }
        for (; i < count; i++)
            counts[0] = count_where(less(kind, splat(from.keys[i]), keys), counts[0]);
        store(under + at, counts[0] + counts[1] + counts[2]);
    }
    uint8_t ties[CS_SHORT_SORT] = {0};
    for (size_t i = 0; i < count; i++) {
        size_t place = under[i] + ties[under[i]]++;
        to.keys[place] = from.keys[i];
        if (to.tags) to.tags[place] = from.tags[i];
    }
}

static void sort_short(cs_kind kind, cs_tagged from, size_t count, cs_tagged to) {
    BY_TYPE(kind, sort_short_as, from, count, to);
}

INLINE void store_pairs(void *to, vec firsts, vec seconds) {
    store(to, even_lanes(firsts, seconds));
    store((uint64_t *)to + LANES, odd_lanes(firsts, seconds));
}

INLINE void swap_pairs(void *items, mask swapped) {
    vec a = load(items);
    vec b = load((uint64_t *)items + LANES);
    vec firsts = even_lanes(a, b);
    vec seconds = odd_lanes(a, b);
    store_pairs(items, choose(swapped, seconds, firsts), choose(swapped, firsts, seconds));
}

/* Orders each pair (at, at + 1), (at + 2, at + 3) and so on. */
INLINE void exchange_neighbours(cs_kind kind, cs_tagged items, size_t at, size_t end) {
    for (; at + 2 * LANES <= end; at += 2 * LANES) {
        vec a = load(items.keys + at);
        vec b = load(items.keys + at + LANES);
        vec firsts = even_lanes(a, b);
        vec seconds = odd_lanes(a, b);
        store_pairs(items.keys + at, lesser(kind, firsts, seconds), greater(kind, firsts, seconds));
        if (items.tags) swap_pairs(items.tags + at, less(kind, seconds, firsts));
    }
}

INLINE void insert(cs_kind kind, cs_tagged items, size_t at) {
    cs_key key = items.keys[at];
    uint64_t tag = items.tags ? items.tags[at] : 0;
    for (; at > 0 && key_less(kind, key, items.keys[at - 1]); at--) {
        items.keys[at] = items.keys[at - 1];
        if (items.tags) items.tags[at] = items.tags[at - 1];
    }
    items.keys[at] = key;
    if (items.tags) items.tags[at] = tag;
}

INLINE size_t find_descent_as(cs_kind kind, const cs_key *keys, size_t count) {
    size_t at = 1;
    for (; at + 2 * LANES <= count; at += 2 * LANES) {
        mask a = less(kind, load(keys + at), load(keys + at - 1));
        mask b = less(kind, load(keys + at + LANES), load(keys + at + LANES - 1));
        if (lane_bits(either(a, b)))
            return at + (size_t)__builtin_ctz(lane_bits(a) | lane_bits(b) << LANES);
    }
    while (at < count && !key_less(kind, keys[at], keys[at - 1])) at++;
    return at;
}

static size_t find_descent(cs_kind kind, const cs_key *keys, size_t count) {
    return BY_TYPE(kind, find_descent_as, keys, count);
}

/* Insertion sort of [at, end) into what lies before it, skipping what is in order. */
INLINE void insert_misplaced(cs_kind kind, cs_tagged items, size_t at, size_t end) {
    while (at < end) {
        at += find_descent_as(kind, items.keys + at - 1, end - at + 1) - 1;
        if (at == end) return;
        do insert(kind, items, at++);
        while (at < end && key_less(kind, items.keys[at], items.keys[at - 1]));
    }
}

/* n passes sort a bucket of n, so only rare larger buckets need the insertion sort. */
INLINE void settle_as(cs_kind kind, cs_tagged items, size_t count, int passes) {
    enum { OVERLAP = 4 * LANES };
    for (size_t begin = 0; begin < count; begin += CS_SETTLE_BLOCK) {
        size_t end = cs_min(count, begin + CS_SETTLE_BLOCK + OVERLAP);
        for (int pass = 0; pass < passes; pass++)
            exchange_neighbours(kind, items, begin + (size_t)(pass % 2), end);
        insert_misplaced(kind, items, cs_max(begin, 1), cs_min(count, begin + CS_SETTLE_BLOCK));
    }
}

static void settle(cs_kind kind, cs_tagged items, size_t count, int passes) {
    if (items.tags) {
        BY_TYPE(kind, settle_as, items, count, passes);
    } else {
        BY_TYPE(kind, settle_as, ((cs_tagged){items.keys, NULL}), count, passes);
    }
}

static size_t find_tie(const cs_key *keys, size_t from, size_t count) {
    for (; from + LANES < count; from += LANES) {
        unsigned ties = lane_bits(equal_bits(load(keys + from), load(keys + from + 1)));
        if (ties) return from + (size_t)__builtin_ctz(ties);
    }
    for (; from + 1 < count; from++) {
        if (cs_equal(keys[from], keys[from + 1])) return from;
    }
    return count;
}

#endif
