#include "engine/root.h"

#include "engine/aim.h"
#include "engine/build.h"
#include "engine/forecast.h"
#include "engine/sprout.h"

enum {
    /* A node this large is about to take long enough that a forecast is worth its cost. */
    FORECAST_SUMS = 1 << 22,
    /* Past these ranks, aimed growth could fill memory before a forecast had its say, or list ties
     * that a run-length tree would only count. */
    MOST_AIMED_RANK = 1 << 26,
    MOST_AIMED_TIE = 8192
};

bool cs_root_build(cs_root *root, cs_context *context, const cs_problem *problem,
                   cs_tree_kind kind) {
    memset(&root->skew, 0, sizeof *root - offsetof(cs_root, skew));
    if (!cs_tree_build(&root->tree, context, problem, kind)) return false;
    root->skew.tree = &root->tree;
    root->skew.base = root->tree.root;
    root->is_listed = cs_is_leaf(root->tree.root);
    root->farthest_sum = cs_best_key(problem->arithmetic);
    cs_key neutral = {.real = problem->arithmetic.kind == CS_REAL_PRODUCT ? 1 : 0};
    root->neutral[0] = cs_to_key(problem->arithmetic, neutral);
    return true;
}

/* ---- Stating the union ---- */

/* A root that lists its sums is a staircase of one row. */
static cs_stair base_stair(const cs_root *root) {
    cs_node *base = root->skew.base;
    if (!root->is_listed) return cs_node_stair(&root->tree, base);
    return (cs_stair){root->tree.arithmetic,
                      {root->neutral, base->sums.items.keys},
                      .lengths = {1, base->sums.count}};
}

static cs_frontier base_frontier(const cs_root *root) {
    cs_node *base = root->skew.base;
    if (!root->is_listed) return cs_find_frontier(&root->tree, base, root->exact_ties);
    return (cs_frontier){base->complete ? NULL : base, 0, cs_last_key(base)};
}

static uint64_t path_weight(const cs_skew *skew, const cs_path *path) {
    uint64_t weight = 1;
    for (int depth = 0; skew->tree->kind == CS_RUN_LENGTH_TREE && depth < skew->depth; depth++) {
        const uint64_t *totals = skew->sides[depth]->weights + path->ranks[depth];
        weight = cs_count_multiply(weight, totals[1] - totals[0]);
    }
    return weight;
}

static bool state_parts(cs_root *root) {
    const cs_skew *skew = &root->skew;
    size_t count = skew->depth > 0 ? skew->paths.count : 1;
    if (!cs_buffer_reserve(root->tree.context, &root->parts, count * sizeof(cs_part))) return false;
    cs_part *parts = root->parts.data;
    for (size_t i = 0; i < count; i++) {
        const cs_path *path = skew->depth > 0 ? &skew->paths.items[i] : NULL;
        parts[i] = (cs_part){base_stair(root), path ? path->lifts : NULL,
                             .weight = path ? path_weight(skew, path) : 1};
    }
    root->sums = (cs_union){root->tree.arithmetic,
                            parts,
                            count,
                            skew->depth,
                            root->tree.kind == CS_RUN_LENGTH_TREE,
                            skew->depth > 0 ? cs_skewed_tie_precedes : NULL,
                            skew};
    return true;
}

/* Every unknown cell comes after the frontier's cell on the first path, or is on an unlisted path.
 */
static bool cut_known(cs_root *root) {
    cs_context *context = root->tree.context;
    const cs_union *sums = &root->sums;
    cs_frontier frontier = root->frontier;
    if (root->crowded) return cs_cut_under(context, sums, frontier.sum, &root->known);
    if (root->skew.depth == 0 || !root->exact_ties || !frontier.child)
        return cs_cut_known(context, sums, frontier, root->exact_ties, &root->known);
    cs_cut *tie = root->tree.cuts;
    return cs_cut_under(context, sums, frontier.sum, &tie[0]) &&
           cs_cut_at(context, sums, frontier.sum, &tie[1]) &&
           cs_cut_through(context, sums, &tie[0], &tie[1], (cs_cell){0, frontier.origin},
                          &root->known);
}

static bool state_union(cs_root *root, bool exact_ties) {
    cs_pager_forget(&root->pager);
    root->has_path_rows = root->crowded = false;
    root->exact_ties = exact_ties;
    root->frontier = base_frontier(root);
    cs_key *limit = &root->frontier.sum;
    if (root->frontier.child) *limit = cs_lift_least(&root->skew, *limit);
    /* Twice the paths leave room to grow before the base is chosen again. */
    return cs_list_paths(&root->skew, 2 * root->most_paths, limit, &root->crowded) &&
           state_parts(root) && cut_known(root);
}

/* Listing tuples and choosing a base can grow the base's children too. */
static bool is_stated(const cs_root *root, bool exact_ties) {
    if (root->sums.part_count == 0 || (exact_ties && !root->exact_ties)) return false;
    const cs_stair *stated = &root->sums.parts->stair;
    cs_stair now = base_stair(root);
    return memcmp(stated->keys, now.keys, sizeof now.keys) == 0 &&
           memcmp(stated->lengths, now.lengths, sizeof now.lengths) == 0;
}

/* ---- Growing ---- */

bool cs_root_meets(const cs_root *root, cs_need need) {
    return is_stated(root, need.exact_ties) &&
           (!(root->frontier.child || root->crowded) ||
            cs_meets(&root->tree, root->known.count, root->frontier.sum, need.demand));
}

bool cs_root_choose_base(cs_root *root, cs_key limit, uint64_t cells) {
    cs_node *base = NULL;
    size_t most_paths = cs_most_paths(cells);
    if (!cs_choose_base(&root->skew, limit, most_paths, &base)) return false;
    if (base != root->skew.base || (root->crowded && most_paths > root->most_paths))
        root->sums.part_count = 0;
    if (base != root->skew.base) memset(root->growth, 0, sizeof root->growth);
    cs_set_base(&root->skew, base);
    root->most_paths = most_paths;
    return true;
}

/* A new base knows few cells at first, so the choice goes by the most that any base has known. */
static bool review_base(cs_root *root) {
    if (cs_less(root->tree.arithmetic, root->farthest_sum, root->frontier.sum))
        root->farthest_sum = root->frontier.sum;
    root->most_cells = cs_max(root->most_cells, root->known.cells);
    return cs_root_choose_base(root, root->farthest_sum, root->most_cells);
}

static bool sprout_to(cs_root *root, double distance, uint64_t rank) {
    return root->is_listed ? cs_sprout(&root->tree, root->tree.root, distance, rank)
                           : cs_sprout_children(&root->tree, root->skew.base, distance, rank);
}

/* A tree's first growth toward a rank is aimed. */
static bool sprout(cs_root *root, uint64_t rank, bool may_move) {
    cs_tree *tree = &root->tree;
    if (tree->kind == CS_RUN_LENGTH_TREE || cs_is_leaf(tree->root) || rank >= MOST_AIMED_RANK)
        return true;
    cs_aim aim;
    if (!cs_take_aim(tree, rank, &aim)) return false;
    if (aim.distance == INFINITY && tree->problem->tuple_count / 2 > rank) return true;
    if (aim.at_tie && rank > MOST_AIMED_TIE) return true;
    memcpy(root->pager.first.walker.search.recent, aim.near, sizeof aim.near);
    root->aimed = (cs_growth_point){aim.distance, (double)rank};
    cs_key limit = cs_advance(tree->arithmetic, tree->root->sums.items.keys[0], aim.distance);
    return (!may_move || cs_root_choose_base(root, limit, rank)) &&
           sprout_to(root, aim.distance, rank);
}

/* An aim that falls short has seldom missed by more than 2%, so the nodes sprout once more. Steps
 * and bands make up for whatever that misses. */
static bool sprout_again(cs_root *root, uint64_t rank) {
    root->aimed.count = 0;
    return sprout_to(root, 1.04 * root->aimed.distance, rank);
}

bool cs_root_step(cs_root *root, cs_need need, bool *forecast) {
    root->is_listed = cs_is_leaf(root->tree.root) ||
                      (need.demand.most <= CS_LISTED_RANKS && root->skew.depth == 0 &&
                       root->tree.kind != CS_RUN_LENGTH_TREE);
    bool may_move = !need.keeps_base && !root->is_listed;
    if (!root->has_started) {
        root->has_started = true;
        return sprout(root, need.demand.most, may_move);
    }
    if (may_move && is_stated(root, need.exact_ties) && !review_base(root)) return false;
    if (!is_stated(root, need.exact_ties)) return state_union(root, need.exact_ties);
    if ((double)need.demand.most == root->aimed.count) return sprout_again(root, need.demand.most);
    cs_frontier frontier = root->frontier;
    cs_demand demand = frontier.child == root->tree.root
                           ? need.demand
                           : cs_demand_of_child(&root->sums, frontier, root->known.count,
                                                need.demand, root->growth);
    if (!*forecast && demand.most >= FORECAST_SUMS) {
        *forecast = true;
        if (!cs_forecast(&root->tree, need.demand, frontier.sum)) return false;
    }
    return cs_grow(&root->tree, frontier.child, demand) && state_union(root, need.exact_ties);
}
