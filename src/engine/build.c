#include "engine/build.h"

#include <stdatomic.h>

#include "base/parallel.h"
#include "engine/leaf.h"
#include "engine/tuning.h"
#include "engine/twins.h"

static const uint64_t unit_weights[] = {0, 1, 2};

/* ---- Block minima ----
 * The first pass over a long array keeps the least key of each block, so that a later pass can skip
 * the blocks that have nothing for it. */

/* The last piece is the longest, so that none is under a block. */
static size_t piece_length(const cartsum_array *array, size_t at) {
    return array->length - at < 2 * (size_t)VALUES_PER_TICK ? array->length - at : VALUES_PER_TICK;
}

/* False if the piece has a NaN. */
static bool summarise_piece(const cs_tree *tree, size_t index, size_t at) {
    const cartsum_array *array = &tree->problem->arrays[index];
    const cs_key *values = (const cs_key *)array->values + at;
    size_t count = piece_length(array, at);
    cs_array_summary *summary = &tree->summaries[index];
    cs_key greatest;
    if (!tree->kernels->summarise(tree->arithmetic, values, count,
                                  summary->minima + at / CS_VALUE_BLOCK, &greatest) &&
        tree->kernels->scan(tree->arithmetic, values, count).has_nan)
        return false;
    cs_lock(tree->context);
    summary->greatest = cs_greater(tree->arithmetic, summary->greatest, greatest);
    cs_unlock(tree->context);
    return true;
}

static bool allocate_minima(cs_tree *tree, size_t array) {
    cs_array_summary *summary = &tree->summaries[array];
    size_t blocks = cs_block_count(tree->problem->arrays[array].length);
    summary->greatest = cs_best_key(tree->arithmetic);
    summary->minima = cs_arena_take(tree->context, blocks * sizeof(cs_key));
    return summary->minima;
}

typedef struct place {
    size_t array, at;
} place;

/* A task runs from its start to the next one's: one piece, or several short arrays. */
typedef struct parallel_read {
    cs_tree *tree;
    place *starts;
    atomic_bool has_nan;
} parallel_read;

static place after_piece(const cs_tree *tree, place piece) {
    const cartsum_array *array = &tree->problem->arrays[piece.array];
    piece.at += piece_length(array, piece.at);
    return piece.at < array->length ? piece : (place){piece.array + 1, 0};
}

static bool read_task(void *argument, size_t task, const cs_worker *worker) {
    parallel_read *job = argument;
    const cs_tree *tree = job->tree;
    place end = job->starts[task + 1];
    for (place piece = job->starts[task]; piece.array < end.array || piece.at < end.at;
         piece = after_piece(tree, piece)) {
        if (tree->problem->arrays[piece.array].length >= MIN_SUMMARISED_LENGTH &&
            !summarise_piece(tree, piece.array, piece.at))
            atomic_store(&job->has_nan, true);
    }
    return cs_worker_tick(worker, 0, VALUES_PER_TICK / 16);
}

static bool read_in_parallel(cs_tree *tree, size_t workers) {
    const cs_problem *problem = tree->problem;
    parallel_read job = {
        tree, cs_alloc(tree->context, problem->value_count / VALUES_PER_TICK + 2, sizeof(place)),
        false};
    if (!job.starts) return false;
    size_t tasks = 0;
    size_t values = VALUES_PER_TICK;
    for (place piece = {0, 0}; piece.array < problem->array_count;
         piece = after_piece(tree, piece)) {
        const cartsum_array *array = &problem->arrays[piece.array];
        if (array->length < MIN_SUMMARISED_LENGTH) continue;
        if (piece.at == 0 && !allocate_minima(tree, piece.array)) return false;
        if (values >= VALUES_PER_TICK) job.starts[tasks++] = piece;
        values = (values >= VALUES_PER_TICK ? 0 : values) + piece_length(array, piece.at);
    }
    job.starts[tasks] = (place){problem->array_count, 0};
    tree->has_minima = cs_parallel(tree->context, workers, tasks, read_task, &job);
    cs_free(tree->context, job.starts);
    return tree->has_minima && (!atomic_load(&job.has_nan) || cs_fail_tree(tree));
}

/* Chooses which arrays get minima, and finds them all now if that is worth several threads. */
static bool plan_minima(cs_tree *tree) {
    tree->min_summarised_length = SIZE_MAX;
    uint64_t bytes = tree->problem->value_count / CS_VALUE_BLOCK * sizeof(cs_key);
    if (!cs_fits_easily(tree->context, 4 * bytes)) return true;
    tree->min_summarised_length = MIN_SUMMARISED_LENGTH;
    size_t workers = cs_worker_count(tree->context, tree->problem->value_count / VALUES_PER_TICK /
                                                        MIN_PIECES_PER_WORKER);
    return workers == 1 || read_in_parallel(tree, workers);
}

static bool find_minima(cs_tree *tree, size_t array) {
    if (!allocate_minima(tree, array)) return false;
    for (place piece = {array, 0}; piece.array == array; piece = after_piece(tree, piece)) {
        if (!summarise_piece(tree, array, piece.at)) return cs_fail_tree(tree);
        if (!cs_tick(tree->context, piece_length(&tree->problem->arrays[array], piece.at) / 16))
            return false;
    }
    return true;
}

/* Finds the extremes from the minima. The second key is the least of another block, or the second
 * of the least one. */
static bool read_long_array(cs_tree *tree, size_t array, cs_extremes *found) {
    if (!tree->has_minima && !find_minima(tree, array)) return false;
    const cs_key *values = tree->problem->arrays[array].values;
    size_t length = tree->problem->arrays[array].length;
    const cs_array_summary *summary = &tree->summaries[array];
    cs_arithmetic keys = {tree->arithmetic.kind, false};
    size_t blocks = cs_block_count(length);
    *found = tree->kernels->scan(keys, summary->minima, blocks);
    size_t at =
        CS_VALUE_BLOCK * tree->kernels->find_key(keys, summary->minima, blocks, found->least);
    if (found->has_nan || at >= length) return cs_fail_tree(tree);
    cs_extremes block =
        tree->kernels->scan(tree->arithmetic, values + at, cs_min(CS_VALUE_BLOCK, length - at));
    found->second = cs_lesser(keys, found->second, block.second);
    found->greatest = summary->greatest;
    return (!block.has_nan && cs_equal(block.least, found->least) &&
            !cs_less(keys, found->greatest, found->second)) ||
           cs_fail_tree(tree);
}

/* ---- Leaves ---- */

static bool find_positions(const cs_tree *tree, cs_node *leaf) {
    uint64_t *positions = leaf->sums.items.tags;
    for (uint32_t rank = 0; rank < leaf->sums.count; rank++) {
        size_t from = rank == 1 && cs_equal(leaf->first[0], leaf->first[1]) ? positions[0] + 1 : 0;
        if (!cs_leaf_find(tree, leaf, leaf->first[rank], from, &positions[rank])) return false;
    }
    return true;
}

CS_INLINE bool start_leaf(cs_arithmetic arithmetic, cs_tree *tree, cs_node *leaf, size_t at,
                          cs_key *greatest) {
    const cartsum_array *array = &tree->problem->arrays[at];
    cs_array_summary *summary = &tree->summaries[at];
    cs_extremes found;
    summary->leaf = leaf;
    if (array->length < tree->min_summarised_length) summary->minima = NULL;
    if (array->length < MIN_VECTOR_SCAN_LENGTH) {
        found = cs_scan_scalar(arithmetic, array->values, array->length);
    } else if (array->length < tree->min_summarised_length) {
        found = tree->kernels->scan(arithmetic, array->values, array->length);
        tree->context->work += array->length / 8;
    } else if (!read_long_array(tree, at, &found)) {
        return false;
    }
    *greatest = summary->greatest = found.greatest;
    leaf->first[0] = found.least;
    leaf->first[1] = found.second;
    leaf->sums.count = array->length == 1 ? 1 : 2;
    leaf->complete = array->length <= 2;
    cs_key lowest = cs_to_value(arithmetic, arithmetic.largest ? found.greatest : found.least);
    if (found.has_nan || (arithmetic.kind == CS_REAL_PRODUCT && lowest.real < 0))
        return cs_fail_tree(tree);
    return !leaf->sums.items.tags || find_positions(tree, leaf);
}

/* ---- Pairs ---- */

/* Rounded addition is monotone, so a sum can go wrong only if a sum of extremes does. */
CS_INLINE bool extremes_combine(cs_arithmetic arithmetic, const cs_key left[2],
                                const cs_key right[2]) {
    if (arithmetic.kind == CS_REAL_SUM)
        return !isunordered(left[0].real + right[1].real, left[1].real + right[0].real);
    bool valid = true;
    for (int corner = 0; corner < 4; corner++) {
        valid &= cs_can_combine(arithmetic.kind, cs_to_value(arithmetic, left[corner / 2]),
                                cs_to_value(arithmetic, right[corner % 2]));
    }
    return valid;
}

CS_INLINE void start_pair(cs_arithmetic arithmetic, cs_node *node, const cs_node *left,
                          const cs_node *right) {
    uint32_t cells = left->sums.count * right->sums.count;
    cs_key down = cs_combine(arithmetic, left->first[1], right->first[0]);
    cs_key across = cs_combine(arithmetic, left->first[0], right->first[1]);
    node->first[0] = cs_combine(arithmetic, left->first[0], right->first[0]);
    node->first[1] = cs_lesser(arithmetic, down, across);
    node->sums.count = 2;
    if (cells <= 2) {
        node->first[1] = left->sums.count == 2 ? down : across;
        node->sums.count = cells;
        node->complete = left->complete && right->complete;
    }
    if (node->sums.items.tags) {
        node->sums.items.tags[0] = 0;
        node->sums.items.tags[1] = cs_second_origin(arithmetic, left, right);
    }
}

/* ---- The tree ---- */

typedef struct build_state {
    cs_tree *tree;
    uint64_t *tags; /* NULL, or two for each node still to come */
    cs_twins twins;
} build_state;

typedef bool pair_builder(build_state *job, cs_node *node, size_t begin, size_t end,
                          cs_key *greatest);

CS_INLINE bool build_own(cs_arithmetic arithmetic, pair_builder *build_pair, build_state *job,
                         cs_node *node, size_t begin, size_t end, cs_key *greatest) {
    node->sums = (cs_sums){.items = {node->first, job->tags}};
    node->weights = (uint64_t *)unit_weights;
    node->state = NULL;
    node->begin = (uint32_t)begin;
    node->width = (uint32_t)(end - begin);
    node->twin_distance = 0;
    node->complete = node->has_whole_tie = false;
    if (job->tags) job->tags += 2;
    return end - begin == 1 ? start_leaf(arithmetic, job->tree, node, begin, greatest)
                            : build_pair(job, node, begin, end, greatest);
}

static bool build_in_run(pair_builder *build_pair, build_state *job, cs_node *node, size_t begin,
                         size_t end, cs_key *greatest) {
    cs_tree *tree = job->tree;
    const cs_twin *twin = cs_find_twin(&job->twins, end - begin);
    if (twin) {
        node->twin_distance = (uint32_t)(node - (cs_node *)twin->node);
        *greatest = twin->greatest;
        for (size_t at = begin; at < end; at++)
            tree->summaries[at].leaf = tree->summaries[begin - 1].leaf;
    } else if (!build_own(tree->arithmetic, build_pair, job, node, begin, end, greatest)) {
        return false;
    }
    return cs_record_twin(tree->context, tree->problem, end,
                          (cs_twin){end - begin, node, *greatest}, &job->twins);
}

CS_INLINE bool build_node(cs_arithmetic arithmetic, pair_builder *build_pair, build_state *job,
                          cs_node *node, size_t begin, size_t end, cs_key *greatest) {
    return cs_is_in_run(&job->twins, begin, end)
               ? build_in_run(build_pair, job, node, begin, end, greatest)
               : build_own(arithmetic, build_pair, job, node, begin, end, greatest);
}

CS_INLINE bool build_pair_as(cs_arithmetic arithmetic, pair_builder *self, build_state *job,
                             cs_node *node, size_t begin, size_t end, cs_key *greatest) {
    size_t middle = cs_middle(begin, end);
    cs_node *left = node + 1;
    cs_node *right = node + 2 * (middle - begin);
    cs_key extremes[2][2];
    if (!build_node(arithmetic, self, job, left, begin, middle, &extremes[0][1]) ||
        !build_node(arithmetic, self, job, right, middle, end, &extremes[1][1]))
        return false;
    left -= left->twin_distance;
    right -= right->twin_distance;
    extremes[0][0] = left->first[0];
    extremes[1][0] = right->first[0];
    if (!extremes_combine(arithmetic, extremes[0], extremes[1])) return cs_fail_tree(job->tree);
    start_pair(arithmetic, node, left, right);
    *greatest = cs_combine(arithmetic, extremes[0][1], extremes[1][1]);
    return cs_tick(job->tree->context, 8);
}

/* Sums of doubles, the common case, get a copy with no test of the kind in it. */
static bool build_real_pair(build_state *job, cs_node *node, size_t begin, size_t end,
                            cs_key *greatest) {
    return build_pair_as((cs_arithmetic){CS_REAL_SUM, job->tree->arithmetic.largest},
                         build_real_pair, job, node, begin, end, greatest);
}

static bool build_any_pair(build_state *job, cs_node *node, size_t begin, size_t end,
                           cs_key *greatest) {
    return build_pair_as(job->tree->arithmetic, build_any_pair, job, node, begin, end, greatest);
}

bool cs_tree_build(cs_tree *tree, cs_context *context, const cs_problem *problem,
                   cs_tree_kind kind) {
    *tree = (cs_tree){context,           problem,      problem->arithmetic,
                      cs_best_kernels(), .kind = kind, .exact_ties = kind == CS_TAGGED_TREE};
    size_t arrays = problem->array_count;
    /* One node more than the tree has, as padding for the last one's first keys. */
    size_t nodes = 2 * arrays;
    size_t tag_count = kind == CS_TAGGED_TREE ? 2 * nodes : 0;
    tree->root =
        cs_arena_take(context, nodes * sizeof(cs_node) + arrays * sizeof(cs_array_summary) +
                                   tag_count * sizeof(uint64_t));
    if (!tree->root) return false;
    tree->summaries = (cs_array_summary *)(tree->root + nodes);
    build_state job;
    job.tree = tree;
    job.tags = tag_count ? (uint64_t *)(tree->summaries + arrays) : NULL;
    return cs_find_run(context, problem, 0, &job.twins) && plan_minima(tree) &&
           build_node(tree->arithmetic,
                      tree->arithmetic.kind == CS_REAL_SUM ? build_real_pair : build_any_pair, &job,
                      tree->root, 0, arrays, &tree->greatest);
}
