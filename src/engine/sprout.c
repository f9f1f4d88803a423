#include "engine/sprout.h"

#include "engine/leaf.h"
#include "engine/run_lengths.h"

/* A node with more cells than this is worth its cuts, and lists them band by band. */
enum { MOST_CELLS = 8192 };

typedef bool grower(cs_tree *tree, cs_node *node, double distance, uint64_t most);

/* A limit past the least key, so that a distance of 0 asks for the whole of the first tie. */
CS_INLINE cs_key limit_of(cs_arithmetic arithmetic, const cs_node *node, double distance) {
    cs_key least = node->first[0];
    cs_key limit = cs_advance(arithmetic, least, distance);
    if (cs_less(arithmetic, least, limit) || cs_equal(least, cs_worst_key(arithmetic)))
        return limit;
    return cs_key_after(arithmetic, least);
}

CS_INLINE bool has_enough(cs_arithmetic arithmetic, const cs_node *node, cs_key limit,
                          uint64_t most) {
    return !cs_less(arithmetic, cs_last_key(node), limit) || node->complete ||
           node->sums.count >= most;
}

CS_INLINE bool sprout_as(cs_arithmetic arithmetic, grower *grow_pair, cs_tree *tree, cs_node *node,
                         double distance, uint64_t most) {
    cs_key limit = limit_of(arithmetic, node, distance);
    while (!has_enough(arithmetic, node, limit, most)) {
        if (!cs_is_leaf(node)) return grow_pair(tree, node, distance, most);
        if (!cs_leaf_reach(tree, node, limit, most)) return false;
    }
    return true;
}

/* The first row wins ties, so what the right child finds can lower what the left one needs. */
CS_INLINE bool sprout_children(cs_arithmetic arithmetic, grower *grow_pair, cs_tree *tree,
                               cs_node *node, double distance, uint64_t most) {
    cs_node *right = cs_child(node, 1);
    if (!sprout_as(arithmetic, grow_pair, tree, right, distance, most)) return false;
    const cs_key *keys = right->sums.items.keys;
    if (right->sums.count >= most)
        distance = fmin(distance, cs_distance(arithmetic, keys[0], keys[most - 1]));
    uint32_t tie = 1;
    while (tie < right->sums.count && cs_equal(keys[tie], keys[0])) tie++;
    return sprout_as(arithmetic, grow_pair, tree, cs_child(node, 0), distance,
                     tie == 1 ? most : (most + tie - 1) / tie);
}

/* ---- Listing a node's sums ---- */

/* Each line can be as long as most / its number, which bounds what list_corner writes. */
static inline size_t room_for(const cs_stair *stair, uint64_t most) {
    uint64_t cells = (uint64_t)stair->lengths[0] * stair->lengths[1];
    if (cells <= most) return cs_min(cells, MOST_CELLS);
    uint64_t lines = cs_min(stair->lengths[0], stair->lengths[1]);
    uint64_t folds = (uint64_t)(64 - __builtin_clzll(lines));
    return cs_min(cs_min(cells, cs_min(most, MOST_CELLS) * folds + lines), MOST_CELLS);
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
static bool grow_large(cs_tree *tree, cs_node *node, cs_key limit, uint64_t most) {
    if (most > MOST_CELLS &&
        (cs_has_runs(cs_child(node, 0), 2) || cs_has_runs(cs_child(node, 1), 2)))
        return true;
    return cs_grow(tree, node, (cs_demand){0, most, limit, CS_TOO_MANY});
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
                         uint64_t most) {
    const cs_node *left = cs_child(node, 0);
    const cs_node *right = cs_child(node, 1);
    bool at_frontier = meets_frontier(arithmetic, left, right, &limit);
    at_frontier |= meets_frontier(arithmetic, right, left, &limit);
    cs_stair stair = cs_node_stair(tree, node);
    cs_corner corner = {limit, most, cs_worst_key(arithmetic), UINT64_MAX};
    size_t room = room_for(&stair, most);
    cs_sorter *sorter = &tree->walker.search.sorter.key_sorter;
    cs_tagged cells = cs_sort_space(tree->context, sorter, room + 1, tree->exact_ties);
    if (!cells.keys) return false;
    size_t count = tree->kernels->list_corner(&stair, &corner, room, cells);
    if (count > room) return grow_large(tree, node, limit, most);

    if (!cs_node_reserve(tree, node, count + 1)) return false;
    if (node->state) node->state->listed.edge_count = 0; /* that of its earlier steps */
    cs_tagged out = node->sums.items;
    uint64_t all = (uint64_t)stair.lengths[0] * stair.lengths[1];
    cs_sort_out(sorter, arithmetic, count, out);
    if (at_frontier && out.tags) count = drop_late_ties(arithmetic, node, count);
    if (!at_frontier && count < cs_min(most, all)) {
        if (out.tags) out.tags[count] = corner.next_origin;
        out.keys[count++] = corner.next;
    }
    node->sums.count = (uint32_t)cs_min(count, most);
    node->complete = node->sums.count == all && left->complete && right->complete;
    return cs_tick(tree->context, 8 + count);
}

/* ---- The walk down the tree ---- */

CS_INLINE bool grow_pair_as(cs_arithmetic arithmetic, grower *self, cs_tree *tree, cs_node *node,
                            double distance, uint64_t most) {
    return sprout_children(arithmetic, self, tree, node, distance, most) &&
           list_sums(arithmetic, tree, node, limit_of(arithmetic, node, distance), most);
}

/* Sums of doubles, the common case, get a copy with no test of the kind in it. */
static bool grow_real_pair(cs_tree *tree, cs_node *node, double distance, uint64_t most) {
    return grow_pair_as((cs_arithmetic){CS_REAL_SUM, false}, grow_real_pair, tree, node, distance,
                        most);
}

static bool grow_any_pair(cs_tree *tree, cs_node *node, double distance, uint64_t most) {
    return grow_pair_as(tree->arithmetic, grow_any_pair, tree, node, distance, most);
}

static grower *grower_of(const cs_tree *tree) {
    return tree->arithmetic.kind == CS_REAL_SUM ? grow_real_pair : grow_any_pair;
}

bool cs_sprout(cs_tree *tree, cs_node *node, double distance, uint64_t most) {
    return sprout_as(tree->arithmetic, grower_of(tree), tree, node, distance, most);
}

bool cs_sprout_children(cs_tree *tree, cs_node *node, double distance, uint64_t most) {
    return sprout_children(tree->arithmetic, grower_of(tree), tree, node, distance, most);
}
