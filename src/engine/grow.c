#include "engine/grow.h"

#include "engine/leaf.h"
#include "engine/step.h"
#include "engine/tally.h"

enum {
    /* Up to here a node grows one sum at a time, which is cheaper than cuts. */
    STEPPED_SUMS = 64,
    MOST_GROWTH = 4,
    LEAST_GROWTH_SHARE = 32,
    FEWEST_TALLIED_CELLS = 32
};

/* The side whose child sets the frontier, or -1 when both are complete. A tie goes to the right
 * child, since the first row's cells come before the first column's, or with `any_ties` to the
 * smaller child, which adds more cells for less. */
static int find_frontier(cs_node *node, const cs_stair *stair, bool any_ties, cs_key *frontier) {
    cs_key down = cs_cell(stair, stair->lengths[0] - 1, 0);
    cs_key across = cs_cell(stair, 0, stair->lengths[1] - 1);
    bool left_open = !cs_child(node, 0)->complete;
    bool left_first = cs_less(stair->arithmetic, down, across) ||
                      (any_ties && cs_equal(down, across) && stair->lengths[0] < stair->lengths[1]);
    if (!cs_child(node, 1)->complete && !(left_open && left_first)) {
        *frontier = across;
        return 1;
    }
    *frontier = left_open ? down : cs_worst_key(stair->arithmetic);
    return left_open ? 0 : -1;
}

/* The first row may go on with sums equal to the frontier, so later rows' equal sums must wait. */
static bool cut_at_first_row(cs_context *context, const cs_stair *stair, cs_key frontier,
                             cs_cut *cut) {
    if (!cs_cut_reserve(context, cut, 1) || !cs_cut_under(context, stair, frontier, cut))
        return false;
    uint32_t from = cs_line_end(cut, 0, 0);
    uint32_t to = stair->lengths[1];
    const uint64_t *weights = stair->weights[1];
    cut->count = cs_count_add(cut->count, weights ? weights[to] - weights[from] : to - from);
    cut->lines[0] += cut->lines[0] == 0;
    cut->ends[0][0] = to;
    cut->last = frontier;
    return true;
}

/* How far from the least sum the staircase should hold `count` cells, going by its growth so far.
 */
static double extrapolate(cs_sample *samples, cs_sample now, double count) {
    if (now.count >= 2 * samples[1].count) {
        samples[0] = samples[1];
        samples[1] = now;
    }
    /* Long guesses overshoot, so stop short and guess again from near by. */
    double aim = count > 2 * now.count ? 0.7 * count : 1.02 * count;
    return cs_distance_for(samples[0], now, aim);
}

static cs_demand demand_of_child(cs_tree *tree, cs_node *node, const cs_plan *plan,
                                 cs_key least_sum, cs_demand demand) {
    uint64_t safe = tree->safe.count;
    cs_sample now = {cs_distance(tree->arithmetic, least_sum, plan->frontier), (double)safe};
    double to_limit = cs_distance(tree->arithmetic, least_sum, demand.limit);
    bool past_limit = to_limit < now.distance;
    double distance =
        extrapolate(node->growth->samples, now, (double)(past_limit ? demand.least : demand.most));
    if (!past_limit) distance = fmin(distance, to_limit);

    /* Each new sum of a child adds a cell, so it never needs more than the cells still missing. */
    uint64_t count = plan->child->sums.count;
    uint64_t least = count + 1 + count / LEAST_GROWTH_SHARE;
    uint64_t most = count + cs_min((MOST_GROWTH - 1) * count + 16, demand.most - safe);
    return (cs_demand){least, cs_max(least, most),
                       cs_advance(tree->arithmetic, plan->child->sums.items.keys[0], distance)};
}

bool cs_plan_growth(cs_tree *tree, cs_node *node, cs_demand demand, cs_plan *plan) {
    bool is_root = node == tree->root;
    cs_stair stair = cs_node_stair(tree, node, is_root && tree->mode.tallied);
    cs_cut *safe = &tree->safe;
    /* With no tuples to show, any cells will do for a tie at the root. */
    bool any_ties = is_root && !tree->mode.traced;
    int side = find_frontier(node, &stair, any_ties, &plan->frontier);
    if (!(side == 1 && !any_ties ? cut_at_first_row : cs_cut_at)(tree->context, &stair,
                                                                 plan->frontier, safe))
        return false;
    bool met =
        safe->count >= demand.most ||
        (safe->count >= demand.least && cs_less(tree->arithmetic, demand.limit, plan->frontier));
    plan->child = side < 0 || met ? NULL : cs_child(node, side);
    if (!plan->child) return true;
    if (!cs_node_wake(tree, node)) return false;
    plan->demand = demand_of_child(tree, node, plan, cs_cell(&stair, 0, 0), demand);
    return cs_tick(tree->context, 64 + safe->lines[0]);
}

static bool reach(cs_tree *tree, cs_node *node, cs_demand demand) {
    for (cs_plan plan; cs_plan_growth(tree, node, demand, &plan);) {
        if (!plan.child) return true;
        if (!cs_grow(tree, plan.child, plan.demand)) break;
    }
    return false;
}

/* The part of the safe cut that meets the demand, with a little to spare. */
static const cs_cut *choose_end(cs_tree *tree, const cs_stair *stair, const cs_cut *done,
                                cs_demand demand) {
    const cs_cut *low = done;
    uint64_t count = demand.most;
    if (cs_less(tree->arithmetic, demand.limit, tree->safe.last)) {
        cs_cut *within = &tree->cuts[0];
        if (!cs_cut_at(tree->context, stair, demand.limit, within)) return NULL;
        count = cs_min(demand.most, cs_max(demand.least, within->count + 1));
        if (within->count > done->count && within->count < count) low = within;
    }
    count = cs_min(count, tree->safe.count);
    bool found = cs_cut_seek(tree->context, stair, &tree->bands.search, low, &tree->safe, count,
                             count + 4 + count / 16, &tree->cuts[1]);
    return found ? &tree->cuts[1] : NULL;
}

static bool append_band(cs_tree *tree, cs_node *node, const cs_cut *end) {
    cs_stair stair = cs_node_stair(tree, node, false);
    cs_cut *done = &node->growth->done;
    if (!cs_sums_reserve(tree->context, &node->sums, end->count, tree->mode.traced)) return false;
    cs_tagged out = cs_tagged_at(node->sums.items, node->sums.count);
    if (!cs_band_next(tree->context, &stair, &tree->bands, done, end, out.keys, out.tags))
        return false;
    node->sums.count = (uint32_t)done->count;
    return true;
}

/* A tallied node's demand is in keys, and each key takes as many cells as the earlier ones did. */
static cs_demand in_cells(const cs_tree *tree, const cs_node *node, cs_demand demand) {
    if (!tree->mode.tallied) return demand;
    uint64_t cells = node->growth->done.count;
    uint64_t count = node->sums.count;
    uint64_t least = cells + cs_max(FEWEST_TALLIED_CELLS, cells / LEAST_GROWTH_SHARE);
    uint64_t most = cs_count_add(cells, cs_count_multiply(demand.most - count, cells / count));
    return (cs_demand){least, cs_max(least, most), demand.limit};
}

static bool grow_by_bands(cs_tree *tree, cs_node *node, cs_demand demand) {
    if (!reach(tree, node, demand)) return false;
    cs_stair stair = cs_node_stair(tree, node, false);
    cs_cut *done = &node->growth->done;
    cs_cut_measure(&stair, done);
    const cs_cut *end = choose_end(tree, &stair, done, demand);
    if (!end) return false;
    while (done->count < end->count) {
        uint64_t before = done->count;
        if (!(tree->mode.tallied ? cs_tally_band : append_band)(tree, node, end) ||
            !cs_tick(tree->context, done->count - before)) {
            return false;
        }
    }
    cs_note_completion(node);
    return true;
}

bool cs_grow(cs_tree *tree, cs_node *node, cs_demand demand) {
    if (cs_is_leaf(node)) return cs_leaf_grow(tree, node, demand);
    if (!cs_node_wake(tree, node)) return false;
    while (!cs_is_met(tree, node, demand)) {
        bool stepped = node->sums.count < STEPPED_SUMS && !tree->mode.tallied;
        if (!(stepped ? cs_step(tree, node)
                      : grow_by_bands(tree, node, in_cells(tree, node, demand))))
            return false;
    }
    return true;
}
