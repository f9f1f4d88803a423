/* A distribution sort. Keys in a band are near uniform, so scattering n of them into n / 2 buckets
 * leaves each within a few places of its own, and vector passes finish without branching. More keys
 * than the cache holds are first scattered into coarse buckets. A large bucket is scattered again
 * by ordinal, which takes at least four of the 64 bits off its range, so the rounds are bounded.
 * Keys that come as a few sorted runs, or are unevenly spread, are merged instead. */
#include "staircase/sort.h"

#include "staircase/columns.h"
#include "staircase/merge.h"
#include "staircase/repeats.h"
#include "staircase/tuning.h"

typedef struct sort_job {
    cs_sort_state state;
    cs_sorter *sorter;
    size_t max_even_keys; /* this many keys are likely to be evenly spread, at this depth */
    bool is_first;        /* no round has scattered these keys */
    int splits;           /* how many cluster splits led to these keys */
} sort_job;

static void sort_keys(const sort_job *job, cs_tagged from, size_t count, cs_key least,
                      cs_key greatest, cs_tagged to);

/* A sorting network costs more per key as the count rises, but less with wider vectors. */
static bool is_few(const cs_kernels *kernels, cs_tagged items, size_t count) {
    return !items.tags && count <= (size_t)CS_NETWORK_KEYS / CS_PADDING / CS_PADDING *
                                       kernels->lanes * kernels->lanes;
}

/* False if the keys are not few. */
static bool sort_few(const cs_kernels *kernels, cs_kind kind, cs_key *from, size_t count,
                     cs_tagged to) {
    if (!is_few(kernels, to, count)) return false;
    kernels->sort_few(kind, from, count, to.keys);
    return true;
}

/* A round needs the range of its keys. The range also shows when all are equal, so need no sort. */
static bool needs_range(const cs_kernels *kernels, cs_tagged items, size_t count) {
    return count > 1 && (cs_equal(items.keys[0], items.keys[count - 1]) ||
                         (count > CS_SHORT_SORT && !is_few(kernels, items, count)));
}

static void sort_in_place(const sort_job *job, cs_tagged items, size_t count, cs_tagged spare) {
    if (count < 2) return;
    const cs_kernels *kernels = job->state.kernels;
    cs_arithmetic arithmetic = job->state.arithmetic;
    cs_extremes range = {0};
    if (needs_range(kernels, items, count)) {
        range = kernels->scan(arithmetic, items.keys, count);
        if (cs_equal(range.least, range.greatest)) return;
    }
    if (sort_few(kernels, arithmetic.kind, items.keys, count, items)) return;
    cs_copy_tagged(items, count, spare);
    if (count <= CS_SHORT_SORT) {
        kernels->sort_short(arithmetic.kind, spare, count, items);
    } else {
        sort_keys(job, spare, count, range.least, range.greatest, items);
    }
}

/* ---- Keys that are not evenly spread ---- */

/* False if too few keys repeat. */
static bool sort_repeats(const sort_job *job, const cs_sort_round *round) {
    cs_key *keys = round->from.keys;
    size_t distinct = cs_count_repeats(keys, round->count, round->to.keys);
    job->sorter->had_repeats = distinct > 0;
    if (distinct == 0) return false;
    cs_tagged counted = {keys, (uint64_t *)keys + distinct};
    sort_in_place(job, counted, distinct, cs_tagged_at(counted, 2 * distinct));
    cs_write_repeats(counted, round->count, round->to.keys);
    return true;
}

static void sort_around_bucket(const sort_job *job, const cs_sort_round *round, uint64_t bucket) {
    size_t counts[3];
    cs_split_at_bucket(&job->state, round, bucket, counts);
    sort_job part = *job;
    part.splits++;
    cs_tagged from = round->from;
    cs_tagged to = round->to;
    const cs_sort_state *state = &job->state;
    cs_tagged cluster = cs_tagged_at(to, counts[0]);
    if (!sort_few(state->kernels, state->arithmetic.kind, from.keys, counts[1], cluster)) {
        cs_extremes range = state->kernels->scan(state->arithmetic, from.keys, counts[1]);
        sort_keys(&part, from, counts[1], range.least, range.greatest, cluster);
    }
    sort_in_place(&part, to, counts[0], from);
    sort_in_place(&part, cs_tagged_at(to, counts[0] + counts[1]), counts[2], from);
}

/* Returns how many keys it sorted. Every bucket uses the front of `from`, which stays in cache. It
 * can't reach the bounds saved at the end, since each of those stands for keys outside it. */
static size_t sort_large_buckets(const sort_job *job, const cs_sort_round *round) {
    sort_job deeper = *job;
    deeper.is_first = false;
    if (!round->fine)
        deeper.max_even_keys = job->sorter->column_capacity; /* a bucket is a narrow range */
    size_t sorted = 0;
    for (size_t left = cs_save_large_buckets(&job->state, round); left > 0; left--) {
        uint64_t bounds = (uint64_t)round->from.keys[round->count - left].integer;
        size_t begin = bounds >> 32;
        size_t count = (uint32_t)bounds - begin;
        sort_in_place(&deeper, cs_tagged_at(round->to, begin), count, round->from);
        sorted += count;
    }
    return sorted;
}

/* ---- Rounds ---- */

static bool is_expected_even(const sort_job *job, const cs_sort_round *round) {
    return round->count > CS_FEW_KEYS && round->count <= job->max_even_keys;
}

/* False if the keys are not evenly spread, or not expected to be. */
static bool sort_even(const sort_job *job, const cs_sort_round *round, cs_key least,
                      cs_key greatest) {
    cs_sorter *sorter = job->sorter;
    if (!is_expected_even(job, round)) return false;
    if (sorter->column_backoff > 0) {
        sorter->column_backoff--;
        return false;
    }
    if (cs_sort_by_columns(&job->state, round, least, greatest, sorter->columns.data)) return true;
    sorter->column_backoff = COLUMN_BACKOFF;
    return false;
}

static void sort_fine(const sort_job *job, cs_sort_round *round, bool may_count) {
    const cs_sort_state *state = &job->state;
    size_t keys_per_bucket = cs_count_buckets(state, round);
    if (may_count && keys_per_bucket >= REPEAT_THRESHOLD && sort_repeats(job, round)) return;
    if (keys_per_bucket >= LOW_BUCKET_THRESHOLD / 2) round->large_threshold = LOW_BUCKET_THRESHOLD;
    size_t left =
        round->count - (cs_scatter_fine(state, round) ? sort_large_buckets(job, round) : 0);
    state->kernels->settle(state->arithmetic.kind, round->to, round->count,
                           left > round->count / 8 ? EXCHANGE_PASSES : 0);
}

/* What a sample predicts about a round. */
typedef struct sample_report {
    cs_sample sample;
    bool may_repeat, likely_repeats;
} sample_report;

static sample_report sample_round(const sort_job *job, const cs_sort_round *round) {
    bool may_count = job->is_first && round->fine && !round->to.tags;
    bool use_large_sample =
        may_count && round->count >= MIN_KEYS_FOR_LARGE_SAMPLE && round->count > job->max_even_keys;
    cs_sample sample = {0};
    if (!round->to.tags && round->count >= MIN_KEYS_TO_SAMPLE)
        sample = cs_sample_keys(&job->state, round, use_large_sample ? LARGE_SAMPLE : SMALL_SAMPLE);
    may_count &= sample.copies > 0 || !use_large_sample;
    return (sample_report){sample, may_count,
                           may_count &&
                               (sample.copies >= LOW_BUCKET_THRESHOLD || job->sorter->had_repeats)};
}

/* Uneven keys would make large buckets. Merging is then faster with wide vectors, unless the keys
 * repeat enough to be counted. */
static bool is_worth_merging(const sort_job *job, const cs_sort_round *round, cs_sample sample) {
    return job->is_first && job->state.kernels->lanes > 2 &&
           (sample.has_cluster || (is_expected_even(job, round) && sample.copies == 0));
}

/* Tries the methods that need a fine round with no tags. False if none suits the keys. */
static bool sort_untagged(const sort_job *job, const cs_sort_round *round, cs_sample sample,
                          cs_key least, cs_key greatest) {
    if (!cs_has_few_runs(&job->state, round)) {
        if (!sample.has_cluster && sort_even(job, round, least, greatest)) return true;
        if (!is_worth_merging(job, round, sample)) return false;
    }
    cs_merge_sort(&job->state, round);
    return true;
}

/* Sorts `from` into `to` by key alone, and overwrites `from`. */
static void sort_keys(const sort_job *job, cs_tagged from, size_t count, cs_key least,
                      cs_key greatest, cs_tagged to) {
    if (cs_equal(least, greatest)) {
        cs_copy_tagged(from, count, to);
        return;
    }
    cs_sort_round round = {from, to, .count = count};
    cs_plan_round(&job->state, least, greatest, job->is_first, &round);
    sample_report report = sample_round(job, &round);
    if (report.likely_repeats && sort_repeats(job, &round)) return;
    if (round.fine && !to.tags && sort_untagged(job, &round, report.sample, least, greatest))
        return;
    if (report.sample.has_cluster && job->splits < MAX_SPLITS) {
        sort_around_bucket(job, &round, report.sample.cluster);
    } else if (!round.fine) {
        cs_scatter_coarse(&job->state, &round);
        sort_large_buckets(job, &round);
        job->state.kernels->settle(job->state.arithmetic.kind, to, count, 0);
    } else {
        sort_fine(job, &round, report.may_repeat && !report.likely_repeats);
    }
}

/* ---- Tags ---- */

static bool is_ascending(const uint64_t *tags, size_t count) {
    size_t at = 1;
    while (at < count && tags[at - 1] < tags[at]) at++;
    return at == count;
}

static void sort_ties(const sort_job *job, cs_tagged items, size_t count, cs_key *spare) {
    sort_job by_tag = *job;
    by_tag.state.arithmetic.kind = CS_INTEGER_SUM;
    by_tag.is_first = false;
    size_t end = 0;
    for (size_t begin; (begin = job->state.kernels->find_tie(items.keys, end, count)) < count;) {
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
    cs_arithmetic arithmetic = job->state.arithmetic;
    int64_t base = cs_ordinal(arithmetic, least);
    uint64_t range = (uint64_t)cs_ordinal(arithmetic, greatest) - (uint64_t)base;
    if (!to.tags || count > CS_ONE_ROUND_SORT || range == 0 || range >> RANGE_BITS != 0)
        return false;
    for (size_t i = 0; i < count; i++)
        from.keys[i].integer =
            (cs_ordinal(arithmetic, from.keys[i]) - base) << PLACE_BITS | (int64_t)i;
    sort_job packed = *job;
    packed.state.arithmetic.kind = CS_REAL_SUM;
    packed.is_first = false;
    cs_key top = {.integer = (int64_t)(range << PLACE_BITS | count)};
    sort_keys(&packed, (cs_tagged){from.keys, NULL}, count, (cs_key){0}, top,
              (cs_tagged){to.keys, NULL});
    for (size_t i = 0; i < count; i++) {
        int64_t word = to.keys[i].integer;
        to.tags[i] = from.tags[(uint16_t)word];
        to.keys[i] = cs_from_ordinal(arithmetic, base + (word >> PLACE_BITS));
    }
    return true;
}

/* ---- Whole sorts ---- */

static sort_job first_job(const cs_kernels *kernels, cs_sorter *sorter, cs_kind kind) {
    cs_sort_state state = {kernels, {kind, false}, sorter->counts.data, sorter->placements.data};
    return (sort_job){state, sorter, sorter->max_even_keys, true, 0};
}

/* Sorts the sorter's space, with ties in any order. */
static void sort_by_key(const sort_job *job, cs_key least, cs_key greatest, size_t count,
                        cs_tagged out) {
    cs_tagged from = {job->sorter->keys.data, out.tags ? job->sorter->tags.data : NULL};
    if (count <= CS_SHORT_SORT) {
        job->state.kernels->sort_short(job->state.arithmetic.kind, from, count, out);
    } else if (!sort_packed(job, from, count, least, greatest, out)) {
        sort_keys(job, from, count, least, greatest, out);
    }
}

void cs_sort_between(cs_sorter *sorter, cs_arithmetic arithmetic, cs_key least, cs_key greatest,
                     size_t count, cs_tagged out) {
    const cs_kernels *kernels = cs_best_kernels();
    if (sort_few(kernels, arithmetic.kind, sorter->keys.data, count, out)) return;
    sort_job job = first_job(kernels, sorter, arithmetic.kind);
    sort_by_key(&job, least, greatest, count, out);
    if (out.tags) sort_ties(&job, out, count, sorter->keys.data);
}

size_t cs_sort_weighted(cs_sorter *sorter, cs_arithmetic arithmetic, cs_key least, cs_key greatest,
                        size_t count, cs_tagged out) {
    size_t distinct = count > CS_SHORT_SORT
                          ? cs_merge_repeats(sorter->keys.data, sorter->tags.data, count, out.keys)
                          : 0;
    if (distinct > 0) count = distinct;
    sort_job job = first_job(cs_best_kernels(), sorter, arithmetic.kind);
    sort_by_key(&job, least, greatest, count, out);
    return count;
}

void cs_sort_out(cs_sorter *sorter, cs_arithmetic arithmetic, size_t count, cs_tagged out) {
    const cs_kernels *kernels = cs_best_kernels();
    const cs_key *keys = sorter->keys.data;
    cs_extremes range = {0}; /* a network needs none */
    if (needs_range(kernels, (cs_tagged){sorter->keys.data, out.tags}, count)) {
        range = kernels->scan((cs_arithmetic){arithmetic.kind, false}, keys, count);
        if (!out.tags && cs_equal(range.least, range.greatest)) {
            kernels->fill(range.least, count, out.keys);
            return;
        }
    }
    cs_sort_between(sorter, arithmetic, range.least, range.greatest, count, out);
}

/* With two lanes, columns are slower than a counted round. */
static bool reserve_columns(cs_context *context, cs_sorter *sorter, size_t count) {
    if (count <= cs_max(CS_FEW_KEYS, sorter->column_capacity) || cs_best_kernels()->lanes <= 2)
        return true;
    sorter->column_capacity = 0;
    if (!cs_buffer_reserve(context, &sorter->columns,
                           cs_column_scratch_keys(count) * sizeof(cs_key)))
        return false;
    sorter->column_capacity = count;
    return true;
}

bool cs_sorter_reserve(cs_context *context, cs_sorter *sorter, size_t count, bool tagged) {
    count = cs_max(count, 3 * CS_VALUE_BLOCK); /* small sorts share one reservation */
    size_t bytes = (count + CS_PADDING) * sizeof(cs_key);
    size_t fine = cs_min(count, CS_ONE_ROUND_SORT) + 4;
    sorter->capacity[0] = sorter->capacity[1] = 0;
    if (!cs_buffer_reserve(context, &sorter->keys, bytes) ||
        !cs_buffer_reserve(context, &sorter->tags, tagged ? bytes : 0) ||
        !cs_buffer_reserve(context, &sorter->counts, fine * sizeof(uint16_t)) ||
        !cs_buffer_reserve(context, &sorter->placements, fine * sizeof(cs_placement)) ||
        (count > CS_ONE_ROUND_SORT && !reserve_columns(context, sorter, CS_ONE_ROUND_SORT / 4)))
        return false;
    sorter->capacity[0] = sorter->capacity[tagged] = count + 1;
    return true;
}

bool cs_expect_even_keys(cs_context *context, cs_sorter *sorter, size_t count) {
    if (!reserve_columns(context, sorter, cs_min(count, CS_ONE_ROUND_SORT))) return false;
    sorter->max_even_keys = cs_min(count, sorter->column_capacity);
    return true;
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
