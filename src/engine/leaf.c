#include "engine/leaf.h"

#include <string.h>

#include "engine/tally.h"

enum {
    FEWEST_KEYS = 16,
    /* An array this long would come from memory twice, so its first reading also filters it. */
    LONG_ARRAY = 65536,
    LONG_ARRAY_SHARE = 512,
    SAMPLE_RANK = 64,
    BLOCK = 2048
};

/* One pass over an array for its `wanted` least keys or somewhat more. */
typedef struct load {
    cs_tree *tree;
    const cs_key *values;
    size_t length, wanted;
    cs_sums *into;
    cs_extremes *range; /* NULL, or also to be found */
} load;

static const cartsum_array *array_of(const cs_tree *tree, const cs_node *leaf) {
    return &tree->problem->arrays[leaf->begin];
}

/* The median of the minima of 2n groups has at least n keys under it, and about 1.4 n. With a
 * stride it is an estimate from a sample. */
static bool choose_bound(const load *job, size_t stride, cs_key *bound) {
    cs_tree *tree = job->tree;
    size_t rank = (job->wanted + stride - 1) / stride;
    cs_tagged space = cs_sort_space(tree->context, &tree->bands.sorter, 2 * rank, false);
    if (!space.keys) return false;
    tree->kernels->group_minima(tree->arithmetic, job->values, job->length, stride, space.keys,
                                2 * rank);
    /* The sums' own room serves as the output: they are about to be replaced. */
    cs_sort_out(&tree->bands.sorter, tree->arithmetic, 2 * rank,
                (cs_tagged){job->into->items.keys, NULL});
    *bound = job->into->items.keys[rank - 1];
    return true;
}

/* Ties or a misleading sample filled the sieve: keep the wanted keys, and admit only better ones.
 * False when there can be none. */
static bool tighten(const load *job, cs_sieve *sieve) {
    cs_arithmetic arithmetic = job->tree->arithmetic;
    cs_tagged sorted = {job->into->items.keys, sieve->kept.tags ? job->into->items.tags : NULL};
    cs_sort_out(&job->tree->bands.sorter, arithmetic, sieve->count, sorted);
    sieve->count = job->wanted;
    cs_copy_tagged(sorted, sieve->count, sieve->kept);
    cs_key last = sorted.keys[sieve->count - 1];
    if (cs_equal(last, cs_best_key(arithmetic))) return false;
    sieve->bound = cs_key_before(arithmetic, last);
    return true;
}

static bool widen_range(const load *job, size_t begin, size_t end) {
    cs_arithmetic arithmetic = job->tree->arithmetic;
    cs_extremes block = job->tree->kernels->scan(arithmetic, job->values + begin, end - begin);
    if (cs_less(arithmetic, block.least, job->range->least)) job->range->least = block.least;
    if (cs_less(arithmetic, job->range->greatest, block.greatest))
        job->range->greatest = block.greatest;
    job->range->has_nan = block.has_nan;
    return !block.has_nan;
}

static bool sift(const load *job, cs_sieve *sieve) {
    cs_tree *tree = job->tree;
    bool open = true;
    for (size_t begin = 0; begin < job->length; begin += BLOCK) {
        size_t end = cs_min(job->length, begin + BLOCK);
        if (job->range && !widen_range(job, begin, end)) break;
        while (open && sieve->position < end) {
            tree->kernels->filter(tree->arithmetic, job->values, end, sieve);
            if (sieve->position < end) open = tighten(job, sieve);
        }
        if (!cs_tick(tree->context, BLOCK / 8)) return false;
    }
    return true;
}

static bool load_least(const load *job, size_t stride) {
    cs_tree *tree = job->tree;
    bool tagged = tree->mode.traced;
    cs_sieve sieve = {.capacity = 2 * job->wanted + 2 * CS_SIEVE_STEP};
    if (!cs_sums_reserve(tree->context, job->into, sieve.capacity, tagged) ||
        !choose_bound(job, stride, &sieve.bound))
        return false;
    sieve.kept = cs_sort_space(tree->context, &tree->bands.sorter, sieve.capacity, tagged);
    if (!sieve.kept.keys || !sift(job, &sieve)) return false;
    cs_sort_out(&tree->bands.sorter, tree->arithmetic, sieve.count, job->into->items);
    job->into->count = (uint32_t)sieve.count;
    return true;
}

static bool load_all(const load *job) {
    cs_tree *tree = job->tree;
    if (!cs_sums_reserve(tree->context, job->into, job->length, tree->mode.traced)) return false;
    cs_tagged space =
        cs_sort_space(tree->context, &tree->bands.sorter, job->length, tree->mode.traced);
    if (!space.keys) return false;
    tree->kernels->turn(tree->arithmetic, job->values, job->length, space.keys);
    for (size_t i = 0; space.tags && i < job->length; i++) space.tags[i] = i;
    cs_sort_out(&tree->bands.sorter, tree->arithmetic, job->length, job->into->items);
    job->into->count = (uint32_t)job->length;
    return cs_tick(tree->context, job->length);
}

/* Replaces the leaf's keys with at least `least` of them, and about `wanted`. */
static bool load_leaf(cs_tree *tree, cs_node *leaf, size_t least, size_t wanted,
                      cs_extremes *range) {
    if (tree->mode.tallied && !cs_node_wake(tree, leaf)) return false;
    const cartsum_array *array = array_of(tree, leaf);
    load job = {tree,
                array->values,
                array->length,
                wanted,
                tree->mode.tallied ? &leaf->growth->untallied : &leaf->sums,
                range};
    if (2 * wanted >= job.length) {
        if (!load_all(&job)) return false;
    } else {
        /* An odd stride is the less likely to fall in step with a pattern in the data. */
        size_t stride = wanted < 8 * SAMPLE_RANK ? 1 : wanted / SAMPLE_RANK | 1;
        if (!load_least(&job, stride)) return false;
        if (range && range->has_nan) return true;
        if (job.into->count < least && !load_least(&job, 1)) return false;
    }
    leaf->complete = job.into->count == job.length;
    return !tree->mode.tallied || cs_tally_leaf(tree, leaf);
}

static void find_positions(const cs_tree *tree, cs_node *leaf) {
    const cs_key *values = array_of(tree, leaf)->values;
    uint64_t *positions = leaf->sums.items.tags;
    for (uint32_t rank = 0; rank < leaf->sums.count; rank++) {
        size_t at = rank == 1 && cs_equal(leaf->first[0], leaf->first[1]) ? positions[0] + 1 : 0;
        while (!cs_equal(cs_turn(tree->arithmetic, values[at]), leaf->first[rank])) at++;
        positions[rank] = at;
    }
}

bool cs_leaf_start(cs_tree *tree, cs_node *leaf, cs_extremes *range) {
    const cartsum_array *array = array_of(tree, leaf);
    if (array->length >= LONG_ARRAY && !tree->mode.tallied) {
        *range = (cs_extremes){.least = cs_worst_key(tree->arithmetic),
                               .greatest = cs_best_key(tree->arithmetic)};
        if (!load_leaf(tree, leaf, 2, array->length / LONG_ARRAY_SHARE, range)) return false;
        if (range->has_nan) leaf->sums = (cs_sums){.items.keys = leaf->first, .count = 1};
        return true;
    }
    *range = tree->kernels->scan(tree->arithmetic, array->values, array->length);
    leaf->first[0] = range->least;
    leaf->first[1] = range->second;
    leaf->sums.count = array->length == 1 ? 1 : 2;
    leaf->complete = array->length <= 2;
    if (tree->mode.traced && !range->has_nan) find_positions(tree, leaf);
    return cs_tick(tree->context, 8 + array->length / 8);
}

/* How many keys are within the demand's limit, if they go on as densely as they began. */
static double expected_count(const cs_tree *tree, const cs_node *leaf, cs_demand demand) {
    cs_key least = leaf->sums.items.keys[0];
    double ratio = cs_distance(tree->arithmetic, least, demand.limit) /
                   cs_distance(tree->arithmetic, least, cs_last_key(leaf));
    return fmin(ratio * leaf->sums.count, (double)demand.most);
}

bool cs_leaf_grow(cs_tree *tree, cs_node *leaf, cs_demand demand) {
    size_t length = array_of(tree, leaf)->length;
    while (!cs_is_met(tree, leaf, demand)) {
        size_t held = tree->mode.tallied ? leaf->weights[leaf->sums.count] : leaf->sums.count;
        size_t least = cs_max(demand.least, held + 1);
        /* Each pass reads the whole array, which is worth sorting some more of it. */
        size_t wanted = cs_max(held + cs_min(held, length / 16), length / 64);
        if (demand.most > wanted)
            wanted = cs_max(wanted, (size_t)expected_count(tree, leaf, demand));
        /* A bound lets in about 1.4 times what is asked for. */
        wanted = cs_max(cs_max(least, FEWEST_KEYS), wanted - wanted / 4);
        if (!load_leaf(tree, leaf, least, cs_min(wanted, length), NULL)) return false;
    }
    return true;
}
