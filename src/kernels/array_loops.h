/* Loops over a caller's array, which has no padding: part of table.h. */
#ifndef CS_KERNELS_ARRAY_LOOPS_H
#define CS_KERNELS_ARRAY_LOOPS_H

typedef struct lane_extremes {
    vec least, second, greatest;
    mask nan;
} lane_extremes;

INLINE void update_least(cs_kind kind, lane_extremes *found, vec low, vec high) {
    found->second =
        lesser(kind, found->second, lesser(kind, high, greater(kind, found->least, low)));
    found->least = lesser(kind, found->least, low);
}

/* For LANES values or more. Two vectors a round halve the chain of dependent minima. */
INLINE cs_extremes scan_lanes(cs_kind kind, vec bits, const cs_key *values, size_t count) {
    vec worst = splat(cs_worst_key((cs_arithmetic){kind, false}));
    vec last = load(values + count - LANES) ^ bits;
    lane_extremes found = {choose(tail_lanes(count), last, worst), worst, last,
                           any_nan(last, last)};
    const cs_key *end = values + count / LANES * LANES;
    if (count & LANES) {
        vec keys = load(values) ^ bits;
        found.second = greater(kind, found.least, keys);
        found.least = lesser(kind, found.least, keys);
        found.greatest = greater(kind, last, keys);
        found.nan = any_nan(last, keys);
        values += LANES;
    }
    for (; values < end; values += 2 * LANES) {
        for (int i = 0; i < 2 * LANES; i += CS_LINE_KEYS)
            __builtin_prefetch(values + i + CS_PREFETCH_KEYS);
        vec a = load(values) ^ bits;
        vec b = load(values + LANES) ^ bits;
        update_least(kind, &found, lesser(kind, a, b), greater(kind, a, b));
        found.greatest = greater(kind, found.greatest, greater(kind, a, b));
        found.nan = either(found.nan, any_nan(a, b));
    }
    for (int distance = LANES / 2; distance > 0; distance /= 2)
        update_least(kind, &found, partner_lanes(found.least, distance),
                     partner_lanes(found.second, distance));
    return (cs_extremes){lane(found.least, 0), lane(found.second, 0),
                         greatest_lane(kind, found.greatest),
                         kind != CS_INTEGER_SUM && lane_bits(found.nan) != 0};
}

INLINE cs_extremes scan_as(cs_kind kind, bool largest, const cs_key *values, size_t count) {
    cs_arithmetic plain = {kind, false};
    if (count < LANES) return cs_scan_scalar((cs_arithmetic){kind, largest}, values, count);
    cs_extremes found = scan_lanes(kind, flipped_bits(kind, largest), values, count);
    return (cs_extremes){cs_to_key(plain, found.least), cs_to_key(plain, found.second),
                         cs_to_key(plain, found.greatest), found.has_nan}; /* with no -0 */
}

static cs_extremes scan(cs_arithmetic arithmetic, const cs_key *values, size_t count) {
    return BY_TYPE(arithmetic.kind, scan_as, arithmetic.largest, values, count);
}

/* Returns the block's best value. The total detects a NaN, using adders that are otherwise idle. */
INLINE cs_key summarise_block(cs_kind kind, bool largest, const cs_key *values, vec *worst,
                              real_vec *total) {
    vec low = load(values);
    vec high = low;
    real_vec sum = (real_vec)low;
#pragma GCC unroll 16
    for (int i = LANES; i < CS_VALUE_BLOCK; i += LANES) {
        vec lanes = load(values + i);
        low = lesser(kind, low, lanes);
        high = greater(kind, high, lanes);
        sum += (real_vec)lanes;
    }
    if (kind != CS_INTEGER_SUM) *total += sum;
    *worst = largest ? lesser(kind, *worst, low) : greater(kind, *worst, high);
    return largest ? greatest_lane(kind, high) : least_lane(kind, low);
}

INLINE bool summarise_as(cs_kind kind, bool largest, const cs_key *values, size_t count,
                         cs_key *minima, cs_key *greatest) {
    cs_arithmetic arithmetic = {kind, largest};
    vec worst = load(values);
    real_vec total = {0};
    for (const cs_key *end = values + count / CS_VALUE_BLOCK * CS_VALUE_BLOCK; values < end;
         values += CS_VALUE_BLOCK) {
        for (int i = 0; i < CS_VALUE_BLOCK; i += CS_LINE_KEYS)
            __builtin_prefetch(values + i + CS_PREFETCH_KEYS);
        *minima++ = cs_to_key(arithmetic, summarise_block(kind, largest, values, &worst, &total));
    }
    *greatest =
        cs_to_key(arithmetic, largest ? least_lane(kind, worst) : greatest_lane(kind, worst));
    bool sound = lane_bits(any_nan((vec)total, (vec)total)) == 0;
    if (count % CS_VALUE_BLOCK == 0) return sound;
    cs_extremes rest = scan(arithmetic, values, count % CS_VALUE_BLOCK);
    *minima = rest.least;
    *greatest = key_max(kind, *greatest, rest.greatest);
    return sound && !rest.has_nan;
}

static bool summarise(cs_arithmetic arithmetic, const cs_key *values, size_t count, cs_key *minima,
                      cs_key *greatest) {
    return arithmetic.largest
               ? BY_TYPE(arithmetic.kind, summarise_as, true, values, count, minima, greatest)
               : BY_TYPE(arithmetic.kind, summarise_as, false, values, count, minima, greatest);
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
        __builtin_prefetch(to + at + CS_PREFETCH_KEYS, 1, 2);
        for (int i = 0; i < CS_LINE_KEYS; i += LANES) store(to + at + i, splat(value));
    }
    for (; at < count; at++) to[at] = value;
}

INLINE void group_minima_as(cs_kind kind, bool largest, const cs_key *values, size_t count,
                            size_t stride, cs_key *minima, size_t groups) {
    enum { VECTORS = CS_LINE_KEYS / LANES };
    vec bits = flipped_bits(kind, largest);
    for (size_t group = 0; group < groups; group += CS_LINE_KEYS) {
        vec least[VECTORS];
        for (size_t i = 0; i < VECTORS; i++)
            least[i] = splat(cs_worst_key((cs_arithmetic){kind, false}));
        for (size_t at = group * stride; at + CS_LINE_KEYS <= count; at += groups * stride) {
            for (size_t i = 0; i < VECTORS; i++)
                least[i] = lesser(kind, load(values + at + i * LANES) ^ bits, least[i]);
        }
        for (size_t i = 0; i < VECTORS; i++)
            store(minima + group + i * LANES, convert_lanes(kind, least[i], (vec){0}));
    }
}

static void group_minima(cs_arithmetic arithmetic, const cs_key *values, size_t count,
                         size_t stride, cs_key *minima, size_t groups) {
    BY_TYPE(arithmetic.kind, group_minima_as, arithmetic.largest, values, count, stride, minima,
            groups);
}

/* A bit for each lane that is past the bound. Those lanes lower `next`. */
INLINE unsigned lanes_past(cs_kind kind, vec keys, vec bound, vec *next) {
    mask is_past = less(kind, bound, keys);
    *next = choose(is_past, lesser(kind, *next, keys), *next);
    return lane_bits(is_past);
}

/* Filters the vector that ends at `end`, but for its first `seen` lanes. */
INLINE void filter_lanes(cs_kind kind, vec bits, const cs_key *values, size_t end, size_t seen,
                         cs_filter_state *state, vec *next) {
    vec keys = convert_lanes(kind, load(values + end - LANES), bits);
    unsigned out = lanes_past(kind, keys, splat(state->bound), next) |
                   lane_bits(less(kind, keys, splat(state->least)));
    unsigned kept = (out ^ ((1U << LANES) - 1)) >> seen << seen;
    store(state->kept.keys + state->count, pack_lanes(kept, keys));
    if (state->kept.tags)
        store(state->kept.tags + state->count, pack_lanes(kept, lane_numbers() + (end - LANES)));
    state->count += count_lanes(kept);
}

/* Every level stops at the same place, so that what a leaf holds doesn't depend on the CPU. */
INLINE bool filter_block(cs_kind kind, vec bits, const cs_key *values, size_t at, size_t end,
                         cs_filter_state *state, vec *next) {
    state->position = at;
    if (state->count + CS_VALUE_BLOCK > state->capacity) return false;
    if (at + CS_VALUE_BLOCK <= end) {
#pragma GCC unroll 16
        for (size_t i = LANES; i <= CS_VALUE_BLOCK; i += LANES)
            filter_lanes(kind, bits, values, at + i, 0, state, next);
        return true;
    }
    for (; at < end; at += LANES) {
        size_t stop = cs_min(at + LANES, end);
        filter_lanes(kind, bits, values, stop, at + LANES - stop, state, next);
    }
    return true;
}

/* A bit for each of up to 32 blocks, from `first`, that may have a key within the bound. */
INLINE uint32_t blocks_within(cs_kind kind, const cs_filter_state *state, size_t first,
                              size_t count, vec *next) {
    uint64_t past = 0;
    for (size_t at = 0; state->minima && at < count; at += LANES) {
        size_t stop = cs_min(at + LANES, count);
        vec minima = load(state->minima + first + stop - LANES);
        past |= (uint64_t)lanes_past(kind, minima, splat(state->bound), next) << stop >> LANES;
    }
    return (uint32_t)(past ^ ((UINT64_C(1) << count) - 1));
}

INLINE void filter_as(cs_kind kind, bool largest, const cs_key *values, size_t end,
                      cs_filter_state *result) {
    enum { BLOCKS = 32 };
    cs_filter_state state = *result;
    vec bits = flipped_bits(kind, largest);
    vec next = splat(state.next);
    size_t block_count = (end + CS_VALUE_BLOCK - 1) / CS_VALUE_BLOCK;
    bool has_room = true;
    for (size_t first = state.position / CS_VALUE_BLOCK; first < block_count && has_room;
         first += BLOCKS) {
        uint32_t blocks =
            blocks_within(kind, &state, first, cs_min(block_count - first, BLOCKS), &next);
        bool is_dense = state.minima && (blocks & 0xff) == 0xff;
        for (; blocks && has_room; blocks &= blocks - 1) {
            size_t at = (first + (size_t)__builtin_ctz(blocks)) * CS_VALUE_BLOCK;
            for (size_t i = 0; is_dense && i < CS_VALUE_BLOCK; i += CS_LINE_KEYS)
                __builtin_prefetch(values + at + i + CS_PREFETCH_KEYS);
            has_room = filter_block(kind, bits, values, at, end, &state, &next);
        }
    }
    result->position = has_room ? end : state.position;
    result->count = state.count;
    result->next = cs_to_key((cs_arithmetic){kind, false}, least_lane(kind, next));
}

static void filter(cs_arithmetic arithmetic, const cs_key *values, size_t end,
                   cs_filter_state *state) {
    BY_TYPE(arithmetic.kind, filter_as, arithmetic.largest, values, end, state);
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

INLINE size_t find_key_as(cs_kind kind, bool largest, const cs_key *values, size_t count,
                          cs_key key) {
    vec bits = flipped_bits(kind, largest);
    size_t at = 0;
    for (; at + 2 * LANES <= count; at += 2 * LANES) {
        mask a = equal_bits(convert_lanes(kind, load(values + at), bits), splat(key));
        mask b = equal_bits(convert_lanes(kind, load(values + at + LANES), bits), splat(key));
        if (lane_bits(either(a, b)))
            return at + (size_t)__builtin_ctz(lane_bits(a) | lane_bits(b) << LANES);
    }
    while (at < count && !cs_equal(cs_to_key((cs_arithmetic){kind, largest}, values[at]), key))
        at++;
    return at;
}

static size_t find_key(cs_arithmetic arithmetic, const cs_key *values, size_t count, cs_key key) {
    return BY_TYPE(arithmetic.kind, find_key_as, arithmetic.largest, values, count, key);
}

#endif
