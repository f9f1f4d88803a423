#include "engine/tree.h"
#include "engine/tuning.h"

bool cs_node_make_state(cs_tree *tree, cs_node *node) {
    if (!node->state) node->state = cs_zeros(tree->context, 1, sizeof *node->state);
    return node->state;
}

bool cs_node_find_cut(cs_tree *tree, cs_node *node) {
    cs_context *context = tree->context;
    if (!cs_node_make_state(tree, node)) return false;
    cs_cut *listed = &node->state->listed;
    if (node->sums.count == 2) {
        if (!cs_edge_reserve(context, &listed->first_edge, 1)) return false;
        listed->edge_count = 1;
        cs_edge_take(&listed->first_edge, 0);
        cs_edge_take(&listed->first_edge,
                     cs_second_origin(tree->arithmetic, cs_child(node, 0), cs_child(node, 1)));
        return true;
    }
    cs_part part = {cs_node_stair(tree, node), .weight = 1};
    cs_union sums = cs_union_of(&part);
    if (!cs_cut_at(context, &sums, cs_last_key(node), listed)) return false;
    if (listed->count == node->sums.count) return true;
    cs_cut *tie = tree->cuts;
    return cs_cut_under(context, &sums, cs_last_key(node), &tie[0]) &&
           cs_cut_copy(context, listed, &tie[1]) &&
           cs_find_cut(context, &tree->walker.search, (cs_band){&sums, &tie[0], &tie[1]},
                       cs_rank_goal(node->sums.count), listed);
}

/* A node's first two items lie outside the arena block, so the first growth copies them. */
static inline void *widen(cs_context *context, void *items, const cs_sums *sums, size_t capacity) {
    size_t bytes = (capacity + CS_PADDING) * sizeof(cs_key);
    if (sums->capacity > 0)
        return cs_arena_grow(context, items, ((size_t)sums->capacity + CS_PADDING) * sizeof(cs_key),
                             bytes);
    void *own = cs_arena_take(context, bytes);
    return own ? memcpy(own, items, 2 * sizeof(cs_key)) : NULL;
}

bool cs_node_widen(cs_tree *tree, cs_node *node, uint64_t count) {
    cs_context *context = tree->context;
    cs_sums *sums = &node->sums;
    bool tagged = tree->kind == CS_TAGGED_TREE;
    const uint64_t max_capacity = UINT32_MAX - 2 * CS_PADDING;
    if (count > max_capacity) {
        return cs_afford(context, (double)count * sizeof(cs_key)) &&
               cs_fail(context, CARTSUM_MEMORY_LIMIT,
                       "this needs over 2^32 sums of half of the arrays in memory");
    }
    uint64_t grown = sums->capacity < MAX_DOUBLED_CAPACITY
                         ? 2 * sums->capacity
                         : sums->capacity + (uint64_t)sums->capacity / 4;
    size_t capacity = cs_min(cs_max(count, grown), max_capacity);
    sums->items.keys = widen(context, sums->items.keys, sums, capacity);
    if (!sums->items.keys) return false;
    if (tagged) sums->items.tags = widen(context, sums->items.tags, sums, capacity);
    sums->capacity = (uint32_t)capacity;
    return !tagged || sums->items.tags;
}
