#include "staircase/columns.h"

enum {
    /* Fuller buckets waste less of the network, and overflow more often. */
    KEYS_A_BUCKET = 8,
    /* Each key that overflows is inserted by itself. */
    KEYS_AN_OVERFLOW = 16,
    LONGEST_BUCKET = 3 * CS_COLUMN_KEYS,
    BLOCK = 256
};

/* An odd number of cache lines, so that a column's rows fall in different sets of the cache. */
static size_t width_for(size_t count) {
    return (count / KEYS_A_BUCKET / CS_LINE_KEYS | 1) * CS_LINE_KEYS;
}

size_t cs_column_room(size_t count) { return (width_for(count) + 1) * CS_COLUMN_KEYS; }

typedef struct filling {
    cs_key *keys;
    uint32_t width;
    uint32_t *next; /* each bucket's next place */
    /* The keys that overflowed: a bucket in the high half, and a place in `from` in the low half.
     */
    uint32_t *spilt;
    size_t spilt_count, most_spilt;
} filling;

CS_INLINE bool deal_key(filling *job, size_t bucket, const cs_key *from, size_t at) {
    uint32_t place = job->next[bucket];
    job->next[bucket] = place + job->width;
    if (__builtin_expect(place < CS_COLUMN_KEYS * job->width, 1)) {
        job->keys[place] = from[at];
        return true;
    }
    job->spilt[job->spilt_count++] = (uint32_t)(bucket << 16 | at);
    return place < LONGEST_BUCKET * job->width && job->spilt_count <= job->most_spilt;
}

CS_INLINE bool deal_keys(const cs_dealer *dealer, const cs_deal *round, const cs_buckets *map,
                         filling *job) {
    uint64_t buckets[BLOCK + CS_PADDING];
    const cs_key *from = round->from.keys;
    const cs_key *to = round->to.keys;
    for (uint32_t bucket = 0; bucket < job->width; bucket++) job->next[bucket] = bucket;
    for (size_t at = 0; at < round->count; at += BLOCK) {
        size_t size = cs_min(BLOCK, round->count - at);
        dealer->kernels->bucket(dealer->arithmetic.kind, map, from + at, size, buckets);
        size_t i = 0;
        for (; i + CS_LINE_KEYS <= size; i += CS_LINE_KEYS) {
            /* The output is often cold, and will be written in a burst. */
            __builtin_prefetch(to + at + i, 1, 2);
#pragma GCC unroll 8
            for (size_t j = 0; j < CS_LINE_KEYS; j++) {
                if (!deal_key(job, buckets[i + j], from, at + i + j)) return false;
            }
        }
        for (; i < size; i++) {
            if (!deal_key(job, buckets[i], from, at + i)) return false;
        }
    }
    return true;
}

/* Floats are exact enough, and unlike a division they can be vectorised. */
static void find_sizes(const uint32_t *next, cs_columns columns) {
    float rows_a_place = 1 / (float)columns.width;
    for (int bucket = 0; bucket < (int)columns.width; bucket++)
        columns.sizes[bucket] =
            (uint16_t)(((float)((int)next[bucket] - bucket) + 0.5F) * rows_a_place);
}

/* The last columns would write past the end, so they go by way of the stack. */
static void write_columns(const cs_dealer *dealer, const cs_deal *round,
                          const cs_columns *columns) {
    cs_key last[(CS_LINE_KEYS + 2) * LONGEST_BUCKET];
    size_t split = columns->width;
    for (size_t kept = 0; split > 0 && (kept < CS_COLUMN_KEYS || split % CS_LINE_KEYS != 0);)
        kept += columns->sizes[--split];
    cs_kind kind = dealer->arithmetic.kind;
    size_t done = dealer->kernels->sort_columns(kind, columns, 0, split, round->to.keys);
    size_t rest = dealer->kernels->sort_columns(kind, columns, split, columns->width, last);
    memcpy(round->to.keys + done, last, rest * sizeof *last);
}

/* Each gap is filled from its start, by insertion into its bucket. */
static void insert_overflow(cs_arithmetic arithmetic, const cs_deal *round, cs_columns columns,
                            const uint32_t *spilt, size_t count) {
    if (count == 0) return;
    uint16_t *starts = columns.sizes + columns.width;
    for (size_t bucket = 0, start = 0; bucket < columns.width; bucket++) {
        starts[bucket] = (uint16_t)start;
        start += columns.sizes[bucket];
        columns.sizes[bucket] = CS_COLUMN_KEYS;
    }
    for (size_t i = 0; i < count; i++) {
        cs_key key = round->from.keys[(uint16_t)spilt[i]];
        cs_key *to = round->to.keys + starts[spilt[i] >> 16];
        size_t at = columns.sizes[spilt[i] >> 16]++;
        for (; at > 0 && cs_less(arithmetic, key, to[at - 1]); at--) to[at] = to[at - 1];
        to[at] = key;
    }
}

bool cs_sort_by_columns(const cs_dealer *dealer, const cs_deal *round, cs_key least,
                        cs_key greatest, cs_key *space) {
    size_t to_line = -(uintptr_t)space / sizeof *space % CS_LINE_KEYS;
    cs_columns columns = {space + to_line, dealer->counts, width_for(round->count)};
    cs_buckets map = cs_map_buckets(dealer->arithmetic, least, greatest, columns.width, true);
    filling job = {columns.keys,
                   (uint32_t)columns.width,
                   dealer->tickets,
                   dealer->tickets + columns.width,
                   0,
                   round->count / KEYS_AN_OVERFLOW};
    if (!deal_keys(dealer, round, &map, &job)) return false;
    find_sizes(job.next, columns);
    write_columns(dealer, round, &columns);
    insert_overflow(dealer->arithmetic, round, columns, job.spilt, job.spilt_count);
    return true;
}
