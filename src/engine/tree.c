#include "engine/tree.h"

#include "base/validate.h"
#include "engine/leaf.h"

/* The origin of the second least sum; a tie goes to the first row. */
static uint64_t second_origin(const cs_tree *tree, cs_node *node) {
    cs_stair stair = cs_node_stair(tree, node);
    bool down = stair.lengths[1] < 2 ||
                (stair.lengths[0] >= 2 &&
                 cs_less(tree->arithmetic, cs_cell_key(&stair, 1, 0), cs_cell_key(&stair, 0, 1)));
    return cs_origin(down, !down);
}

static void start_pair(cs_tree *tree, cs_node *node) {
    cs_stair stair = cs_node_stair(tree, node);
    uint64_t cells = (uint64_t)stair.lengths[0] * stair.lengths[1];
    node->first[0] = cs_cell_key(&stair, 0, 0);
    node->sums.count = cells == 1 ? 1 : 2;
    node->complete = cells <= 2 && cs_child(node, 0)->complete && cs_child(node, 1)->complete;
    uint64_t origin = cells == 1 ? 0 : second_origin(tree, node);
    node->first[1] = cs_cell_key(&stair, cs_origin_rank(origin, 0), cs_origin_rank(origin, 1));
    if (node->sums.items.tags) {
        node->sums.items.tags[0] = 0;
        node->sums.items.tags[1] = origin;
    }
}

/* Rounded addition is monotone, so a sum can go wrong only if a sum of extremes does. */
static bool extremes_combine(cs_arithmetic arithmetic, const cs_key left[2],
                             const cs_key right[2]) {
    bool sound = true;
    for (int corner = 0; corner < 4; corner++) {
        sound &= cs_can_combine(arithmetic.kind, cs_to_value(arithmetic, left[corner / 2]),
                                cs_to_value(arithmetic, right[corner % 2]));
    }
    return sound;
}

/* Sets `extremes` to the node's least and greatest sums. `tags` has two for each node, or is NULL.
 */
static bool build_node(cs_tree *tree, cs_node *node, size_t begin, size_t end, uint64_t *tags,
                       cs_key extremes[2]) {
    static const uint64_t unit_weights[] = {0, 1, 2};
    *node = (cs_node){.sums.items = {node->first, tags ? tags + 2 * (node - tree->root) : NULL},
                      .weights = (uint64_t *)unit_weights,
                      .begin = (uint32_t)begin,
                      .width = (uint32_t)(end - begin)};
    if (cs_is_leaf(node)) {
        if (!cs_leaf_start(tree, node)) return false;
        extremes[1] = tree->greatest_keys[begin];
    } else {
        cs_key right[2];
        if (!build_node(tree, cs_child(node, 0), begin, cs_middle(begin, end), tags, extremes) ||
            !build_node(tree, cs_child(node, 1), cs_middle(begin, end), end, tags, right))
            return false;
        if (!extremes_combine(tree->arithmetic, extremes, right))
            return cs_fail_values(tree->context, tree->problem);
        start_pair(tree, node);
        extremes[1] = cs_combine(tree->arithmetic, extremes[1], right[1]);
    }
    extremes[0] = node->sums.items.keys[0];
    return true;
}

bool cs_tree_build(cs_tree *tree, cs_context *context, const cs_problem *problem,
                   cs_tree_kind kind) {
    *tree = (cs_tree){context,           problem,      problem->arithmetic,
                      cs_best_kernels(), .kind = kind, .exact_ties = kind == CS_TAGGED_TREE};
    size_t arrays = problem->array_count;
    /* One node more than the tree has, as padding for the last one's first keys. */
    size_t nodes = 2 * arrays;
    size_t tag_count = kind == CS_TAGGED_TREE ? 2 * nodes : 0;
    tree->root = cs_arena_grow(context, NULL, 0,
                               nodes * sizeof(cs_node) + (arrays + tag_count) * sizeof(cs_key));
    if (!tree->root) return false;
    tree->greatest_keys = (cs_key *)(tree->root + nodes);
    uint64_t *tags = tag_count ? (uint64_t *)(tree->greatest_keys + arrays) : NULL;
    cs_key extremes[2];
    if (!build_node(tree, tree->root, 0, arrays, tags, extremes)) return false;
    tree->greatest = extremes[1];
    return true;
}

bool cs_node_make_state(cs_tree *tree, cs_node *node) {
    if (node->state) return true;
    node->state = cs_zeros(tree->context, 1, sizeof *node->state);
    if (!node->state) return false;
    if (cs_is_leaf(node) || node->complete) return true;
    cs_cut *listed = &node->state->listed;
    if (!cs_edge_reserve(tree->context, &listed->first_edge, 1)) return false;
    listed->edge_count = 1;
    cs_edge_take(&listed->first_edge, 0);
    cs_edge_take(&listed->first_edge, second_origin(tree, node));
    return true;
}

static void *widen(cs_context *context, void *items, const cs_sums *sums, size_t capacity) {
    size_t bytes = (capacity + CS_PADDING) * sizeof(cs_key);
    if (sums->capacity > 0)
        return cs_arena_grow(context, items, ((size_t)sums->capacity + CS_PADDING) * sizeof(cs_key),
                             bytes);
    void *own = cs_arena_grow(context, NULL, 0, bytes);
    if (own && sums->count > 0) memcpy(own, items, sums->count * sizeof(cs_key));
    return own;
}

bool cs_node_reserve(cs_tree *tree, cs_node *node, uint64_t count) {
    /* Doubling saves copies while a list is short, and would waste much memory later. */
    enum { SMALL = 1024 };
    cs_context *context = tree->context;
    cs_sums *sums = &node->sums;
    bool tagged = tree->kind == CS_TAGGED_TREE;
    const uint64_t most = UINT32_MAX - 2 * CS_PADDING;
    if (count <= sums->capacity) return true;
    if (count > most) {
        return cs_afford(context, (double)count * sizeof(cs_key)) &&
               cs_fail(context, CARTSUM_MEMORY_LIMIT,
                       "this needs over 2^32 sums of half of the arrays in memory");
    }
    uint64_t roomy = sums->capacity < SMALL ? 2 * sums->capacity + 8
                                            : sums->capacity + (uint64_t)sums->capacity / 4;
    size_t capacity = cs_min(cs_max(count, roomy), most);
    sums->items.keys = widen(context, sums->items.keys, sums, capacity);
    if (!sums->items.keys) return false;
    if (tagged) sums->items.tags = widen(context, sums->items.tags, sums, capacity);
    sums->capacity = (uint32_t)capacity;
    return !tagged || sums->items.tags;
}
