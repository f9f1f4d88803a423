#include "engine/prefill.h"

#include "engine/grow.h"
#include "engine/leaf.h"
#include "engine/run_lengths.h"
#include "engine/tuning.h"

typedef bool grower(cs_tree *tree, cs_node *node, double distance, uint64_t max_count);

/* A limit past the least key, so that a distance of 0 asks for the whole of the first tie. */
CS_INLINE cs_key limit_of(cs_arithmetic arithmetic, const cs_node *node, double distance) {
    cs_key least = node->first[0];
    cs_key limit = cs_advance(arithmetic, least, distance);
    if (cs_less(arithmetic, least, limit) || cs_equal(least, cs_worst_key(arithmetic)))
        return limit;
    return cs_key_after(arithmetic, least);
}

CS_INLINE bool has_enough(cs_arithmetic arithmetic, const cs_node *node, cs_key limit,
                          uint64_t max_count) {
    return !cs_less(arithmetic, cs_last_key(node), limit) || node->complete ||
           node->sums.count >= max_count;
}

CS_INLINE bool prefill_as(cs_arithmetic arithmetic, grower *grow_pair, cs_tree *tree, cs_node *node,
                          double distance, uint64_t max_count) {
    cs_key limit = limit_of(arithmetic, node, distance);
    while (!has_enough(arithmetic, node, limit, max_count)) {
        if (!cs_is_leaf(node)) return grow_pair(tree, node, distance, max_count);
        if (!cs_leaf_reach(tree, node, limit, max_count)) return false;
    }
    return true;
}

/* The right child grows first: ties go by row, so its ties reduce what the left child needs. */
CS_INLINE bool prefill_children(cs_arithmetic arithmetic, grower *grow_pair, cs_tree *tree,
                                cs_node *node, double distance, uint64_t max_count) {
    cs_node *right = cs_child(node, 1);
    if (!prefill_as(arithmetic, grow_pair, tree, right, distance, max_count)) return false;
    const cs_key *keys = right->sums.items.keys;
    if (right->sums.count >= max_count)
        distance = fmin(distance, cs_distance(arithmetic, keys[0], keys[max_count - 1]));
    uint32_t tie = 1;
    while (tie < right->sums.count && cs_equal(keys[tie], keys[0])) tie++;
    return prefill_as(arithmetic, grow_pair, tree, cs_child(node, 0), distance,
                      tie == 1 ? max_count : (max_count + tie - 1) / tie);
}

/* ---- Listing a node's sums ---- */

/* Each line can be as long as most / its number, which bounds what list_corner writes. */
static inline size_t corner_capacity(const cs_stair *stair, uint64_t max_count) {
    uint64_t cells = (uint64_t)stair->lengths[0] * stair->lengths[1];
    if (cells <= max_count) return cs_min(cells, MAX_PREFILL_CELLS);
    uint64_t lines = cs_min(stair->lengths[0], stair->lengths[1]);
    uint64_t folds = (uint64_t)(64 - __builtin_clzll(lines));
    return cs_min(cs_min(cells, cs_min(max_count, MAX_PREFILL_CELLS) * folds + lines),
                  MAX_PREFILL_CELLS);
}

/* The first row may go on with sums equal to its last, so later rows' equal sums must wait. */
static size_t drop_late_ties(cs_arithmetic arithmetic, const cs_node *node, size_t count) {
    const cs_node *right = cs_child((cs_node *)node, 1);
    cs_tagged sorted = node->sums.items;
    cs_key last =
        cs_combine(arithmetic, cs_child((cs_node *)node, 0)->first[0], cs_last_key(right));
    while (!right->complete && cs_equal(sorted.keys[count - 1], last) &&
           cs_origin_rank(sorted.tags[count - 1], 0) > 0)
        count--;
    return count;
}

/* Long ties are left to a run-length tree, which would list far fewer keys. */
static bool grow_large(cs_tree *tree, cs_node *node, cs_key limit, uint64_t max_count) {
    if (max_count > MAX_PREFILL_CELLS &&
        (cs_has_runs(cs_child(node, 0), 2) || cs_has_runs(cs_child(node, 1), 2)))
        return true;
    return cs_grow(tree, node, (cs_demand){0, max_count, limit, CS_TOO_MANY});
}

/* Lowers the limit to the frontier, unless that lies past it. */
CS_INLINE bool meets_frontier(cs_arithmetic arithmetic, const cs_node *child, const cs_node *other,
                              cs_key *limit) {
    cs_key frontier = cs_combine(arithmetic, cs_last_key(child), other->first[0]);
    if (child->complete || cs_less(arithmetic, *limit, frontier)) return false;
    *limit = frontier;
    return true;
}

CS_INLINE bool list_sums(cs_arithmetic arithmetic, cs_tree *tree, cs_node *node, cs_key limit,
                         uint64_t max_count) {
    const cs_node *left = cs_child(node, 0);
    const cs_node *right = cs_child(node, 1);
    bool at_frontier = meets_frontier(arithmetic, left, right, &limit);
    at_frontier |= meets_frontier(arithmetic, right, left, &limit);
    cs_stair stair = cs_node_stair(tree, node);
    cs_corner corner = {limit, max_count, cs_worst_key(arithmetic), UINT64_MAX};
    size_t room = corner_capacity(&stair, max_count);
    cs_sorter *sorter = &tree->walker.search.sorter.key_sorter;
    cs_tagged cells = cs_sort_space(tree->context, sorter, room + 1, tree->exact_ties);
    if (!cells.keys) return false;
    size_t count = tree->kernels->list_corner(&stair, &corner, room, cells);
    if (count > room) return grow_large(tree, node, limit, max_count);

    if (!cs_node_reserve(tree, node, count + 1)) return false;
    if (node->state) node->state->listed.edge_count = 0; /* the cut of its earlier steps is stale */
    cs_tagged out = node->sums.items;
    uint64_t all = (uint64_t)stair.lengths[0] * stair.lengths[1];
    cs_sort_out(sorter, arithmetic, count, out);
    if (at_frontier && out.tags) count = drop_late_ties(arithmetic, node, count);
    if (!at_frontier && count < cs_min(max_count, all)) {
        if (out.tags) out.tags[count] = corner.next_origin;
        out.keys[count++] = corner.next;
    }
    node->sums.count = (uint32_t)cs_min(count, max_count);
    node->complete = node->sums.count == all && left->complete && right->complete;
    return cs_tick(tree->context, 8 + count);
}

/* ---- The walk down the tree ---- */

CS_INLINE bool grow_pair_as(cs_arithmetic arithmetic, grower *self, cs_tree *tree, cs_node *node,
                            double distance, uint64_t max_count) {
    return prefill_children(arithmetic, self, tree, node, distance, max_count) &&
           list_sums(arithmetic, tree, node, limit_of(arithmetic, node, distance), max_count);
}

/* Sums of doubles, the common case, get a copy with no test of the kind in it. */
static bool grow_real_pair(cs_tree *tree, cs_node *node, double distance, uint64_t max_count) {
    return grow_pair_as((cs_arithmetic){CS_REAL_SUM, false}, grow_real_pair, tree, node, distance,
                        max_count);
}

static bool grow_any_pair(cs_tree *tree, cs_node *node, double distance, uint64_t max_count) {
    return grow_pair_as(tree->arithmetic, grow_any_pair, tree, node, distance, max_count);
}

static grower *grower_of(const cs_tree *tree) {
    return tree->arithmetic.kind == CS_REAL_SUM ? grow_real_pair : grow_any_pair;
}

bool cs_prefill(cs_tree *tree, cs_node *node, double distance, uint64_t max_count) {
    return prefill_as(tree->arithmetic, grower_of(tree), tree, node, distance, max_count);
}

bool cs_prefill_children(cs_tree *tree, cs_node *node, double distance, uint64_t max_count) {
    return prefill_children(tree->arithmetic, grower_of(tree), tree, node, distance, max_count);
}
