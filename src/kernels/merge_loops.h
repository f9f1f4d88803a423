/* Merging sorted runs of keys with no tags: part of table.h. */
#ifndef CS_KERNELS_MERGE_LOOPS_H
#define CS_KERNELS_MERGE_LOOPS_H

/* A step of a merge waits for the one before, so it takes enough keys to fill that time. */
enum { STEP_VECTORS = BLOCK_VECTORS, STEP_KEYS = STEP_VECTORS * LANES };

/* Writes the first STEP_KEYS of two runs that have this many each, and returns how many came from
 * the second. Each is the lesser of a key and its mirror image in the other run. */
INLINE size_t merge_step(cs_kind kind, const cs_key *first, const cs_key *second, cs_key *out) {
    vec held[STEP_VECTORS];
    size_t from_second = 0;
#pragma GCC unroll 8
    for (int i = 0; i < STEP_VECTORS; i++) {
        vec a = load(first + i * LANES);
        vec b = partner_lanes(load(second + (STEP_VECTORS - 1 - i) * LANES), LANES - 1);
        from_second += count_lanes(lane_bits(less(kind, b, a)));
        held[i] = lesser(kind, a, b);
    }
    merge_across(kind, held, STEP_VECTORS);
    merge_within(kind, held, STEP_VECTORS, LANES);
#pragma GCC unroll 8
    for (int i = 0; i < STEP_VECTORS; i++) store(out + i * LANES, held[i]);
    return from_second;
}

/* What is left of a run. */
typedef struct run_rest {
    const cs_key *end;
    size_t count;
} run_rest;

/* A rest that is too short for a step moves to `spare`, where worst keys follow it. */
INLINE void pad_if_short(cs_kind kind, run_rest *run, cs_key spare[2 * STEP_KEYS]) {
    cs_key *end = spare + STEP_KEYS;
    if (__builtin_expect(run->count >= STEP_KEYS || run->end == end, 1)) return;
    for (int i = 0; i < STEP_KEYS; i += LANES) {
        store(spare + i, load(run->end - STEP_KEYS + i));
        store(end + i, splat(cs_worst_key((cs_arithmetic){kind, false})));
    }
    run->end = end;
}

INLINE void merge_as(cs_kind kind, const cs_key *from, size_t middle, size_t count, cs_key *to) {
    cs_key spares[2][2 * STEP_KEYS];
    run_rest a = {from + middle, middle};
    run_rest b = {from + count, count - middle};
    for (; a.count > 0 && b.count > 0 && a.count + b.count >= STEP_KEYS; to += STEP_KEYS) {
        pad_if_short(kind, &a, spares[0]);
        pad_if_short(kind, &b, spares[1]);
        size_t from_b = merge_step(kind, a.end - a.count, b.end - b.count, to);
        /* Padding may tie with true keys, which then count as taken in its place. */
        size_t from_a = cs_min(STEP_KEYS - from_b, a.count);
        a.count -= from_a;
        b.count -= STEP_KEYS - from_a;
    }
    memcpy(to, a.end - a.count, a.count * sizeof *to);
    memcpy(to + a.count, b.end - b.count, b.count * sizeof *to);
    if (a.count > 0 && b.count > 0) sort_few(kind, to, a.count + b.count, to);
}

static void merge(cs_kind kind, const cs_key *from, size_t middle, size_t count, cs_key *to) {
    BY_TYPE(kind, merge_as, from, middle, count, to);
}

#endif
