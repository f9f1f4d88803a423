#include "engine/build.h"

#include "base/validate.h"
#include "engine/leaf.h"
#include "engine/minima.h"
#include "engine/tuning.h"
#include "engine/twins.h"

static const uint64_t unit_weights[] = {0, 1, 2};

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
    } else if (!cs_read_long_array(tree, at, &found)) {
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
    return cs_find_run(context, problem, 0, &job.twins) && cs_plan_minima(tree) &&
           build_node(tree->arithmetic,
                      tree->arithmetic.kind == CS_REAL_SUM ? build_real_pair : build_any_pair, &job,
                      tree->root, 0, arrays, &tree->greatest);
}
