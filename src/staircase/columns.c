#include "staircase/columns.h"
#include "staircase/tuning.h"

/* An odd number of cache lines, so that a column's rows fall in different sets of the cache. */
static size_t width_for(size_t count) {
    return (count / MEAN_COLUMN_KEYS / CS_LINE_KEYS | 1) * CS_LINE_KEYS;
}

size_t cs_column_scratch_keys(size_t count) { return (width_for(count) + 1) * CS_COLUMN_KEYS; }

typedef struct column_state {
    cs_key *keys;
    uint32_t width;
    uint32_t *next; /* each bucket's next place */
    /* Keys that overflowed: a bucket in the high half, and a place in `from` in the low half. */
    uint32_t *overflow;
    size_t overflow_count, max_overflow;
} column_state;

CS_INLINE bool scatter_key(column_state *job, size_t bucket, const cs_key *from, size_t at) {
    uint32_t place = job->next[bucket];
    job->next[bucket] = place + job->width;
    if (__builtin_expect(place < CS_COLUMN_KEYS * job->width, 1)) {
        job->keys[place] = from[at];
        return true;
    }
    job->overflow[job->overflow_count++] = (uint32_t)(bucket << 16 | at);
    return place < MAX_BUCKET_KEYS * job->width && job->overflow_count <= job->max_overflow;
}

CS_INLINE bool scatter_keys(const cs_sort_state *state, const cs_sort_round *round,
                            const cs_buckets *map, column_state *job) {
    uint64_t buckets[BUCKET_BLOCK + CS_PADDING];
    const cs_key *from = round->from.keys;
    const cs_key *to = round->to.keys;
    for (uint32_t bucket = 0; bucket < job->width; bucket++) job->next[bucket] = bucket;
    for (size_t at = 0; at < round->count; at += BUCKET_BLOCK) {
        size_t size = cs_min(BUCKET_BLOCK, round->count - at);
        state->kernels->bucket(state->arithmetic.kind, map, from + at, size, buckets);
        size_t i = 0;
        for (; i + CS_LINE_KEYS <= size; i += CS_LINE_KEYS) {
            /* The output is often cold, and will be written in a burst. */
            __builtin_prefetch(to + at + i, 1, 2);
#pragma GCC unroll 8
            for (size_t j = 0; j < CS_LINE_KEYS; j++) {
                if (!scatter_key(job, buckets[i + j], from, at + i + j)) return false;
            }
        }
        for (; i < size; i++) {
            if (!scatter_key(job, buckets[i], from, at + i)) return false;
        }
    }
    return true;
}

/* Floats are exact enough, and unlike a division they can be vectorised. */
static void find_sizes(const uint32_t *next, cs_columns columns) {
    float rows_per_place = 1 / (float)columns.width;
    for (int bucket = 0; bucket < (int)columns.width; bucket++)
        columns.sizes[bucket] =
            (uint16_t)(((float)((int)next[bucket] - bucket) + 0.5F) * rows_per_place);
}

/* The last columns would write past the end, so they go by way of the stack. */
static void write_columns(const cs_sort_state *state, const cs_sort_round *round,
                          const cs_columns *columns) {
    cs_key last[(CS_LINE_KEYS + 2) * MAX_BUCKET_KEYS];
    size_t split = columns->width;
    for (size_t kept = 0; split > 0 && (kept < CS_COLUMN_KEYS || split % CS_LINE_KEYS != 0);)
        kept += columns->sizes[--split];
    cs_kind kind = state->arithmetic.kind;
    size_t done = state->kernels->sort_columns(kind, columns, 0, split, round->to.keys);
    size_t rest = state->kernels->sort_columns(kind, columns, split, columns->width, last);
    memcpy(round->to.keys + done, last, rest * sizeof *last);
}

/* Each gap is filled from its start, by insertion into its bucket. */
static void insert_overflow(cs_arithmetic arithmetic, const cs_sort_round *round,
                            cs_columns columns, const uint32_t *overflow, size_t count) {
    if (count == 0) return;
    uint16_t *starts = columns.sizes + columns.width;
    for (size_t bucket = 0, start = 0; bucket < columns.width; bucket++) {
        starts[bucket] = (uint16_t)start;
        start += columns.sizes[bucket];
        columns.sizes[bucket] = CS_COLUMN_KEYS;
    }
    for (size_t i = 0; i < count; i++) {
        cs_key key = round->from.keys[(uint16_t)overflow[i]];
        cs_key *to = round->to.keys + starts[overflow[i] >> 16];
        size_t at = columns.sizes[overflow[i] >> 16]++;
        for (; at > 0 && cs_less(arithmetic, key, to[at - 1]); at--) to[at] = to[at - 1];
        to[at] = key;
    }
}

bool cs_sort_by_columns(const cs_sort_state *state, const cs_sort_round *round, cs_key least,
                        cs_key greatest, cs_key *space) {
    size_t to_line = -(uintptr_t)space / sizeof *space % CS_LINE_KEYS;
    cs_columns columns = {space + to_line, state->counts, width_for(round->count)};
    cs_buckets map = cs_map_buckets(state->arithmetic, least, greatest, columns.width, true);
    column_state job = {columns.keys,
                        (uint32_t)columns.width,
                        state->placements,
                        state->placements + columns.width,
                        0,
                        round->count / MIN_KEYS_PER_OVERFLOW};
    if (!scatter_keys(state, round, &map, &job)) return false;
    find_sizes(job.next, columns);
    write_columns(state, round, &columns);
    insert_overflow(state->arithmetic, round, columns, job.overflow, job.overflow_count);
    return true;
}
