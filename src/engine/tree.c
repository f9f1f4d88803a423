#include "engine/tree.h"

#include <string.h>

#include "base/memory.h"
#include "engine/leaf.h"

/* Bounds on how far under and over zero any sum can reach, or on how large a product can be. */
typedef struct builder {
    cs_tree *tree;
    uint64_t *tags;
    double under, over;
} builder;

static void note_range(builder *build, const cs_extremes *range) {
    cs_arithmetic arithmetic = build->tree->arithmetic;
    bool integer = arithmetic.kind == CS_INTEGER_SUM;
    double low = integer ? (double)range->least.integer - 1 : range->least.real;
    double high = integer ? (double)range->greatest.integer + 1 : range->greatest.real;
    build->tree->suspect |= range->has_nan;
    if (arithmetic.kind == CS_REAL_PRODUCT) {
        build->tree->suspect |= arithmetic.largest ? high > 0 : low < 0;
        build->over *= fmax(1, fmax(-low, high));
    } else {
        build->under += low < 0 ? -low : 0;
        build->over += high > 0 ? high : 0;
    }
}

static bool may_be_out_of_range(const builder *build) {
    switch (build->tree->arithmetic.kind) {
    case CS_INTEGER_SUM:
        return build->under > 9e18 || build->over > 9e18;
    case CS_REAL_SUM:
        return build->under > 1e308 && build->over > 1e308;
    default:
        return build->over > 1e308;
    }
}

/* The origin of the second least sum; a tie goes to the first row. */
static uint64_t second_origin(const cs_tree *tree, cs_node *node) {
    cs_stair stair = cs_node_stair(tree, node, false);
    bool down = stair.lengths[1] < 2 ||
                (stair.lengths[0] >= 2 &&
                 cs_less(tree->arithmetic, cs_cell(&stair, 1, 0), cs_cell(&stair, 0, 1)));
    return cs_origin(down, !down);
}

static void start_pair(cs_tree *tree, cs_node *node) {
    cs_stair stair = cs_node_stair(tree, node, false);
    uint64_t cells = (uint64_t)stair.lengths[0] * stair.lengths[1];
    node->first[0] = cs_cell(&stair, 0, 0);
    node->sums.count = cells == 1 ? 1 : 2;
    node->complete = cells <= 2 && cs_child(node, 0)->complete && cs_child(node, 1)->complete;
    uint64_t origin = cells == 1 ? 0 : second_origin(tree, node);
    node->first[1] = cs_cell(&stair, cs_origin_rank(origin, 0), cs_origin_rank(origin, 1));
    if (node->sums.items.tags) {
        node->sums.items.tags[0] = 0;
        node->sums.items.tags[1] = origin;
    }
}

static bool build_node(builder *build, cs_node *node, uint32_t begin, uint32_t width,
                       cs_key *greatest) {
    static const uint64_t unit_weights[] = {0, 1, 2};
    cs_tree *tree = build->tree;
    uint64_t *tags = build->tags ? build->tags + 2 * (node - tree->root) : NULL;
    *node = (cs_node){.sums.items = {node->first, tags},
                      .weights = (uint64_t *)unit_weights,
                      .begin = begin,
                      .width = width};
    if (width == 1) {
        cs_extremes range;
        if (!cs_leaf_start(tree, node, &range)) return false;
        note_range(build, &range);
        *greatest = range.greatest;
        return true;
    }
    cs_key right;
    if (!build_node(build, cs_child(node, 0), begin, width / 2, greatest) ||
        !build_node(build, cs_child(node, 1), begin + width / 2, width - width / 2, &right)) {
        return false;
    }
    start_pair(tree, node);
    *greatest = cs_combine(tree->arithmetic, *greatest, right);
    return true;
}

bool cs_tree_build(cs_tree *tree, cs_context *context, const cs_problem *problem, cs_mode mode) {
    *tree = (cs_tree){.context = context,
                      .problem = problem,
                      .arithmetic = problem->arithmetic,
                      .kernels = cs_best_kernels(),
                      .mode = mode};
    cs_keep_all(context);
    /* One node more than the tree has, as padding for the last one's first keys. */
    size_t nodes = 2 * problem->array_count;
    builder build = {tree, NULL, 0, 1};
    tree->root = cs_arena_grow(context, NULL, 0, nodes * sizeof(cs_node));
    if (!tree->root) return false;
    if (mode.traced) build.tags = cs_arena_grow(context, NULL, 0, 2 * nodes * sizeof(uint64_t));
    if ((mode.traced && !build.tags) ||
        !build_node(&build, tree->root, 0, (uint32_t)problem->array_count, &tree->greatest))
        return false;
    tree->suspect |= may_be_out_of_range(&build);
    return true;
}

bool cs_tree_rebuild(cs_tree *tree, cs_mode mode) {
    cs_free_work(tree->context);
    return cs_tree_build(tree, tree->context, tree->problem, mode);
}

bool cs_node_wake(cs_tree *tree, cs_node *node) {
    if (node->growth) return true;
    cs_growth *growth = cs_arena_grow(tree->context, NULL, 0, sizeof *growth);
    if (!growth) return false;
    *growth = (cs_growth){0};
    node->growth = growth;
    if (cs_is_leaf(node) || node->complete) return true;
    if (!cs_cut_reserve(tree->context, &growth->done, 1)) return false;
    uint32_t down = cs_origin_rank(second_origin(tree, node), 0);
    growth->done.lines[0] = 1;
    growth->done.lines[1] = down;
    growth->done.ends[0][0] = 2 - down;
    growth->done.ends[1][0] = 2;
    growth->done.count = 2;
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

bool cs_sums_reserve(cs_context *context, cs_sums *sums, uint64_t count, bool tagged) {
    enum { SMALL = 1024 };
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
