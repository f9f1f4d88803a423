#include "engine/leaf.h"

#include "engine/run_lengths.h"
#include "engine/tuning.h"

/* One pass over an array, for the next keys of its leaf. */
typedef struct pass {
    cs_tree *tree;
    const cs_key *values;
    size_t length;
    const cs_array_summary *summary;
    size_t kept;     /* how many of the leaf's values come before those of this pass */
    size_t wanted;   /* about how many it should add to those */
    size_t repeated; /* how many of them the leaf has already, from a tie that may go on */
    cs_key least;    /* of the keys that it takes */
    cs_tagged out;
    size_t count;       /* of the keys written to `out`; 0 if the pass gave up */
    bool has_whole_tie; /* no value that was left out equals the last of them */
    cs_key next;        /* the least key past its bound */
} pass;

static inline pass start_pass(cs_tree *tree, const cs_node *leaf) {
    const cartsum_array *array = &tree->problem->arrays[leaf->begin];
    return (pass){tree, array->values, array->length, &tree->summaries[leaf->begin],
                  .least = leaf->first[0]};
}

static cs_sorter *sorter_of(cs_tree *tree) { return &tree->walker.search.sorter.key_sorter; }

bool cs_leaf_find(const cs_tree *tree, const cs_node *leaf, cs_key key, size_t from,
                  uint64_t *position) {
    const cartsum_array *array = &tree->problem->arrays[leaf->begin];
    const cs_key *minima = tree->summaries[leaf->begin].minima;
    for (size_t end; from < array->length; from = end) {
        while (minima && from < array->length &&
               cs_less(tree->arithmetic, key, minima[from / CS_VALUE_BLOCK]))
            from = (from / CS_VALUE_BLOCK + 1) * CS_VALUE_BLOCK;
        if (from >= array->length) break;
        end = minima ? cs_min(array->length, (from / CS_VALUE_BLOCK + 1) * CS_VALUE_BLOCK)
                     : array->length;
        *position =
            from + tree->kernels->find_key(tree->arithmetic, (const cs_key *)array->values + from,
                                           end - from, key);
        if (*position < end) return true;
    }
    return cs_fail_tree(tree);
}

/* Reserves `count` keys and one more: in the leaf's list, or in a buffer to become runs. */
static inline bool reserve_out(pass *job, cs_node *leaf, size_t count) {
    cs_tree *tree = job->tree;
    if (tree->kind == CS_RUN_LENGTH_TREE) {
        if (!cs_buffer_reserve(tree->context, &tree->band, count * sizeof(cs_key))) return false;
        job->out = (cs_tagged){tree->band.data, NULL};
    } else if (cs_node_reserve(tree, leaf, job->kept + count + 1)) {
        job->out = cs_tagged_at(leaf->sums.items, job->kept);
    } else {
        return false;
    }
    return job->out.keys != NULL;
}

/* Sorts the keys in the sorter's space. It fails if they show that the array has changed. */
static bool sort_checked(pass *job, cs_node *leaf, size_t count) {
    cs_tree *tree = job->tree;
    cs_arithmetic keys = {tree->arithmetic.kind, false};
    cs_extremes range = tree->kernels->scan(keys, sorter_of(tree)->keys.data, count);
    if (range.has_nan || cs_less(keys, range.least, job->least) ||
        cs_less(keys, job->summary->greatest, range.greatest) || job->kept + count > job->length)
        return cs_fail_tree(tree);
    if (!reserve_out(job, leaf, count)) return false;
    cs_sort_between(sorter_of(tree), keys, range.least, range.greatest, count, job->out);
    job->count = count;
    return cs_tick(tree->context, count);
}

/* ---- Filtering ---- */

/* Where a bound comes from. Later sources cost more, but depend less on the values' order. */
typedef enum source {
    BLOCK_MINIMA,
    WHOLE_BLOCKS, /* the same, but in a sorted array each block gives all its keys */
    SAMPLE,
    ALL_VALUES
} source;

/* The rank r for a bound: about 1.4 r keys are under the median of the minima of 2 r groups. */
static size_t bound_rank(const pass *job) {
    size_t total = job->kept + job->wanted;
    size_t held = job->kept + job->repeated;
    return cs_max(total - total / 4, held + (total - held) / 4 + 1);
}

/* An odd stride is the less likely to fall in step with a pattern in the data. */
static size_t sample_stride(const pass *job) { return (bound_rank(job) / SAMPLE_RANK) | 1; }

/* Without a stride, at least bound_rank keys are within the bound. */
static bool choose_bound(const pass *job, source from, cs_key *bound) {
    cs_tree *tree = job->tree;
    bool of_minima = from <= WHOLE_BLOCKS;
    size_t stride = from == ALL_VALUES || from == WHOLE_BLOCKS ? 1 : sample_stride(job);
    size_t rank = from == WHOLE_BLOCKS ? cs_block_count(job->kept + job->wanted) + 1
                                       : (bound_rank(job) + stride - 1) / stride;
    size_t count = of_minima ? cs_block_count(job->length) : job->length;
    size_t groups =
        cs_min(2 * rank + CS_LINE_KEYS - 1, count / stride) / CS_LINE_KEYS * CS_LINE_KEYS;
    *bound = cs_worst_key(tree->arithmetic);
    if (groups < rank + rank / 4) return true;
    cs_tagged space = cs_sort_space(tree->context, sorter_of(tree), groups, false);
    if (!space.keys || !cs_buffer_reserve(tree->context, &tree->band, groups * sizeof(cs_key)))
        return false;
    cs_arithmetic keys = {tree->arithmetic.kind, false};
    tree->kernels->group_minima(of_minima ? keys : tree->arithmetic,
                                of_minima ? job->summary->minima : job->values, count, stride,
                                space.keys, groups);
    cs_sort_out(sorter_of(tree), keys, groups, (cs_tagged){tree->band.data, NULL});
    *bound = ((cs_key *)tree->band.data)[rank - 1];
    return true;
}

/* Ties or a poor bound filled the filter's buffer. Keep the wanted keys, and lower the bound. */
static bool tighten(pass *job, cs_node *leaf, cs_filter_state *state) {
    if (!sort_checked(job, leaf, state->count)) return false;
    job->has_whole_tie = false;
    state->count = job->wanted;
    cs_copy_tagged(job->out, state->count, state->kept);
    cs_key last = job->out.keys[state->count - 1];
    if (cs_equal(last, job->least)) {
        state->position = job->length;
    } else {
        state->bound = cs_key_before(job->tree->arithmetic, last);
    }
    return true;
}

/* Takes the keys up to a bound, or gives up once there have been too many more than `max_count`. */
static bool filter(pass *job, cs_node *leaf, cs_key bound, size_t max_count, size_t tightenings) {
    cs_tree *tree = job->tree;
    cs_filter_state state = {job->least, bound, job->summary->minima,
                             .capacity =
                                 cs_min(max_count, job->length - job->kept) + CS_VALUE_BLOCK,
                             .next = cs_worst_key(tree->arithmetic)};
    state.kept =
        cs_sort_space(tree->context, sorter_of(tree), state.capacity, leaf->sums.items.tags);
    if (!state.kept.keys) return false;
    job->has_whole_tie = true;
    while (state.position < job->length) {
        size_t begin = state.position;
        size_t end = cs_min(job->length, begin + VALUES_PER_TICK);
        tree->kernels->filter(tree->arithmetic, job->values, end, &state);
        if (!cs_tick(tree->context, (state.position - begin) / 16)) return false;
        if (state.position == end) continue;
        job->count = 0;
        if (tightenings-- == 0) return true;
        if (!tighten(job, leaf, &state)) return false;
    }
    job->next = state.next;
    if (state.count != 1 || !cs_equal(state.kept.keys[0], job->least))
        return sort_checked(job, leaf, state.count);
    /* With many arrays, most have no new key within the bound, and need no sort. */
    if (!reserve_out(job, leaf, 1)) return false;
    job->out.keys[0] = job->least;
    if (job->out.tags && state.kept.tags) job->out.tags[0] = state.kept.tags[0];
    job->count = 1;
    return true;
}

/* After a first pass, the rest of a short array costs less to sort than a few more passes. */
static bool takes_rest(const pass *job, size_t wanted) {
    return job->kept >= MIN_LEAF_KEYS &&
           job->length - job->kept <= CS_FEW_KEYS + wanted + wanted / 2;
}

static bool can_use_source(const pass *job, source from) {
    size_t rank = bound_rank(job);
    if (from == SAMPLE) return sample_stride(job) > 1;
    return from == ALL_VALUES ||
           (job->summary->minima && rank + rank / 2 + CS_LINE_KEYS <= cs_block_count(job->length));
}

/* Finds some keys that the leaf lacks. */
static bool filter_past(pass *job, cs_node *leaf) {
    if (takes_rest(job, job->wanted))
        return filter(job, leaf, cs_worst_key(job->tree->arithmetic), job->length, 0) &&
               (job->count > job->repeated || cs_fail_tree(job->tree));
    for (source from = BLOCK_MINIMA; from <= ALL_VALUES; from++) {
        if (!can_use_source(job, from)) continue;
        size_t max_count =
            2 * job->wanted + job->kept / 4 + (from == WHOLE_BLOCKS) * 2 * CS_VALUE_BLOCK;
        cs_key bound;
        if (!choose_bound(job, from, &bound) ||
            !filter(job, leaf, bound, max_count, from == ALL_VALUES ? SIZE_MAX : MAX_TIGHTENINGS))
            return false;
        if (job->count > job->repeated + (from == WHOLE_BLOCKS ? job->wanted / 4 : 0)) return true;
    }
    return cs_fail_tree(job->tree);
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
static bool take_keys(const pass *job, cs_node *leaf) {
    leaf->has_whole_tie = job->has_whole_tie;
    leaf->complete = job->kept + job->count == job->length;
    if (job->tree->kind == CS_RUN_LENGTH_TREE)
        return cs_append_runs(job->tree, leaf, cs_tagged_at(job->out, job->repeated),
                              job->count - job->repeated);
    leaf->sums.count = (uint32_t)(job->kept + job->count);
    return true;
}

/* Sorting such an array whole costs no more than filtering it. */
static bool is_short(const cs_node *leaf, size_t length) {
    return length <= (leaf->sums.items.tags ? 16 : 32);
}

/* A leaf that has only its first two keys, and wants most of the rest, needs no filter. */
static bool load_all(pass *job, cs_node *leaf) {
    cs_tree *tree = job->tree;
    cs_tagged space =
        cs_sort_space(tree->context, sorter_of(tree), job->length, leaf->sums.items.tags);
    if (!space.keys) return false;
    tree->kernels->convert(tree->arithmetic, job->values, job->length, space.keys);
    for (size_t i = 0; space.tags && i < job->length; i++) space.tags[i] = i;
    if (!sort_checked(job, leaf, job->length)) return false;
    if (!cs_equal(job->out.keys[0], leaf->first[0]) || !cs_equal(job->out.keys[1], leaf->first[1]))
        return cs_fail_tree(tree);
    job->repeated = 2;
    return take_keys(job, leaf);
}

static bool matches_listed_keys(const pass *job) {
    return job->repeated == 0 || (job->count >= job->repeated && job->out.keys &&
                                  cs_equal(job->out.keys[job->repeated - 1], job->least));
}

/* Brings the leaf to about `total` values. Where an earlier pass stopped inside a tie, this one
 * reads that tie from its start. */
static bool load_more(cs_tree *tree, cs_node *leaf, size_t total) {
    pass job = start_pass(tree, leaf);
    size_t held = values_before(tree, leaf, leaf->sums.count);
    if (held == 2 && (2 * total >= job.length || is_short(leaf, job.length)))
        return load_all(&job, leaf);
    cs_key last = cs_last_key(leaf);
    if (leaf->has_whole_tie && cs_equal(last, job.summary->greatest)) return cs_fail_tree(tree);
    job.kept = leaf->has_whole_tie ? held : values_before_last_tie(tree, leaf);
    job.least = leaf->has_whole_tie ? cs_key_after(tree->arithmetic, last) : last;
    job.wanted = cs_min(total, job.length) - job.kept;
    job.repeated = held - job.kept;
    if (!filter_past(&job, leaf)) return false;
    return matches_listed_keys(&job) ? take_keys(&job, leaf) : cs_fail_tree(tree);
}

/* A run needs only its length, so the rest of a tie is counted instead of being listed. */
static bool count_rest_of_tie(cs_tree *tree, cs_node *leaf) {
    pass job = start_pass(tree, leaf);
    cs_key last = cs_last_key(leaf);
    size_t held = leaf->weights[leaf->sums.count];
    size_t total = values_before_last_tie(tree, leaf) +
                   tree->kernels->count_key(tree->arithmetic, job.values, job.length, last);
    if (total < held || total > job.length) return cs_fail_tree(tree);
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
    /* Each pass reads the whole array, so take extra keys to need fewer passes. */
    size_t total = held + cs_min(held, cs_max(length / 16, held / 2));
    total = cs_max(cs_max(total, length / (tree->summaries[leaf->begin].minima ? 1024 : 64)),
                   MIN_LEAF_KEYS);
    /* Assume that the keys stay equally dense up to the demand's limit. */
    cs_key least = leaf->sums.items.keys[0];
    double ratio = cs_distance(tree->arithmetic, least, demand.limit) /
                   cs_distance(tree->arithmetic, least, cs_last_key(leaf));
    double expected = fmin(ratio * leaf->sums.count, (double)demand.max_count);
    return cs_max(cs_max(total, demand.min_count + demand.min_count / 3),
                  (size_t)fmin(expected, 0x1p32));
}

bool cs_leaf_grow(cs_tree *tree, cs_node *leaf, cs_demand demand) {
    while (!cs_is_met(tree, leaf, demand)) {
        bool in_tie = tree->kind == CS_RUN_LENGTH_TREE && !leaf->has_whole_tie &&
                      !is_short(leaf, tree->problem->arrays[leaf->begin].length) &&
                      (leaf->sums.count > 2 || cs_equal(leaf->first[0], leaf->first[1]));
        if (!(in_tie ? count_rest_of_tie(tree, leaf)
                     : load_more(tree, leaf, choose_total(tree, leaf, demand))))
            return false;
    }
    return true;
}

/* ---- Reaching a limit ---- */

static bool append_next(const pass *job, cs_node *leaf) {
    cs_tree *tree = job->tree;
    cs_sums *sums = &leaf->sums;
    if (!cs_less(tree->arithmetic, cs_last_key(leaf), job->next) ||
        cs_less(tree->arithmetic, job->summary->greatest, job->next))
        return cs_fail_tree(tree);
    if (sums->items.tags && !cs_leaf_find(tree, leaf, job->next, 0, &sums->items.tags[sums->count]))
        return false;
    sums->items.keys[sums->count++] = job->next;
    leaf->has_whole_tie = false;
    leaf->complete = sums->count == job->length;
    return true;
}

bool cs_leaf_reach(cs_tree *tree, cs_node *leaf, cs_key limit, size_t max_count) {
    pass job = start_pass(tree, leaf);
    job.kept = values_before_last_tie(tree, leaf);
    job.least = cs_last_key(leaf);
    bool is_near = cs_distance(tree->arithmetic, leaf->first[0], limit) <
                   NEAR_LIMIT_FACTOR * cs_distance(tree->arithmetic, leaf->first[0], job.least);
    if (job.length < CS_PADDING || (is_short(leaf, job.length) && !is_near) ||
        (takes_rest(&job, 0) && !is_near) ||
        !cs_less(tree->arithmetic, limit, job.summary->greatest))
        return load_more(tree, leaf, max_count);
    if (!filter(&job, leaf, limit, max_count, 0)) return false;
    if (job.count == 0) return load_more(tree, leaf, max_count);
    job.repeated = leaf->sums.count - job.kept;
    if (!matches_listed_keys(&job)) return cs_fail_tree(tree);
    return take_keys(&job, leaf) && (leaf->complete || append_next(&job, leaf));
}
