/* Skewed input: one child supplies nearly all of its parent's sums, level after level, and listing
 * them at each level would cost many times the answer.
 *
 * So the root is passed through, down to a base node. Each child that is passed by is a side node,
 * of which only a few sums matter, and a path picks one sum of each side node. Every sum of the
 * root is then a cell of the base's staircase, lifted along one of a few paths:
 *
 *             root                    root's sums = (a + b) + s1 + s0
 *            /    \
 *           .      side 0             for each path (s0, s1),
 *         /   \                       and each cell (a, b) of the base
 *      base    side 1
 *      /  \
 *     A    B
 *
 * Without skew the base is the root itself, with one empty path. */
#ifndef CS_ENGINE_SKEW_H
#define CS_ENGINE_SKEW_H

#include "engine/tree.h"
#include "structures/items.h"

/* By level, from the root down: a rank in that level's side node, and the sum there. */
typedef struct cs_path {
    uint32_t ranks[CS_MAX_DEPTH];
    cs_key lifts[CS_MAX_DEPTH];
} cs_path;

/* In the order of their least sums. */
typedef struct cs_paths {
    cs_path *items;
    size_t count, capacity;
} cs_paths;

/* Zero-initialise it, and set its tree and base. */
typedef struct cs_skew {
    cs_tree *tree;
    cs_node *base;
    int depth;
    cs_node *sides[CS_MAX_DEPTH];
    uint32_t side_begins[CS_MAX_DEPTH]; /* their first arrays, which a twin does not know */
    cs_paths paths;
    cs_paths trial[2]; /* scratch space */
    cs_item_list heap;
} cs_skew;

/* The most paths that are worth the cost of their cuts, for a root with this many cells. */
size_t cs_max_paths(uint64_t cells);

/* Finds the deepest base that takes at most `max_paths` paths for the sums within a limit. That
 * depends on the input alone, and not on how far the tree has grown. It leaves the skew's own base
 * as it is. */
bool cs_choose_base(cs_skew *skew, cs_key limit, size_t max_paths, cs_node **base);

void cs_set_base(cs_skew *skew, cs_node *base);

/* Lists the paths that have a sum within *limit. If there are more than `max_paths`, it sets
 * *paths_truncated, and lowers *limit to the least sum of those that it leaves out. */
bool cs_list_paths(cs_skew *skew, size_t max_paths, cs_key *limit, bool *paths_truncated);

/* What a sum of the base becomes along the first path. */
cs_key cs_lift_least(const cs_skew *skew, cs_key sum);

/* The contract's order of two tuples with equal sums. A cell's part is its path. */
bool cs_skewed_tie_precedes(const void *skew, cs_cell a, cs_cell b);

#endif
