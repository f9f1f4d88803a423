#include "engine/step.h"

#include "engine/leaf.h"

typedef struct head {
    cs_key sum;
    uint64_t origin;
} head;

static inline void consider(cs_arithmetic arithmetic, const cs_stair *stair, uint32_t i, uint32_t j,
                            head *best) {
    if (i >= stair->lengths[0] || j >= stair->lengths[1]) return;
    head cell = {cs_combine(arithmetic, stair->keys[0][i], stair->keys[1][j]), cs_origin(i, j)};
    if (cs_less(arithmetic, best->sum, cell.sum)) return;
    if (cs_less(arithmetic, cell.sum, best->sum) || cell.origin < best->origin) *best = cell;
}

static inline head least_head(cs_arithmetic arithmetic, const cs_stair *stair,
                              const cs_edge *listed) {
    head best = {cs_worst_key(arithmetic), UINT64_MAX};
    for (uint32_t row = 0; row < listed->lines[0]; row++)
        consider(arithmetic, stair, row, listed->ends[0][row], &best);
    for (uint32_t column = 0; column < listed->lines[1]; column++)
        consider(arithmetic, stair, listed->ends[1][column], column, &best);
    /* Lines open in turn: row 0, column 0, row 1 and so on. */
    consider(arithmetic, stair, listed->lines[0], listed->lines[1], &best);
    return best;
}

/* Every unknown cell comes after the next cell of the first row or of the first column. */
static bool grow_for_first_lines(cs_tree *tree, cs_node *node) {
    for (int side = 0; side < 2; side++) {
        cs_node *child = cs_child(node, !side);
        if (cs_line_end(&node->state->listed.first_edge, side, 0) < child->sums.count ||
            child->complete)
            continue;
        if (!cs_step(tree, child)) return false;
    }
    return true;
}

bool cs_step(cs_tree *tree, cs_node *node) {
    cs_sums *sums = &node->sums;
    if (cs_is_leaf(node)) return cs_leaf_grow(tree, node, cs_demand_count(tree, sums->count + 1));
    if ((!cs_has_cut(node) && !cs_node_find_cut(tree, node)) || !grow_for_first_lines(tree, node))
        return false;
    cs_edge *listed = &node->state->listed.first_edge;
    if (sums->count >= sums->capacity && !cs_node_reserve(tree, node, sums->count + 1))
        return false;
    if (listed->lines[0] >= listed->capacity &&
        !cs_edge_reserve(tree->context, listed, listed->lines[0] + 1))
        return false;

    cs_stair stair = cs_node_stair(tree, node);
    /* Sums of doubles, the common case, get a copy of the loop with no test of the kind in it. */
    head next = tree->arithmetic.kind == CS_REAL_SUM
                    ? least_head((cs_arithmetic){CS_REAL_SUM, false}, &stair, listed)
                    : least_head(tree->arithmetic, &stair, listed);
    cs_edge_take(listed, next.origin);
    if (sums->items.tags) sums->items.tags[sums->count] = next.origin;
    sums->items.keys[sums->count++] = next.sum;
    update_complete(node);
    return cs_tick(tree->context, 8);
}
