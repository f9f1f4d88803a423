/* A distribution sort. Keys in a band are near uniform, so dealing n of them into n / 2 buckets
 * leaves each within a few places of its own, and vector passes finish without branching. More keys
 * than the cache holds are first dealt into coarse buckets. A crowded bucket is dealt again by
 * ordinal, which takes at least five of the 64 bits off its range, so no input costs more than 14
 * rounds. */
#include "staircase/sort.h"

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "fine_starts adds four counts a word");

enum {
    /* Smaller coarse buckets finish in a nearer cache, but dealing into more of them at once misses
     * the cache more often. */
    COARSE_BUCKET_KEYS = 2048,
    MOST_COARSE_BUCKETS = 2048,
    /* Bucket numbers are worked out for so many keys at a time, and stay in the first cache. */
    BLOCK = 256,
    /* Each pass costs a little for every key, and spares buckets of that size an insertion sort. */
    EXCHANGE_PASSES = 6
};

/* A fine bucket in the high half, and how many keys came to it earlier in the low half. */
typedef uint32_t ticket;

static inline ticket take_ticket(uint16_t *counts, uint64_t bucket) {
    return (ticket)bucket << 16 | counts[bucket]++;
}

typedef struct sort_job {
    const cs_kernels *kernels;
    cs_arithmetic arithmetic; /* smallest first: these are keys */
    void *counts;
    ticket *tickets;
} sort_job;

/* One round of dealing. */
typedef struct deal {
    cs_tagged from, to;
    size_t count;
    cs_buckets map;
    size_t bucket_count;
} deal;

static cs_buckets map_buckets(cs_arithmetic arithmetic, cs_key least, cs_key greatest,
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

/* Counts the fine buckets, and notes each key's bucket and its number in there. */
static void take_tickets(const sort_job *job, const deal *round) {
    uint64_t buckets[BLOCK + CS_PADDING];
    uint16_t *counts = job->counts;
    for (size_t at = 0; at < round->count; at += BLOCK) {
        size_t size = cs_min(BLOCK, round->count - at);
        job->kernels->bucket(job->arithmetic.kind, &round->map, round->from.keys + at, size,
                             buckets);
        ticket *tickets = job->tickets + at;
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

/* Turns 16-bit counts into starts, and tells whether any bucket is crowded. */
static bool fine_starts(uint64_t *words, size_t word_count) {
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
    return (seen & ~((CS_SHORT_SORT - 1) * each)) != 0;
}

/* Stores wait their turn to miss the cache; prefetches don't. */
static void redeem_tickets(const sort_job *job, const cs_key *from, size_t count, cs_key *to) {
    const uint16_t *starts = job->counts;
    const ticket *tickets = job->tickets;
#pragma GCC unroll 4
    for (size_t i = 0; i < count; i++) {
        cs_key *place = to + starts[tickets[i] >> 16] + (uint16_t)tickets[i];
        __builtin_prefetch(place, 1);
        *place = from[i];
    }
}

/* Leaves each bucket's start in the counts, and tells whether any is crowded. */
static bool deal_fine(const sort_job *job, const deal *round) {
    memset(job->counts, 0, round->bucket_count * sizeof(uint16_t));
    take_tickets(job, round);
    bool crowded = fine_starts(job->counts, round->bucket_count / 4);
    redeem_tickets(job, round->from.keys, round->count, round->to.keys);
    if (round->to.tags)
        redeem_tickets(job, (cs_key *)round->from.tags, round->count, (cs_key *)round->to.tags);
    return crowded;
}

static void count_coarse(const sort_job *job, const deal *round) {
    uint64_t buckets[BLOCK + CS_PADDING];
    uint32_t *counts = memset(job->counts, 0, round->bucket_count * sizeof *counts);
    for (size_t at = 0; at < round->count; at += BLOCK) {
        size_t size = cs_min(BLOCK, round->count - at);
        job->kernels->bucket(job->arithmetic.kind, &round->map, round->from.keys + at, size,
                             buckets);
        for (size_t i = 0; i < size; i++) counts[buckets[i]]++;
    }
}

/* Leaves each bucket's end in the counts. */
static void deal_coarse(const sort_job *job, const deal *round) {
    uint64_t buckets[BLOCK + CS_PADDING];
    uint32_t *next = job->counts;
    count_coarse(job, round);
    for (uint32_t i = 0, before = 0; i < round->bucket_count; i++) {
        uint32_t count = next[i];
        next[i] = before;
        before += count;
    }
    cs_tagged to = round->to;
    for (size_t at = 0; at < round->count; at += BLOCK) {
        size_t size = cs_min(BLOCK, round->count - at);
        cs_tagged from = cs_tagged_at(round->from, at);
        job->kernels->bucket(job->arithmetic.kind, &round->map, from.keys, size, buckets);
        for (size_t i = 0; i < size; i++) {
            size_t place = next[buckets[i]]++;
            __builtin_prefetch(to.keys + place + CS_LINE_KEYS, 1, 2);
            to.keys[place] = from.keys[i];
            if (!to.tags) continue;
            __builtin_prefetch(to.tags + place + CS_LINE_KEYS, 1, 2);
            to.tags[place] = from.tags[i];
        }
    }
}

static size_t bucket_end(bool fine, const sort_job *job, const deal *round, size_t bucket) {
    if (bucket + 1 == round->bucket_count) return round->count;
    return fine ? ((uint16_t *)job->counts)[bucket + 1] : ((uint32_t *)job->counts)[bucket];
}

/* Deeper rounds reuse the counts, so the crowded buckets' bounds are parked in the spent input,
 * from its end. Returns how many there are. */
static size_t park_crowded(bool fine, const sort_job *job, const deal *round) {
    size_t parked = 0;
    uint64_t begin = 0;
    for (size_t i = 0; i < round->bucket_count; i++) {
        uint64_t end = bucket_end(fine, job, round, i);
        if (end - begin >= CS_SHORT_SORT)
            round->from.keys[round->count - ++parked].integer = (int64_t)(begin << 32 | end);
        begin = end;
    }
    return parked;
}

static void sort_in_place(const sort_job *job, cs_tagged items, size_t count, cs_tagged spare);

/* Sorts `from` into `to` by key alone, and spoils `from`. */
static void sort_keys(const sort_job *job, cs_tagged from, size_t count, cs_key least,
                      cs_key greatest, bool by_value, cs_tagged to) {
    if (cs_equal(least, greatest)) {
        cs_copy_tagged(from, count, to);
        return;
    }
    bool fine = count <= CS_ONE_ROUND_SORT;
    size_t bucket_count = fine ? (count / 2 + 3) / 4 * 4
                               : cs_min(count / COARSE_BUCKET_KEYS + 32, MOST_COARSE_BUCKETS);
    deal round = {from, to, count,
                  map_buckets(job->arithmetic, least, greatest, bucket_count, by_value),
                  bucket_count};
    if (!fine) deal_coarse(job, &round);
    bool crowded = !fine || deal_fine(job, &round);
    /* Every bucket uses the front of `from`, which stays in cache. A bucket can't reach the bounds
     * still parked there, since each of those stands for keys outside it. */
    for (size_t left = crowded ? park_crowded(fine, job, &round) : 0; left > 0; left--) {
        uint64_t bounds = (uint64_t)from.keys[count - left].integer;
        size_t begin = bounds >> 32;
        sort_in_place(job, cs_tagged_at(to, begin), (uint32_t)bounds - begin, from);
    }
    job->kernels->settle(job->arithmetic.kind, to, count, fine ? EXCHANGE_PASSES : 0);
}

static void sort_in_place(const sort_job *job, cs_tagged items, size_t count, cs_tagged spare) {
    cs_extremes range = job->kernels->scan(job->arithmetic, items.keys, count);
    if (cs_equal(range.least, range.greatest)) return;
    cs_copy_tagged(items, count, spare);
    if (count <= CS_SHORT_SORT) {
        job->kernels->sort_short(job->arithmetic.kind, spare, count, items);
    } else {
        sort_keys(job, spare, count, range.least, range.greatest, false, items);
    }
}

static bool is_ascending(const uint64_t *tags, size_t count) {
    size_t at = 1;
    while (at < count && tags[at - 1] < tags[at]) at++;
    return at == count;
}

static void sort_ties(const sort_job *job, cs_tagged items, size_t count, cs_key *spare) {
    sort_job by_tag = {job->kernels, {CS_INTEGER_SUM, false}, job->counts, job->tickets};
    size_t end = 0;
    for (size_t begin; (begin = job->kernels->find_tie(items.keys, end, count)) < count;) {
        for (end = begin + 2; end < count && cs_equal(items.keys[end], items.keys[begin]);) end++;
        if (is_ascending(items.tags + begin, end - begin)) continue;
        sort_in_place(&by_tag, (cs_tagged){(cs_key *)items.tags + begin, NULL}, end - begin,
                      (cs_tagged){spare, NULL});
    }
}

/* The keys of a narrow band leave bits to spare for their places, so the tags need not travel with
 * them. A packed word orders as the small positive double that it looks like. */
static bool sort_packed(const sort_job *job, cs_tagged from, size_t count, cs_key least,
                        cs_key greatest, cs_tagged to) {
    enum { PLACE_BITS = 16, RANGE_BITS = 46 }; /* together they stay under the exponent's top bit */
    cs_arithmetic arithmetic = job->arithmetic;
    int64_t base = cs_ordinal(arithmetic, least);
    uint64_t range = (uint64_t)cs_ordinal(arithmetic, greatest) - (uint64_t)base;
    if (!to.tags || count > CS_ONE_ROUND_SORT || range == 0 || range >> RANGE_BITS != 0)
        return false;
    for (size_t i = 0; i < count; i++)
        from.keys[i].integer =
            (cs_ordinal(arithmetic, from.keys[i]) - base) << PLACE_BITS | (int64_t)i;
    sort_job packed = *job;
    packed.arithmetic.kind = CS_REAL_SUM;
    cs_key top = {.integer = (int64_t)(range << PLACE_BITS | count)};
    sort_keys(&packed, (cs_tagged){from.keys, NULL}, count, (cs_key){0}, top, false,
              (cs_tagged){to.keys, NULL});
    for (size_t i = 0; i < count; i++) {
        int64_t word = to.keys[i].integer;
        to.tags[i] = from.tags[(uint16_t)word];
        to.keys[i] = cs_from_ordinal(arithmetic, base + (word >> PLACE_BITS));
    }
    return true;
}

void cs_sort_between(cs_sorter *sorter, cs_arithmetic arithmetic, cs_key least, cs_key greatest,
                     size_t count, cs_tagged out) {
    sort_job job = {
        cs_best_kernels(), {arithmetic.kind, false}, sorter->counts.data, sorter->tickets.data};
    cs_tagged from = {sorter->keys.data, out.tags ? sorter->tags.data : NULL};
    if (count <= CS_SHORT_SORT) {
        job.kernels->sort_short(arithmetic.kind, from, count, out);
    } else if (!sort_packed(&job, from, count, least, greatest, out)) {
        sort_keys(&job, from, count, least, greatest, true, out);
    }
    if (out.tags) sort_ties(&job, out, count, from.keys);
}

void cs_sort_out(cs_sorter *sorter, cs_arithmetic arithmetic, size_t count, cs_tagged out) {
    cs_extremes range = {0};
    if (count > CS_SHORT_SORT)
        range = cs_best_kernels()->scan((cs_arithmetic){arithmetic.kind, false}, sorter->keys.data,
                                        count);
    cs_sort_between(sorter, arithmetic, range.least, range.greatest, count, out);
}

cs_tagged cs_sort_space(cs_context *context, cs_sorter *sorter, size_t count, bool tagged) {
    size_t bytes = (count + CS_PADDING) * sizeof(cs_key);
    size_t fine = count > CS_SHORT_SORT ? cs_min(count, CS_ONE_ROUND_SORT) + 4 : 0;
    if (!cs_buffer_reserve(context, &sorter->keys, bytes) ||
        !cs_buffer_reserve(context, &sorter->tags, tagged ? bytes : 0) ||
        !cs_buffer_reserve(context, &sorter->counts, fine * sizeof(uint16_t)) ||
        !cs_buffer_reserve(context, &sorter->tickets, fine * sizeof(ticket))) {
        return (cs_tagged){NULL, NULL};
    }
    return (cs_tagged){sorter->keys.data, tagged ? sorter->tags.data : NULL};
}

bool cs_sort(cs_context *context, cs_sorter *sorter, cs_arithmetic arithmetic, cs_key *keys,
             uint64_t *tags, size_t count) {
    if (count < 2) return true;
    cs_tagged space = cs_sort_space(context, sorter, count, tags);
    if (!space.keys) return false;
    cs_copy_tagged((cs_tagged){keys, tags}, count, space);
    cs_sort_out(sorter, arithmetic, count, (cs_tagged){keys, tags});
    return true;
}
