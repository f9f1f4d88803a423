#include "engine/leaf.h"

#include "base/validate.h"
#include "engine/run_lengths.h"

enum {
    /* Sorting so few keys costs next to nothing beside reading the array. */
    FEWEST_KEYS = 16,
    /* An array this long would come from memory twice, so its first reading also filters it, for a
     * share of its keys that is small enough not to slow that reading. */
    LONG_ARRAY = 65536,
    LONG_ARRAY_SHARE = 512,
    /* A bound is the key of this rank in a sample. A higher rank is more exact, and slower. */
    SAMPLE_RANK = 64,
    /* A first reading checks a block and then filters it, while it is in the first cache. */
    BLOCK = 2048
};

/* One pass over an array, for the next keys of its leaf. */
typedef struct pass {
    cs_tree *tree;
    const cs_key *values;
    size_t length;
    size_t kept;      /* how many of the leaf's values come before those of this pass */
    size_t wanted;    /* about how many it should add to those */
    cs_key least;     /* of the keys that it takes */
    cs_key *greatest; /* of the array; a first pass finds it */
    bool is_first;
    cs_tagged out;
    size_t count;       /* of the keys written to `out` */
    bool has_whole_tie; /* no value that was left out equals the last of them */
} pass;

static pass start_pass(cs_tree *tree, const cs_node *leaf) {
    const cartsum_array *array = &tree->problem->arrays[leaf->begin];
    return (pass){tree, array->values, array->length, .least = cs_best_key(tree->arithmetic),
                  .greatest = &tree->greatest_keys[leaf->begin]};
}

static bool fail(const cs_tree *tree) {
    cs_fail_values(tree->context, tree->problem);
    return false;
}

static cs_sorter *sorter_of(cs_tree *tree) { return &tree->walker.search.sorter.key_sorter; }

/* Sorts the keys that have been read into the sorter's space, unless they can't be the array's. */
static bool sort_checked(pass *job, size_t count) {
    cs_tree *tree = job->tree;
    cs_arithmetic keys = {tree->arithmetic.kind, false};
    cs_extremes range = tree->kernels->scan(keys, sorter_of(tree)->keys.data, count);
    if (range.has_nan || cs_less(keys, range.least, job->least) ||
        cs_less(keys, *job->greatest, range.greatest))
        return fail(tree);
    cs_sort_between(sorter_of(tree), keys, range.least, range.greatest, count, job->out);
    job->count = count;
    return true;
}

/* Finds room for the pass's keys: in the leaf's list, or on their way to becoming runs. */
static bool reserve_out(pass *job, cs_node *leaf, size_t count) {
    cs_tree *tree = job->tree;
    if (tree->kind == CS_RUN_LENGTH_TREE) {
        if (!cs_buffer_reserve(tree->context, &tree->band, count * sizeof(cs_key))) return false;
        job->out = (cs_tagged){tree->band.data, NULL};
        return true;
    }
    if (!cs_node_reserve(tree, leaf, job->kept + count)) return false;
    job->out = cs_tagged_at(leaf->sums.items, job->kept);
    return true;
}

/* ---- Filtering ---- */

/* The median of the minima of 2n groups has at least n keys under it, and about 1.4 n. With a
 * stride it is an estimate from a sample. */
static bool choose_bound(const pass *job, size_t stride, cs_key *bound) {
    cs_tree *tree = job->tree;
    size_t total = job->kept + job->wanted;
    size_t rank =
        (cs_max(total - total / 4, job->kept + job->wanted / 4 + 1) + stride - 1) / stride;
    *bound = cs_worst_key(tree->arithmetic);
    if (2 * rank * stride >= job->length) return true;
    cs_tagged space = cs_sort_space(tree->context, sorter_of(tree), 2 * rank, false);
    if (!space.keys || !cs_buffer_reserve(tree->context, &tree->band, 2 * rank * sizeof(cs_key)))
        return false;
    cs_key *minima = tree->band.data;
    tree->kernels->group_minima(tree->arithmetic, job->values, job->length, stride, space.keys,
                                2 * rank);
    cs_sort_out(sorter_of(tree), tree->arithmetic, 2 * rank, (cs_tagged){minima, NULL});
    *bound = minima[rank - 1];
    return true;
}

/* Ties or a misleading sample filled the sieve: keep the wanted keys, and admit only better ones.
 */
static bool tighten(pass *job, cs_sieve *sieve) {
    if (!sort_checked(job, sieve->count)) return false;
    job->has_whole_tie = false;
    sieve->count = job->wanted;
    cs_copy_tagged(job->out, sieve->count, sieve->kept);
    cs_key last = job->out.keys[sieve->count - 1];
    if (cs_equal(last, job->least)) {
        sieve->position = job->length;
    } else {
        sieve->bound = cs_key_before(job->tree->arithmetic, last);
    }
    return true;
}

static bool note_greatest(const pass *job, size_t begin, size_t end) {
    cs_arithmetic arithmetic = job->tree->arithmetic;
    cs_extremes block = job->tree->kernels->scan(arithmetic, job->values + begin, end - begin);
    if (cs_less(arithmetic, *job->greatest, block.greatest)) *job->greatest = block.greatest;
    return !block.has_nan || fail(job->tree);
}

static bool filter(pass *job, cs_node *leaf, size_t stride) {
    cs_tree *tree = job->tree;
    size_t most = cs_min(2 * job->wanted + job->kept / 4, job->length - job->kept);
    cs_sieve sieve = {.least = job->least, .capacity = most + 2 * CS_SIEVE_STEP};
    if (!choose_bound(job, stride, &sieve.bound) || !reserve_out(job, leaf, sieve.capacity))
        return false;
    sieve.kept = cs_sort_space(tree->context, sorter_of(tree), sieve.capacity, job->out.tags);
    if (!sieve.kept.keys) return false;
    job->has_whole_tie = true;
    for (size_t begin = 0; begin < job->length; begin += BLOCK) {
        size_t end = cs_min(job->length, begin + BLOCK);
        if (job->is_first && !note_greatest(job, begin, end)) return false;
        while (sieve.position < end) {
            tree->kernels->filter(tree->arithmetic, job->values, end, &sieve);
            if (sieve.position < end && !tighten(job, &sieve)) return false;
        }
        if (!cs_tick(tree->context, (end - begin) / 8)) return false;
    }
    return sort_checked(job, sieve.count) && cs_tick(tree->context, sieve.count);
}

/* Finds more than `repeated` keys, which is how many the pass reads for a second time. */
static bool filter_past(pass *job, cs_node *leaf, size_t repeated) {
    size_t total = job->kept + job->wanted;
    /* An odd stride is the less likely to fall in step with a pattern in the data. */
    size_t stride = total < 8 * SAMPLE_RANK ? 1 : total / SAMPLE_RANK | 1;
    if (!filter(job, leaf, stride) || (job->count <= repeated && !filter(job, leaf, 1)))
        return false;
    return (job->count > repeated && job->kept + job->count <= job->length) || fail(job->tree);
}

/* ---- Starting ---- */

static bool find_positions(const pass *job, cs_node *leaf) {
    uint64_t *positions = leaf->sums.items.tags;
    for (uint32_t rank = 0; rank < leaf->sums.count; rank++) {
        size_t at = rank == 1 && cs_equal(leaf->first[0], leaf->first[1]) ? positions[0] + 1 : 0;
        while (at < job->length &&
               !cs_equal(cs_to_key(job->tree->arithmetic, job->values[at]), leaf->first[rank]))
            at++;
        if (at == job->length) return fail(job->tree);
        positions[rank] = at;
    }
    return true;
}

static bool start_short(const pass *job, cs_node *leaf) {
    cs_tree *tree = job->tree;
    cs_extremes range = tree->kernels->scan(tree->arithmetic, job->values, job->length);
    *job->greatest = range.greatest;
    leaf->first[0] = range.least;
    leaf->first[1] = range.second;
    leaf->sums.count = job->length == 1 ? 1 : 2;
    leaf->complete = job->length <= 2;
    if (range.has_nan) return fail(tree);
    return (!leaf->sums.items.tags || find_positions(job, leaf)) &&
           cs_tick(tree->context, 8 + job->length / 8);
}

static bool start_long(pass *job, cs_node *leaf) {
    job->is_first = true;
    job->wanted = job->length / LONG_ARRAY_SHARE;
    *job->greatest = cs_best_key(job->tree->arithmetic);
    if (!filter_past(job, leaf, 2)) return false;
    leaf->sums.count = (uint32_t)job->count;
    leaf->has_whole_tie = job->has_whole_tie;
    return true;
}

bool cs_leaf_start(cs_tree *tree, cs_node *leaf) {
    pass job = start_pass(tree, leaf);
    bool is_long = job.length >= LONG_ARRAY && tree->kind != CS_RUN_LENGTH_TREE;
    if (!(is_long ? start_long(&job, leaf) : start_short(&job, leaf))) return false;
    cs_key lowest = tree->arithmetic.largest ? *job.greatest : leaf->sums.items.keys[0];
    return tree->arithmetic.kind != CS_REAL_PRODUCT ||
           cs_to_value(tree->arithmetic, lowest).real >= 0 || fail(tree);
}

/* ---- Growing ---- */

static size_t values_before(const cs_tree *tree, const cs_node *leaf, size_t rank) {
    return tree->kind == CS_RUN_LENGTH_TREE ? leaf->weights[rank] : rank;
}

/* How many of the leaf's values are under its last one. */
static size_t values_before_last_tie(const cs_tree *tree, const cs_node *leaf) {
    size_t rank = leaf->sums.count - 1;
    while (rank > 0 && cs_equal(leaf->sums.items.keys[rank - 1], cs_last_key(leaf))) rank--;
    return values_before(tree, leaf, rank);
}

/* Adds what a pass found to the leaf, but for the first keys, which it has already. */
static bool take_keys(const pass *job, cs_node *leaf, size_t repeated) {
    leaf->has_whole_tie = job->has_whole_tie;
    leaf->complete = job->kept + job->count == job->length;
    if (job->tree->kind == CS_RUN_LENGTH_TREE)
        return cs_append_runs(job->tree, leaf, cs_tagged_at(job->out, repeated),
                              job->count - repeated);
    leaf->sums.count = (uint32_t)(job->kept + job->count);
    return true;
}

/* A leaf that has only its first two keys, and wants most of the rest, needs no filter. */
static bool load_all(pass *job, cs_node *leaf) {
    cs_tree *tree = job->tree;
    if (!reserve_out(job, leaf, job->length)) return false;
    cs_tagged space = cs_sort_space(tree->context, sorter_of(tree), job->length, job->out.tags);
    if (!space.keys) return false;
    tree->kernels->convert(tree->arithmetic, job->values, job->length, space.keys);
    for (size_t i = 0; space.tags && i < job->length; i++) space.tags[i] = i;
    if (!sort_checked(job, job->length)) return false;
    if (!cs_equal(job->out.keys[0], leaf->first[0]) || !cs_equal(job->out.keys[1], leaf->first[1]))
        return fail(tree);
    return take_keys(job, leaf, 2) && cs_tick(tree->context, job->length);
}

static bool starts_with_tie(const pass *job, size_t length) {
    return job->out.keys && cs_equal(job->out.keys[length - 1], job->least);
}

/* Brings the leaf to about `total` values. Where an earlier pass stopped inside a tie, this one
 * reads that tie from its start. */
static bool load_more(cs_tree *tree, cs_node *leaf, size_t total) {
    pass job = start_pass(tree, leaf);
    size_t held = values_before(tree, leaf, leaf->sums.count);
    if (held == 2 && 2 * total >= job.length) return load_all(&job, leaf);
    cs_key last = cs_last_key(leaf);
    if (leaf->has_whole_tie && cs_equal(last, *job.greatest)) return fail(tree);
    job.kept = leaf->has_whole_tie ? held : values_before_last_tie(tree, leaf);
    job.least = leaf->has_whole_tie ? cs_key_after(tree->arithmetic, last) : last;
    job.wanted = cs_min(total, job.length) - job.kept;
    size_t repeated = held - job.kept;
    if (!filter_past(&job, leaf, repeated)) return false;
    if (repeated > 0 && !starts_with_tie(&job, repeated)) return fail(tree);
    return take_keys(&job, leaf, repeated);
}

/* A run needs only its length, so the rest of a tie is counted instead of being listed. */
static bool count_rest_of_tie(cs_tree *tree, cs_node *leaf) {
    pass job = start_pass(tree, leaf);
    cs_key last = cs_last_key(leaf);
    size_t held = leaf->weights[leaf->sums.count];
    size_t total = values_before_last_tie(tree, leaf) +
                   tree->kernels->count_key(tree->arithmetic, job.values, job.length, last);
    if (total < held || total > job.length) return fail(tree);
    uint64_t rest = total - held;
    leaf->has_whole_tie = true;
    leaf->complete = total == job.length;
    return cs_append_runs(tree, leaf, (cs_tagged){&last, &rest}, rest > 0) &&
           cs_tick(tree->context, job.length / 8);
}

/* How many values the leaf should hold after its next pass. */
static size_t choose_total(const cs_tree *tree, const cs_node *leaf, cs_demand demand) {
    size_t length = tree->problem->arrays[leaf->begin].length;
    size_t held = values_before(tree, leaf, leaf->sums.count);
    /* Each pass reads the whole array, which is worth sorting some more of it. */
    size_t total = held + cs_min(held, cs_max(length / 16, held / 2));
    total = cs_max(cs_max(total, length / 64), FEWEST_KEYS);
    /* Expect keys to go on as densely as they began, up to the demand's limit. */
    cs_key least = leaf->sums.items.keys[0];
    double ratio = cs_distance(tree->arithmetic, least, demand.limit) /
                   cs_distance(tree->arithmetic, least, cs_last_key(leaf));
    double expected = fmin(ratio * leaf->sums.count, (double)demand.most);
    return cs_max(cs_max(total, demand.least + demand.least / 3), (size_t)fmin(expected, 0x1p32));
}

bool cs_leaf_grow(cs_tree *tree, cs_node *leaf, cs_demand demand) {
    while (!cs_is_met(tree, leaf, demand)) {
        bool in_tie = tree->kind == CS_RUN_LENGTH_TREE && !leaf->has_whole_tie &&
                      (leaf->sums.count > 2 || cs_equal(leaf->first[0], leaf->first[1]));
        if (!(in_tie ? count_rest_of_tie(tree, leaf)
                     : load_more(tree, leaf, choose_total(tree, leaf, demand))))
            return false;
    }
    return true;
}
