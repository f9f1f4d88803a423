#include "engine/grow.h"

#include "engine/leaf.h"
#include "engine/run_lengths.h"
#include "engine/tuning.h"

/* ---- Frontiers ---- */

/* A tie goes to the right child, since the first row's cells come before the first column's. If any
 * cells will do, it goes to the smaller child, which adds more cells for less. */
cs_frontier cs_find_frontier(const cs_tree *tree, cs_node *node, bool exact_ties) {
    cs_stair stair = cs_node_stair(tree, node);
    uint32_t row = stair.lengths[0] - 1;
    uint32_t column = stair.lengths[1] - 1;
    cs_frontier down = {cs_child(node, 0), cs_origin(row, 0), cs_cell_key(&stair, row, 0)};
    cs_frontier across = {cs_child(node, 1), cs_origin(0, column), cs_cell_key(&stair, 0, column)};
    if (down.child->complete && across.child->complete)
        return (cs_frontier){NULL, 0, cs_worst_key(tree->arithmetic)};
    if (down.child->complete || across.child->complete) return down.child->complete ? across : down;
    bool down_first = cs_less(tree->arithmetic, down.sum, across.sum) ||
                      (!exact_ties && cs_equal(down.sum, across.sum) && row < column);
    return down_first ? down : across;
}

bool cs_cut_known(cs_context *context, const cs_union *sums, cs_frontier frontier, bool exact_ties,
                  cs_cut *known) {
    uint32_t columns = cs_origin_rank(frontier.origin, 1) + 1;
    if (!exact_ties || columns == 1) return cs_cut_at(context, sums, frontier.sum, known);
    /* The first row may have more sums equal to the frontier, so exclude those of later rows. */
    cs_edge *edge = &known->first_edge;
    if (!cs_edge_reserve(context, edge, 1) || !cs_cut_under(context, sums, frontier.sum, known))
        return false;
    uint32_t from = cs_line_end(cs_edge_of(known, 0), 0, 0);
    if (from == 0)
        *edge = (cs_edge){{edge->ends[0], edge->ends[1]}, {1, 0}, .capacity = edge->capacity};
    const uint64_t *weights = sums->parts->stair.weights[1];
    edge->ends[0][0] = columns;
    known->edge_count = 1;
    known->lines += from == 0;
    known->cells = edge->count += columns - from;
    known->count = cs_count_add(known->count,
                                sums->weighted ? weights[columns] - weights[from] : columns - from);
    known->last = frontier.sum;
    return true;
}

/* How far from the least sum there should be `count` sums, going by their growth so far. */
static double extrapolate(cs_growth_point growth[2], cs_growth_point now, double count) {
    if (now.count >= 2 * growth[1].count) {
        growth[0] = growth[1];
        growth[1] = now;
    }
    /* Extrapolating far tends to overshoot, so target less and extrapolate again from there. */
    double target = count > 2 * now.count ? 0.7 * count : 1.02 * count;
    return cs_distance_for(growth[0], now, target);
}

cs_demand cs_demand_of_child(const cs_union *sums, cs_frontier frontier, uint64_t known,
                             cs_demand demand, cs_growth_point growth[2]) {
    cs_arithmetic arithmetic = sums->arithmetic;
    cs_key first = cs_least_sum(sums);
    cs_growth_point now = {cs_distance(arithmetic, first, frontier.sum), (double)known};
    double to_limit = cs_distance(arithmetic, first, demand.limit);
    bool past_limit = to_limit < now.distance;
    double distance =
        extrapolate(growth, now, (double)(past_limit ? demand.min_count : demand.max_count));
    if (!past_limit) distance = fmin(distance, to_limit);

    /* Each new sum of a child adds a cell, so it never needs more than the cells still missing. */
    const cs_sums *listed = &frontier.child->sums;
    uint64_t count = listed->count;
    uint64_t min_count = count + 1 + count / MIN_GROWTH_DIVISOR;
    uint64_t max_count = count + cs_min((MAX_GROWTH - 1) * count + 16, demand.max_count - known);
    cs_key limit = cs_advance(arithmetic, listed->items.keys[0], distance);
    uint64_t tuples = sums->weighted ? frontier.child->weights[count] : CS_TOO_MANY;
    /* Tuples multiply, so each child should make up the square root of what is missing. */
    double factor = fmin(2 + sqrt((double)demand.tuples / (double)known), MAX_TUPLE_GROWTH);
    return (cs_demand){min_count, cs_max(min_count, max_count), limit,
                       cs_min(demand.tuples, cs_count_multiply(tuples, (uint64_t)factor))};
}

/* ---- Growing by steps ----
 * A small node gains one sum at a time: the least of the next cells of its few lines. A step asks
 * the children for exactly what it needs, and leaves the same cut that bands would. */

static inline void update_complete(cs_node *node) {
    const cs_node *left = cs_child(node, 0);
    const cs_node *right = cs_child(node, 1);
    node->complete =
        left->complete && right->complete &&
        node->state->listed.first_edge.count == (uint64_t)left->sums.count * right->sums.count;
}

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

static bool grow_by_step(cs_tree *tree, cs_node *node);

/* Every unknown cell comes after the next cell of the first row or of the first column. */
static bool grow_for_first_lines(cs_tree *tree, cs_node *node) {
    for (int side = 0; side < 2; side++) {
        cs_node *child = cs_child(node, !side);
        if (cs_line_end(&node->state->listed.first_edge, side, 0) < child->sums.count ||
            child->complete)
            continue;
        if (!grow_by_step(tree, child)) return false;
    }
    return true;
}

/* Adds at least one sum to a node that is not complete. Not for run-length trees. */
static bool grow_by_step(cs_tree *tree, cs_node *node) {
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

/* ---- Growing by bands ---- */

/* Grows a node's children until tree->known, a cut of the staircase in `part`, meets the demand. */
static bool grow_children(cs_tree *tree, cs_node *node, cs_demand demand, cs_part *part) {
    for (;;) {
        *part = (cs_part){cs_node_stair(tree, node), .weight = 1};
        cs_union sums = cs_union_of(part);
        sums.weighted = tree->kind == CS_RUN_LENGTH_TREE;
        cs_frontier frontier = cs_find_frontier(tree, node, tree->exact_ties);
        if (!cs_cut_known(tree->context, &sums, frontier, tree->exact_ties, &tree->known))
            return false;
        bool has_enough = sums.weighted && tree->known.count >= demand.tuples;
        uint64_t known = tree->known.count = tree->known.cells; /* a node lists cells */
        if (!frontier.child || has_enough || cs_meets(tree, known, frontier.sum, demand))
            return true;
        if (!cs_grow(tree, frontier.child,
                     cs_demand_of_child(&sums, frontier, known, demand, node->state->growth)))
            return false;
    }
}

/* Finds a cut within the known one that meets the demand, with a small margin. */
static bool choose_end(cs_tree *tree, cs_band range, cs_demand demand, cs_cut *end) {
    uint64_t count = demand.max_count;
    if (cs_less(tree->arithmetic, demand.limit, range.high->last)) {
        cs_cut *within = &tree->cuts[0];
        if (!cs_cut_at(tree->context, range.sums, demand.limit, within)) return false;
        count = cs_min(demand.max_count, cs_max(demand.min_count, within->count + 1));
        if (within->count > range.low->count && within->count < count) range.low = within;
    }
    count = cs_min(count, range.high->count);
    cs_goal goal = {count, count + 4 + count / 16, 0};
    return cs_find_cut(tree->context, &tree->walker.search, range, goal, end);
}

static bool append_band(cs_tree *tree, cs_node *node, cs_walk walk) {
    if (!cs_node_reserve(tree, node, walk.stop)) return false;
    cs_tagged out = cs_tagged_at(node->sums.items, node->sums.count);
    size_t count = 0;
    if (!cs_walk_band(tree->context, &tree->walker, walk, (cs_cells){out.keys, out.tags, NULL},
                      &count))
        return false;
    node->sums.count += (uint32_t)count;
    return cs_tick(tree->context, count);
}

static void copy_origins(const void *tags, cs_cells cells, size_t count, size_t at) {
    memcpy((uint64_t *)tags + at, cells.origins, count * sizeof *cells.origins);
}

/* A long stretch of a node's list is a sorted page of its staircase, which threads can share. A
 * stretch that is work for only one is left to the caller's bands, which need no pager. */
static bool append_page_if_long(cs_tree *tree, cs_node *node, cs_walk walk) {
    cs_page_job job = {.sums = walk.sums,
                       .known = walk.end,
                       .skip = walk.cursor->count,
                       .count = walk.stop - walk.cursor->count,
                       .sorted = true,
                       .is_list = true,
                       .write_rows = node->sums.items.tags ? copy_origins : NULL,
                       .row_width = node->sums.items.tags ? 2 : 0};
    if (cs_page_workers(tree->context, &job) == 1) return true;
    if (!tree->pager) tree->pager = cs_zeros(tree->context, 1, sizeof *tree->pager);
    if (!tree->pager || !cs_node_reserve(tree, node, walk.stop)) return false;
    cs_tagged out = cs_tagged_at(node->sums.items, node->sums.count);
    job.values = out.keys;
    job.owner = out.tags;
    cs_pager_forget(tree->pager);
    if (!cs_write_page(tree->context, tree->pager, &job)) return false;
    node->sums.count = (uint32_t)walk.stop;
    return cs_cut_copy(tree->context, walk.end, walk.cursor);
}

/* The walk skipped a long tie, whose weight is the number of tuples that the cursor gained. */
static bool append_tie_as_run(cs_tree *tree, cs_node *node, cs_walk walk) {
    uint64_t weight = cs_tuples_passed(walk) - node->weights[node->sums.count];
    return cs_append_runs(tree, node, (cs_tagged){&walk.cursor->last, &weight}, 1);
}

static bool append_band_as_runs(cs_tree *tree, cs_node *node, cs_walk walk) {
    cs_cells cells = {0};
    size_t count = 0;
    uint64_t before = walk.cursor->count;
    if (!cs_cells_reserve(tree->context, walk.sums, &tree->band, cs_next_band_size(walk), &cells) ||
        !cs_walk_band(tree->context, &tree->walker, walk, cells, &count))
        return false;
    if (count == 0) return append_tie_as_run(tree, node, walk);
    return cs_append_runs(tree, node, (cs_tagged){cells.keys, cells.origins}, count) &&
           cs_tick(tree->context, walk.cursor->count - before);
}

/* Converts a run-length node's demand from keys to cells, at its ratio so far. */
static cs_demand in_cells(const cs_node *node, cs_demand demand) {
    uint64_t cells = node->state->listed.first_edge.count;
    uint64_t count = node->sums.count;
    uint64_t min_count = cells + cs_max(MIN_WEIGHTED_CELLS, cells / MIN_GROWTH_DIVISOR);
    uint64_t max_count =
        cs_count_add(cells, cs_count_multiply(demand.max_count - count, cells / count));
    return (cs_demand){min_count, cs_max(min_count, max_count), demand.limit, demand.tuples};
}

static bool grow_by_bands(cs_tree *tree, cs_node *node, cs_demand asked) {
    bool as_runs = tree->kind == CS_RUN_LENGTH_TREE;
    cs_demand demand = as_runs ? in_cells(node, asked) : asked;
    cs_part part;
    if (!grow_children(tree, node, demand, &part)) return false;
    cs_union sums = cs_union_of(&part);
    cs_cut *listed = &node->state->listed;
    cs_cut *end = &tree->cuts[1];
    cs_cut_measure(&sums, listed);
    if (!choose_end(tree, (cs_band){&sums, listed, &tree->known}, demand, end)) return false;
    cs_walk walk = {&sums, listed, end, end->count, as_runs ? CS_RUNS : CS_EVERY_CELL};
    if (!as_runs && !append_page_if_long(tree, node, walk)) return false;
    /* After a long tie, cells may give far more keys than was expected of them. */
    while (listed->count < end->count && !(as_runs && cs_is_met(tree, node, asked))) {
        if (!(as_runs ? append_band_as_runs : append_band)(tree, node, walk)) return false;
    }
    update_complete(node);
    return true;
}

bool cs_grow(cs_tree *tree, cs_node *node, cs_demand demand) {
    if (cs_is_leaf(node)) return cs_leaf_grow(tree, node, demand);
    while (!cs_is_met(tree, node, demand)) {
        if (!cs_has_cut(node) && !cs_node_find_cut(tree, node)) return false;
        bool stepped = node->sums.count < MAX_STEPPED_SUMS && tree->kind != CS_RUN_LENGTH_TREE;
        if (!(stepped ? grow_by_step(tree, node) : grow_by_bands(tree, node, demand))) return false;
    }
    return true;
}
