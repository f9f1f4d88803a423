#include "staircase/scatter.h"
#include "staircase/tuning.h"

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "fine_starts adds four counts a word");

enum { BUCKET_GROUP = 4 }; /* buckets whose 16-bit counts fill a word */

cs_buckets cs_map_buckets(cs_arithmetic arithmetic, cs_key least, cs_key greatest,
                          size_t bucket_count, bool by_value) {
    double top = (double)bucket_count - 1;
    if (by_value && arithmetic.kind != CS_INTEGER_SUM) {
        double scale = top / (greatest.real - least.real);
        if (scale > 0x1p-900 && scale < 0x1p900) return (cs_buckets){least, true, scale, 0};
    }
    uint64_t range =
        (uint64_t)cs_ordinal(arithmetic, greatest) - (uint64_t)cs_ordinal(arithmetic, least);
    int shift = range >> 52 ? 12 : 0;
    return (cs_buckets){least, false, top / (double)(range >> shift), shift};
}

void cs_plan_round(const cs_sort_state *state, cs_key least, cs_key greatest, bool by_value,
                   cs_sort_round *round) {
    round->fine = round->count <= CS_ONE_ROUND_SORT;
    size_t buckets = round->fine
                         ? round->count / 2
                         : cs_min(round->count / COARSE_BUCKET_KEYS + 32, MAX_COARSE_BUCKETS);
    round->bucket_count = (buckets + BUCKET_GROUP - 1) / BUCKET_GROUP * BUCKET_GROUP;
    round->map = cs_map_buckets(state->arithmetic, least, greatest, round->bucket_count, by_value);
    round->large_threshold = CS_SHORT_SORT / 2;
}

/* ---- Fine rounds ---- */

static inline cs_placement next_placement(uint16_t *counts, uint64_t bucket) {
    return (cs_placement)bucket << 16 | counts[bucket]++;
}

/* Counts the fine buckets, and notes each key's bucket and its number in there. */
static void find_placements(const cs_sort_state *state, const cs_sort_round *round) {
    uint64_t buckets[BUCKET_BLOCK + CS_PADDING];
    uint16_t *counts = memset(state->counts, 0, round->bucket_count * sizeof *counts);
    for (size_t at = 0; at < round->count; at += BUCKET_BLOCK) {
        size_t size = cs_min(BUCKET_BLOCK, round->count - at);
        state->kernels->bucket(state->arithmetic.kind, &round->map, round->from.keys + at, size,
                               buckets);
        cs_placement *placements = state->placements + at;
        size_t i = 0;
        for (; i + CS_LINE_KEYS <= size; i += CS_LINE_KEYS) {
            /* The output is often cold, and the order of the scatter hides it from the CPU. */
            __builtin_prefetch(round->to.keys + at + i, 1, 2);
            for (size_t j = i; j < i + CS_LINE_KEYS; j++)
                placements[j] = next_placement(counts, buckets[j]);
        }
        for (; i < size; i++) placements[i] = next_placement(counts, buckets[i]);
    }
}

size_t cs_count_buckets(const cs_sort_state *state, const cs_sort_round *round) {
    find_placements(state, round);
    const uint16_t *counts = state->counts;
    size_t total = 0;
    for (size_t i = 0; i < BUCKET_SAMPLES; i++)
        total += counts[state->placements[i * round->count / BUCKET_SAMPLES] >> 16];
    return total / BUCKET_SAMPLES - 1;
}

/* Turns 16-bit counts into starts. True if any reaches the threshold, a power of two. */
static bool fine_starts(uint64_t *words, size_t word_count, size_t large_threshold) {
    /* Volatile, or the compiler turns each multiplication into four slower shifts and adds. */
    static const volatile uint64_t ones = UINT64_C(0x0001000100010001);
    const uint64_t each = ones;
    uint64_t before = 0;
    uint64_t seen = 0;
    for (size_t i = 0; i < word_count; i++) {
        uint64_t through = words[i] * each;
        seen |= words[i];
        words[i] = (through << 16) + before * each;
        before += through >> 48;
    }
    return (seen & ~((large_threshold - 1) * each)) != 0;
}

/* Cache misses of stores are served in order, but those of prefetches overlap. */
static void move_to_placements(const cs_sort_state *state, const cs_key *from, size_t count,
                               cs_key *to) {
    const uint16_t *starts = state->counts;
    const cs_placement *placements = state->placements;
#pragma GCC unroll 4
    for (size_t i = 0; i < count; i++) {
        cs_key *place = to + starts[placements[i] >> 16] + (uint16_t)placements[i];
        __builtin_prefetch(place, 1);
        *place = from[i];
    }
}

/* Leaves each bucket's start in the counts. */
bool cs_scatter_fine(const cs_sort_state *state, const cs_sort_round *round) {
    bool has_large =
        fine_starts(state->counts, round->bucket_count / BUCKET_GROUP, round->large_threshold);
    move_to_placements(state, round->from.keys, round->count, round->to.keys);
    if (round->to.tags)
        move_to_placements(state, (cs_key *)round->from.tags, round->count,
                           (cs_key *)round->to.tags);
    return has_large;
}

/* ---- Coarse rounds ---- */

static void count_coarse(const cs_sort_state *state, const cs_sort_round *round) {
    uint64_t buckets[BUCKET_BLOCK + CS_PADDING];
    uint32_t *counts = memset(state->counts, 0, round->bucket_count * sizeof *counts);
    for (size_t at = 0; at < round->count; at += BUCKET_BLOCK) {
        size_t size = cs_min(BUCKET_BLOCK, round->count - at);
        state->kernels->bucket(state->arithmetic.kind, &round->map, round->from.keys + at, size,
                               buckets);
        for (size_t i = 0; i < size; i++) counts[buckets[i]]++;
    }
}

/* Leaves each bucket's end in the counts. */
void cs_scatter_coarse(const cs_sort_state *state, const cs_sort_round *round) {
    uint64_t buckets[BUCKET_BLOCK + CS_PADDING];
    uint32_t *next = state->counts;
    count_coarse(state, round);
    for (uint32_t i = 0, before = 0; i < round->bucket_count; i++) {
        uint32_t count = next[i];
        next[i] = before;
        before += count;
    }
    cs_tagged to = round->to;
    for (size_t at = 0; at < round->count; at += BUCKET_BLOCK) {
        size_t size = cs_min(BUCKET_BLOCK, round->count - at);
        cs_tagged from = cs_tagged_at(round->from, at);
        state->kernels->bucket(state->arithmetic.kind, &round->map, from.keys, size, buckets);
        for (size_t i = 0; i < size; i++) {
            size_t place = next[buckets[i]]++;
            __builtin_prefetch(to.keys + place + CS_LINE_KEYS, 1, 2);
            to.keys[place] = from.keys[i];
            if (!to.tags || !from.tags) continue;
            __builtin_prefetch(to.tags + place + CS_LINE_KEYS, 1, 2);
            to.tags[place] = from.tags[i];
        }
    }
}

/* ---- Large buckets ---- */

static size_t bucket_end(const cs_sort_state *state, const cs_sort_round *round, size_t bucket) {
    if (bucket + 1 == round->bucket_count) return round->count;
    return round->fine ? ((uint16_t *)state->counts)[bucket + 1]
                       : ((uint32_t *)state->counts)[bucket];
}

size_t cs_save_large_buckets(const cs_sort_state *state, const cs_sort_round *round) {
    size_t saved = 0;
    uint64_t begin = 0;
    for (size_t first = 0; first < round->bucket_count; first += BUCKET_GROUP) {
        uint64_t group_end = bucket_end(state, round, first + BUCKET_GROUP - 1);
        for (size_t i = first; group_end - begin >= round->large_threshold; i++) {
            uint64_t end = bucket_end(state, round, i);
            round->from.keys[round->count - 1 - saved].integer = (int64_t)(begin << 32 | end);
            saved += end - begin >= round->large_threshold;
            begin = end;
        }
        begin = group_end;
    }
    return saved;
}

cs_sample cs_sample_keys(const cs_sort_state *state, const cs_sort_round *round, size_t size) {
    cs_key sample[LARGE_SAMPLE];
    uint64_t buckets[LARGE_SAMPLE];
    size_t step = round->count / size;
    sample[0] = round->from.keys[0];
    for (size_t i = 1; i < size; i++) sample[i] = round->from.keys[i * step];
    state->kernels->sort_few(state->arithmetic.kind, sample, size, sample);
    state->kernels->bucket(state->arithmetic.kind, &round->map, sample, size, buckets);
    size_t ties = 0;
    for (size_t i = 1; i < size; i++) ties += cs_equal(sample[i - 1], sample[i]);
    cs_sample found = {.copies = 2 * ties * step / size};
    for (size_t i = 0; i + size / 4 <= size && !found.has_cluster; i++) {
        found.cluster = buckets[i];
        found.has_cluster = buckets[i + size / 4 - 1] == buckets[i];
    }
    return found;
}

/* Each key is written to all three places, and one of them keeps it. */
void cs_split_at_bucket(const cs_sort_state *state, const cs_sort_round *round, uint64_t middle,
                        size_t counts[3]) {
    uint64_t buckets[BUCKET_BLOCK + CS_PADDING];
    cs_key *from = round->from.keys;
    cs_key *to = round->to.keys;
    size_t under = 0;
    size_t over = round->count - 1;
    size_t within = 0;
    for (size_t at = 0, count = round->count; at < count; at += BUCKET_BLOCK) {
        size_t size = cs_min(BUCKET_BLOCK, count - at);
        state->kernels->bucket(state->arithmetic.kind, &round->map, from + at, size, buckets);
        for (size_t i = 0; i < size; i++) {
            uint64_t bucket = buckets[i];
            to[under] = to[over] = from[within] = from[at + i];
            under += bucket < middle;
            over -= bucket > middle;
            within += bucket == middle;
        }
    }
    counts[0] = under;
    counts[1] = within;
    counts[2] = round->count - under - within;
}
