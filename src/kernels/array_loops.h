/* Loops over a caller's array, which has no padding: part of table.h. */
#ifndef CS_KERNELS_ARRAY_LOOPS_H
#define CS_KERNELS_ARRAY_LOOPS_H

INLINE void note_key(cs_kind kind, cs_extremes *found, cs_key key) {
    found->second = key_min(kind, found->second, key_max(kind, found->least, key));
    found->least = key_min(kind, found->least, key);
}

/* Returns how many values it covered. Two vectors a round halve the chain of dependent minima. */
INLINE size_t scan_lanes(cs_kind kind, vec bits, const cs_key *values, size_t count,
                         cs_extremes *found) {
    vec least = splat(found->least);
    vec second = least;
    vec greatest = splat(found->greatest);
    mask nan = {0};
    size_t at = 0;
    for (; at + 2 * LANES <= count; at += 2 * LANES) {
        for (int i = 0; i < 2 * LANES; i += CS_LINE_KEYS)
            __builtin_prefetch(values + at + i + CS_AHEAD_KEYS, 0, 2);
        vec a = load(values + at) ^ bits;
        vec b = load(values + at + LANES) ^ bits;
        vec low = lesser(kind, a, b);
        vec high = greater(kind, a, b);
        second = lesser(kind, second, lesser(kind, high, greater(kind, least, low)));
        least = lesser(kind, least, low);
        greatest = greater(kind, greatest, high);
        if (kind != CS_INTEGER_SUM) nan = either(nan, any_nan(a, b));
    }
    for (int distance = LANES / 2; distance > 0; distance /= 2) {
        vec other = partner_lanes(least, distance);
        second = lesser(kind, lesser(kind, second, partner_lanes(second, distance)),
                        greater(kind, least, other));
        least = lesser(kind, least, other);
        greatest = greater(kind, greatest, partner_lanes(greatest, distance));
    }
    found->least = lane(least, 0);
    found->second = lane(second, 0);
    found->greatest = lane(greatest, 0);
    found->has_nan = lane_bits(nan) != 0;
    return at;
}

INLINE cs_extremes scan_as(cs_kind kind, bool largest, const cs_key *values, size_t count) {
    cs_arithmetic arithmetic = {kind, largest};
    cs_extremes found = {cs_worst_key(arithmetic), cs_worst_key(arithmetic),
                         cs_best_key(arithmetic), false};
    size_t at = count < 2 * LANES
                    ? 0
                    : scan_lanes(kind, flipped_bits(kind, largest), values, count, &found);
    for (; at < count; at++) {
        cs_key key = cs_to_key(arithmetic, values[at]);
        note_key(kind, &found, key);
        found.greatest = key_max(kind, found.greatest, key);
        found.has_nan |= kind != CS_INTEGER_SUM && isnan(key.real);
    }
    if (kind != CS_INTEGER_SUM) { /* scan_lanes leaves -0 as it is */
        found.least.real += 0.0;
        found.second.real += 0.0;
        found.greatest.real += 0.0;
    }
    return found;
}

static cs_extremes scan(cs_arithmetic arithmetic, const cs_key *values, size_t count) {
    return BY_TYPE(arithmetic.kind, scan_as, arithmetic.largest, values, count);
}

INLINE void convert_as(cs_kind kind, bool largest, const cs_key *from, size_t count, cs_key *to) {
    vec bits = flipped_bits(kind, largest);
    size_t at = 0;
    for (; at + LANES <= count; at += LANES)
        store(to + at, convert_lanes(kind, load(from + at), bits));
    for (; at < count; at++) to[at] = cs_to_key((cs_arithmetic){kind, largest}, from[at]);
}

static void convert(cs_arithmetic arithmetic, const cs_key *from, size_t count, cs_key *to) {
    BY_TYPE(arithmetic.kind, convert_as, arithmetic.largest, from, count, to);
}

static void fill(cs_key value, size_t count, cs_key *to) {
    size_t at = 0;
    for (; at + CS_LINE_KEYS <= count; at += CS_LINE_KEYS) {
        __builtin_prefetch(to + at + CS_AHEAD_KEYS, 1, 2);
        for (int i = 0; i < CS_LINE_KEYS; i += LANES) store(to + at + i, splat(value));
    }
    for (; at < count; at++) to[at] = value;
}

INLINE void group_minima_as(cs_kind kind, bool largest, const cs_key *values, size_t count,
                            size_t stride, cs_key *minima, size_t groups) {
    cs_arithmetic arithmetic = {kind, largest};
    vec bits = flipped_bits(kind, largest);
    for (size_t i = 0; i < groups; i++) minima[i] = cs_worst_key(arithmetic);
    for (size_t at = 0; at < count; at += groups * stride) {
        size_t i = 0;
        for (; stride == 1 && i + LANES <= groups && at + i + LANES <= count; i += LANES) {
            vec keys = convert_lanes(kind, load(values + at + i), bits);
            store(minima + i, lesser(kind, keys, load(minima + i)));
        }
        for (; i < groups && at + i * stride < count; i++) {
            minima[i] = key_min(kind, cs_to_key(arithmetic, values[at + i * stride]), minima[i]);
        }
    }
}

static void group_minima(cs_arithmetic arithmetic, const cs_key *values, size_t count,
                         size_t stride, cs_key *minima, size_t groups) {
    BY_TYPE(arithmetic.kind, group_minima_as, arithmetic.largest, values, count, stride, minima,
            groups);
}

INLINE void keep(cs_sieve *sieve, cs_key key, size_t position) {
    if (sieve->kept.tags) sieve->kept.tags[sieve->count] = position;
    sieve->kept.keys[sieve->count++] = key;
}

INLINE void filter_as(cs_kind kind, bool largest, const cs_key *values, size_t end,
                      cs_sieve *state) {
    cs_arithmetic arithmetic = {kind, largest};
    cs_sieve sieve = *state;
    vec bits = flipped_bits(kind, largest);
    vec least = splat(sieve.least);
    vec bound = splat(sieve.bound);
    size_t at = sieve.position;
    /* Every level stops at the same place, so that what a leaf holds doesn't depend on the CPU. */
    for (; at + CS_SIEVE_STEP <= end && sieve.count + CS_SIEVE_STEP <= sieve.capacity;
         at += CS_SIEVE_STEP) {
        unsigned outside = 0;
        for (int i = 0; i < CS_SIEVE_STEP; i += LANES) {
            vec keys = load(values + at + i) ^ bits;
            outside |= lane_bits(either(less(kind, bound, keys), less(kind, keys, least))) << i;
        }
        for (unsigned inside = outside ^ ((1U << CS_SIEVE_STEP) - 1); inside;
             inside &= inside - 1) {
            size_t position = at + (size_t)__builtin_ctz(inside);
            keep(&sieve, cs_to_key(arithmetic, values[position]), position);
        }
    }
    for (; at < end && sieve.count + CS_SIEVE_STEP <= sieve.capacity; at++) {
        cs_key key = cs_to_key(arithmetic, values[at]);
        if (!key_less(kind, sieve.bound, key) && !key_less(kind, key, sieve.least))
            keep(&sieve, key, at);
    }
    sieve.position = at;
    *state = sieve;
}

static void filter(cs_arithmetic arithmetic, const cs_key *values, size_t end, cs_sieve *sieve) {
    BY_TYPE(arithmetic.kind, filter_as, arithmetic.largest, values, end, sieve);
}

INLINE size_t count_key_as(cs_kind kind, bool largest, const cs_key *values, size_t count,
                           cs_key key) {
    vec bits = flipped_bits(kind, largest);
    vec counts = {0};
    size_t at = 0;
    for (; at + LANES <= count; at += LANES) {
        vec keys = convert_lanes(kind, load(values + at), bits);
        counts = count_where(equal_bits(keys, splat(key)), counts);
    }
    size_t found = 0;
    for (int i = 0; i < LANES; i++) found += counts[i];
    for (; at < count; at++)
        found += cs_equal(cs_to_key((cs_arithmetic){kind, largest}, values[at]), key);
    return found;
}

static size_t count_key(cs_arithmetic arithmetic, const cs_key *values, size_t count, cs_key key) {
    return BY_TYPE(arithmetic.kind, count_key_as, arithmetic.largest, values, count, key);
}

#endif
