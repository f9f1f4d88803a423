#include "staircase/deal.h"

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "fine_starts adds four counts a word");

enum {
    /* Smaller coarse buckets finish in a nearer cache, but dealing into more of them at once misses
     * the cache more often. */
    COARSE_BUCKET_KEYS = 2048,
    MOST_COARSE_BUCKETS = 2048,
    /* Bucket numbers are worked out for so many keys at a time, and stay in the first cache. */
    BLOCK = 256,
    /* Buckets come in groups of so many, whose 16-bit counts fill a word. */
    BUCKET_GROUP = 4,
    /* So many keys tell how crowded the buckets are. */
    SAMPLES = 32
};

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

void cs_plan_deal(const cs_dealer *dealer, cs_key least, cs_key greatest, bool by_value,
                  cs_deal *round) {
    round->fine = round->count <= CS_ONE_ROUND_SORT;
    size_t buckets = round->fine
                         ? round->count / 2
                         : cs_min(round->count / COARSE_BUCKET_KEYS + 32, MOST_COARSE_BUCKETS);
    round->bucket_count = (buckets + BUCKET_GROUP - 1) / BUCKET_GROUP * BUCKET_GROUP;
    round->map = cs_map_buckets(dealer->arithmetic, least, greatest, round->bucket_count, by_value);
    round->crowd = CS_SHORT_SORT / 2;
}

/* ---- Fine rounds ---- */

static inline cs_ticket take_ticket(uint16_t *counts, uint64_t bucket) {
    return (cs_ticket)bucket << 16 | counts[bucket]++;
}

/* Counts the fine buckets, and notes each key's bucket and its number in there. */
static void take_tickets(const cs_dealer *dealer, const cs_deal *round) {
    uint64_t buckets[BLOCK + CS_PADDING];
    uint16_t *counts = memset(dealer->counts, 0, round->bucket_count * sizeof *counts);
    for (size_t at = 0; at < round->count; at += BLOCK) {
        size_t size = cs_min(BLOCK, round->count - at);
        dealer->kernels->bucket(dealer->arithmetic.kind, &round->map, round->from.keys + at, size,
                                buckets);
        cs_ticket *tickets = dealer->tickets + at;
        size_t i = 0;
        for (; i + CS_LINE_KEYS <= size; i += CS_LINE_KEYS) {
            /* The output is often cold, and the order of the scatter hides it from the CPU. */
            __builtin_prefetch(round->to.keys + at + i, 1, 2);
            for (size_t j = i; j < i + CS_LINE_KEYS; j++)
                tickets[j] = take_ticket(counts, buckets[j]);
        }
        for (; i < size; i++) tickets[i] = take_ticket(counts, buckets[i]);
    }
}

size_t cs_take_tickets(const cs_dealer *dealer, const cs_deal *round) {
    take_tickets(dealer, round);
    const uint16_t *counts = dealer->counts;
    size_t total = 0;
    for (size_t i = 0; i < SAMPLES; i++)
        total += counts[dealer->tickets[i * round->count / SAMPLES] >> 16];
    return total / SAMPLES - 1;
}

/* Turns 16-bit counts into starts, and tells whether any reaches `crowd`, a power of two. */
static bool fine_starts(uint64_t *words, size_t word_count, size_t crowd) {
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
    return (seen & ~((crowd - 1) * each)) != 0;
}

/* Stores wait their turn to miss the cache; prefetches don't. */
static void redeem_tickets(const cs_dealer *dealer, const cs_key *from, size_t count, cs_key *to) {
    const uint16_t *starts = dealer->counts;
    const cs_ticket *tickets = dealer->tickets;
#pragma GCC unroll 4
    for (size_t i = 0; i < count; i++) {
        cs_key *place = to + starts[tickets[i] >> 16] + (uint16_t)tickets[i];
        __builtin_prefetch(place, 1);
        *place = from[i];
    }
}

/* Leaves each bucket's start in the counts. */
bool cs_deal_fine(const cs_dealer *dealer, const cs_deal *round) {
    bool crowded = fine_starts(dealer->counts, round->bucket_count / BUCKET_GROUP, round->crowd);
    redeem_tickets(dealer, round->from.keys, round->count, round->to.keys);
    if (round->to.tags)
        redeem_tickets(dealer, (cs_key *)round->from.tags, round->count, (cs_key *)round->to.tags);
    return crowded;
}

/* ---- Coarse rounds ---- */

static void count_coarse(const cs_dealer *dealer, const cs_deal *round) {
    uint64_t buckets[BLOCK + CS_PADDING];
    uint32_t *counts = memset(dealer->counts, 0, round->bucket_count * sizeof *counts);
    for (size_t at = 0; at < round->count; at += BLOCK) {
        size_t size = cs_min(BLOCK, round->count - at);
        dealer->kernels->bucket(dealer->arithmetic.kind, &round->map, round->from.keys + at, size,
                                buckets);
        for (size_t i = 0; i < size; i++) counts[buckets[i]]++;
    }
}

/* Leaves each bucket's end in the counts. */
void cs_deal_coarse(const cs_dealer *dealer, const cs_deal *round) {
    uint64_t buckets[BLOCK + CS_PADDING];
    uint32_t *next = dealer->counts;
    count_coarse(dealer, round);
    for (uint32_t i = 0, before = 0; i < round->bucket_count; i++) {
        uint32_t count = next[i];
        next[i] = before;
        before += count;
    }
    cs_tagged to = round->to;
    for (size_t at = 0; at < round->count; at += BLOCK) {
        size_t size = cs_min(BLOCK, round->count - at);
        cs_tagged from = cs_tagged_at(round->from, at);
        dealer->kernels->bucket(dealer->arithmetic.kind, &round->map, from.keys, size, buckets);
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

/* ---- Crowded buckets ---- */

static size_t bucket_end(const cs_dealer *dealer, const cs_deal *round, size_t bucket) {
    if (bucket + 1 == round->bucket_count) return round->count;
    return round->fine ? ((uint16_t *)dealer->counts)[bucket + 1]
                       : ((uint32_t *)dealer->counts)[bucket];
}

size_t cs_park_crowded(const cs_dealer *dealer, const cs_deal *round) {
    size_t parked = 0;
    uint64_t begin = 0;
    for (size_t first = 0; first < round->bucket_count; first += BUCKET_GROUP) {
        uint64_t group_end = bucket_end(dealer, round, first + BUCKET_GROUP - 1);
        for (size_t i = first; group_end - begin >= round->crowd; i++) {
            uint64_t end = bucket_end(dealer, round, i);
            round->from.keys[round->count - 1 - parked].integer = (int64_t)(begin << 32 | end);
            parked += end - begin >= round->crowd;
            begin = end;
        }
        begin = group_end;
    }
    return parked;
}

cs_sample cs_sample_keys(const cs_dealer *dealer, const cs_deal *round, size_t size) {
    cs_key sample[CS_LARGE_SAMPLE];
    uint64_t buckets[CS_LARGE_SAMPLE];
    size_t step = round->count / size;
    sample[0] = round->from.keys[0];
    for (size_t i = 1; i < size; i++) sample[i] = round->from.keys[i * step];
    dealer->kernels->sort_few(dealer->arithmetic.kind, sample, size, sample);
    dealer->kernels->bucket(dealer->arithmetic.kind, &round->map, sample, size, buckets);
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
void cs_split_at_bucket(const cs_dealer *dealer, const cs_deal *round, uint64_t middle,
                        size_t counts[3]) {
    uint64_t buckets[BLOCK + CS_PADDING];
    cs_key *from = round->from.keys;
    cs_key *to = round->to.keys;
    size_t under = 0;
    size_t over = round->count - 1;
    size_t within = 0;
    for (size_t at = 0, count = round->count; at < count; at += BLOCK) {
        size_t size = cs_min(BLOCK, count - at);
        dealer->kernels->bucket(dealer->arithmetic.kind, &round->map, from + at, size, buckets);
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
