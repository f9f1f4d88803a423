#include "engine/skew.h"

#include "engine/grow.h"
#include "engine/tuning.h"
#include "structures/binary_heap.h"

/* With p paths, a cut of n cells has up to 2 sqrt(p n) lines, and passing through a node avoids
 * listing n / p sums. The cuts are the cheaper of the two up to about cbrt(n) / 5 paths. */
size_t cs_max_paths(uint64_t cells) {
    if (cells < MIN_CELLS_FOR_PATHS) return 0;
    int bits = 64 - __builtin_clzll(cells);
    return cs_min((size_t)1 << (bits - 8) / 3, MAX_PATHS);
}

/* ---- Listing paths, one level at a time ---- */

typedef struct level {
    int depth;
    cs_node *main, *side; /* the child that is passed through, and the one passed by */
    const cs_paths *above;
} level;

/* The least sum of the root that follows a path from above with one rank of the side node. */
static cs_key least_sum(const cs_tree *tree, level at, const cs_path *path, uint32_t rank) {
    cs_key sum =
        cs_combine(tree->arithmetic, at.main->sums.items.keys[0], at.side->sums.items.keys[rank]);
    return cs_lift(tree->arithmetic, path->lifts, at.depth, sum);
}

static bool offer(cs_skew *skew, level at, size_t path, uint32_t rank, cs_key limit) {
    cs_tree *tree = skew->tree;
    if (!cs_grow(tree, at.side, cs_demand_count(tree, rank + 1))) return false;
    if (rank == at.side->sums.count) return true;
    cs_key sum = least_sum(tree, at, &at.above->items[path], rank);
    cs_item item = {cs_ordinal(tree->arithmetic, sum), cs_origin((uint32_t)path, rank)};
    return cs_less(tree->arithmetic, limit, sum) ||
           cs_binary_heap_push(tree->context, &skew->heap, item);
}

static bool append(cs_context *context, cs_paths *paths, cs_path path) {
    if (!cs_reserve(context, &paths->items, sizeof path, &paths->capacity, paths->count + 1))
        return false;
    paths->items[paths->count++] = path;
    return true;
}

/* Extends the paths from above by one level, best first. Any excess is left in the heap. */
static bool extend(cs_skew *skew, level at, cs_key limit, size_t max_paths, cs_paths *paths) {
    paths->count = skew->heap.items.count = 0;
    for (size_t path = 0; path < at.above->count; path++) {
        if (!offer(skew, at, path, 0, limit)) return false;
    }
    while (skew->heap.items.count > 0 && paths->count < max_paths) {
        uint64_t origin = cs_binary_heap_pop(&skew->heap).tag;
        uint32_t from = cs_origin_rank(origin, 0);
        uint32_t rank = cs_origin_rank(origin, 1);
        cs_path path = at.above->items[from];
        path.ranks[at.depth] = rank;
        path.lifts[at.depth] = at.side->sums.items.keys[rank];
        if (!append(skew->tree->context, paths, path) || !offer(skew, at, from, rank + 1, limit))
            return false;
    }
    return true;
}

/* The root has one empty path. The levels below it alternate between two scratch lists. */
static const cs_path empty_path;
static const cs_paths root_paths = {(cs_path *)&empty_path, 1, 0};

static cs_paths *paths_at(cs_skew *skew, int depth) { return &skew->trial[depth % 2]; }

static level level_of(cs_skew *skew, int depth, cs_node *node, int main_side) {
    return (level){depth, cs_child(node, main_side), cs_child(node, !main_side),
                   depth == 0 ? &root_paths : paths_at(skew, depth - 1)};
}

/* ---- Choosing the base ---- */

static bool can_pass(cs_skew *skew, level at, cs_key limit, size_t max_paths, bool *passes) {
    /* Most side nodes can be seen at once to have too many sums within the limit. */
    *passes = !cs_is_leaf(at.main) &&
              (at.side->sums.count <= max_paths ||
               cs_less(skew->tree->arithmetic, limit,
                       least_sum(skew->tree, at, at.above->items, (uint32_t)max_paths)));
    if (!*passes) return true;
    if (!extend(skew, at, limit, max_paths, paths_at(skew, at.depth))) return false;
    *passes = skew->heap.items.count == 0;
    return true;
}

bool cs_choose_base(cs_skew *skew, cs_key limit, size_t max_paths, cs_node **base) {
    *base = skew->tree->root;
    bool passes = max_paths > 0 && !cs_is_leaf(*base);
    for (int depth = 0; passes; depth++) {
        passes = false;
        for (int side = 0; side < 2 && !passes; side++) {
            /* A later twin has no more sums than the side that holds the first. */
            if (!cs_is_own_child(*base, side)) continue;
            if (!can_pass(skew, level_of(skew, depth, *base, side), limit, max_paths, &passes))
                return false;
            if (passes) *base = cs_child(*base, side);
        }
    }
    return true;
}

static int side_toward_base(const cs_skew *skew, cs_node *node) {
    return skew->base->begin >= cs_side_begin(node, 1);
}

void cs_set_base(cs_skew *skew, cs_node *base) {
    skew->base = base;
    skew->depth = 0;
    for (cs_node *node = skew->tree->root; node != base;) {
        int side = side_toward_base(skew, node);
        skew->side_begins[skew->depth] = (uint32_t)cs_side_begin(node, !side);
        skew->sides[skew->depth++] = cs_child(node, !side);
        node = cs_child(node, side);
    }
}

bool cs_list_paths(cs_skew *skew, size_t max_paths, cs_key *limit, bool *paths_truncated) {
    cs_node *node = skew->tree->root;
    for (int depth = 0; depth < skew->depth; depth++) {
        level at = level_of(skew, depth, node, side_toward_base(skew, node));
        cs_paths *paths = depth + 1 == skew->depth ? &skew->paths : paths_at(skew, depth);
        if (!extend(skew, at, *limit, max_paths, paths)) return false;
        if (skew->heap.items.count > 0) {
            *paths_truncated = true;
            *limit = cs_from_ordinal(skew->tree->arithmetic, skew->heap.items.keys[0]);
        }
        node = at.main;
    }
    return true;
}

cs_key cs_lift_least(const cs_skew *skew, cs_key sum) {
    for (int depth = skew->depth; depth-- > 0;)
        sum = cs_combine(skew->tree->arithmetic, sum, skew->sides[depth]->sums.items.keys[0]);
    return sum;
}

/* ---- The order of tied tuples ---- */

/* Sets sums[d] to the cell's sum in the node at depth d, for every node under the root. */
static void find_sums(const cs_skew *skew, cs_cell cell, cs_key *sums) {
    cs_stair stair = cs_node_stair(skew->tree, skew->base);
    const cs_key *lifts = skew->paths.items[cell.part].lifts;
    sums[skew->depth] =
        cs_cell_key(&stair, cs_origin_rank(cell.origin, 0), cs_origin_rank(cell.origin, 1));
    for (int depth = skew->depth - 1; depth > 0; depth--)
        sums[depth] = cs_combine(stair.arithmetic, sums[depth + 1], lifts[depth]);
}

/* Each node orders its tuples by sum, then by its left child's order, then by its right child's. */
bool cs_skewed_tie_precedes(const void *owner, cs_cell a, cs_cell b) {
    const cs_skew *skew = owner;
    const uint32_t *a_ranks = skew->paths.items[a.part].ranks;
    const uint32_t *b_ranks = skew->paths.items[b.part].ranks;
    cs_key a_sums[CS_MAX_DEPTH + 1];
    cs_key b_sums[CS_MAX_DEPTH + 1];
    find_sums(skew, a, a_sums);
    find_sums(skew, b, b_sums);
    for (int depth = 0; depth < skew->depth; depth++) {
        bool side_is_left = skew->side_begins[depth] < skew->base->begin;
        if (side_is_left && a_ranks[depth] != b_ranks[depth])
            return a_ranks[depth] < b_ranks[depth];
        if (!cs_equal(a_sums[depth + 1], b_sums[depth + 1]))
            return cs_less(skew->tree->arithmetic, a_sums[depth + 1], b_sums[depth + 1]);
    }
    if (a.origin != b.origin) return a.origin < b.origin;
    for (int depth = skew->depth; depth-- > 0;) {
        if (a_ranks[depth] != b_ranks[depth]) return a_ranks[depth] < b_ranks[depth];
    }
    return false;
}
