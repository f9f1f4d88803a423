#include "engine/root.h"

#include "engine/build.h"
#include "engine/forecast.h"
#include "engine/prefill.h"
#include "engine/rank_distance.h"
#include "engine/rows.h"
#include "engine/tuning.h"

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

/* ---- Building the union ---- */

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

static bool build_parts(cs_root *root) {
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

/* An unknown cell comes after the frontier on the first path, or is on an unlisted path. */
static bool cut_known(cs_root *root) {
    cs_context *context = root->tree.context;
    const cs_union *sums = &root->sums;
    cs_frontier frontier = root->frontier;
    if (root->paths_truncated) return cs_cut_under(context, sums, frontier.sum, &root->known);
    if (root->skew.depth == 0 || !root->exact_ties || !frontier.child)
        return cs_cut_known(context, sums, frontier, root->exact_ties, &root->known);
    cs_cut *tie = root->tree.cuts;
    return cs_cut_under(context, sums, frontier.sum, &tie[0]) &&
           cs_cut_at(context, sums, frontier.sum, &tie[1]) &&
           cs_cut_through(context, sums, &tie[0], &tie[1], (cs_cell){0, frontier.origin},
                          &root->known);
}

static bool build_union(cs_root *root, bool exact_ties) {
    cs_pager_forget(&root->pager);
    root->has_path_rows = root->paths_truncated = false;
    root->exact_ties = exact_ties;
    root->frontier = base_frontier(root);
    cs_key *limit = &root->frontier.sum;
    if (root->frontier.child) *limit = cs_lift_least(&root->skew, *limit);
    /* Twice the paths leave room to grow before the base is chosen again. */
    return cs_list_paths(&root->skew, 2 * root->max_paths, limit, &root->paths_truncated) &&
           build_parts(root) && cut_known(root);
}

/* Listing tuples and choosing a base can grow the base's children too. */
static bool union_is_current(const cs_root *root, bool exact_ties) {
    if (root->sums.part_count == 0 || (exact_ties && !root->exact_ties)) return false;
    const cs_stair *built = &root->sums.parts->stair;
    cs_stair now = base_stair(root);
    return memcmp(built->keys, now.keys, sizeof now.keys) == 0 &&
           memcmp(built->lengths, now.lengths, sizeof now.lengths) == 0;
}

/* ---- Growing ---- */

bool cs_root_meets(const cs_root *root, cs_need need) {
    return union_is_current(root, need.exact_ties) &&
           (!(root->frontier.child || root->paths_truncated) ||
            cs_meets(&root->tree, root->known.count, root->frontier.sum, need.demand));
}

bool cs_root_choose_base(cs_root *root, cs_key limit, uint64_t cells) {
    cs_node *base = NULL;
    size_t max_paths = cs_max_paths(cells);
    if (!cs_choose_base(&root->skew, limit, max_paths, &base)) return false;
    if (base != root->skew.base || (root->paths_truncated && max_paths > root->max_paths))
        root->sums.part_count = 0;
    if (base != root->skew.base) memset(root->growth, 0, sizeof root->growth);
    cs_set_base(&root->skew, base);
    root->max_paths = max_paths;
    return true;
}

/* A new base knows few cells at first, so the choice goes by the most that any base has known. */
static bool review_base(cs_root *root) {
    if (cs_less(root->tree.arithmetic, root->farthest_sum, root->frontier.sum))
        root->farthest_sum = root->frontier.sum;
    root->max_cells = cs_max(root->max_cells, root->known.cells);
    return cs_root_choose_base(root, root->farthest_sum, root->max_cells);
}

static bool prefill_to(cs_root *root, double distance, uint64_t rank) {
    return root->is_listed ? cs_prefill(&root->tree, root->tree.root, distance, rank)
                           : cs_prefill_children(&root->tree, root->skew.base, distance, rank);
}

/* A tree's first growth: estimate the rank's distance, and prefill the nodes to it. */
static bool prefill(cs_root *root, uint64_t rank, bool may_move) {
    cs_tree *tree = &root->tree;
    if (tree->kind == CS_RUN_LENGTH_TREE || cs_is_leaf(tree->root) || rank >= MAX_PREFILL_RANK)
        return true;
    cs_rank_distance estimate;
    if (!cs_estimate_distance(tree, rank, &estimate)) return false;
    if (estimate.distance == INFINITY && tree->problem->tuple_count / 2 > rank) return true;
    if (estimate.at_tie && rank > MAX_PREFILL_TIE_RANK) return true;
    memcpy(root->pager.first.walker.search.recent, estimate.near, sizeof estimate.near);
    root->estimated = (cs_growth_point){estimate.distance, (double)rank};
    cs_key limit = cs_advance(tree->arithmetic, tree->root->sums.items.keys[0], estimate.distance);
    return (!may_move || cs_root_choose_base(root, limit, rank)) &&
           prefill_to(root, estimate.distance, rank);
}

/* An estimate that falls short seldom misses by more than 2%, so one more prefill usually covers
 * it. Steps and bands supply anything still missing. */
static bool prefill_again(cs_root *root, uint64_t rank) {
    root->estimated.count = 0;
    return prefill_to(root, RETRY_MARGIN * root->estimated.distance, rank);
}

bool cs_root_step(cs_root *root, cs_need need, bool *forecast) {
    root->is_listed = cs_is_leaf(root->tree.root) ||
                      (need.demand.max_count <= MAX_LISTED_ROOT_RANK && root->skew.depth == 0 &&
                       root->tree.kind != CS_RUN_LENGTH_TREE);
    bool may_move = !need.keeps_base && !root->is_listed;
    if (!root->has_started) {
        root->has_started = true;
        return prefill(root, need.demand.max_count, may_move);
    }
    if (may_move && union_is_current(root, need.exact_ties) && !review_base(root)) return false;
    if (!union_is_current(root, need.exact_ties)) return build_union(root, need.exact_ties);
    if ((double)need.demand.max_count == root->estimated.count)
        return prefill_again(root, need.demand.max_count);
    cs_frontier frontier = root->frontier;
    cs_demand demand = frontier.child == root->tree.root
                           ? need.demand
                           : cs_demand_of_child(&root->sums, frontier, root->known.count,
                                                need.demand, root->growth);
    if (!*forecast && demand.max_count >= MIN_FORECAST_SUMS) {
        *forecast = true;
        if (!cs_forecast(&root->tree, need.demand, frontier.sum)) return false;
    }
    return cs_grow(&root->tree, frontier.child, demand) && build_union(root, need.exact_ties);
}

/* ---- Writing a page: the pager writes its values, and these make tuples of its cells ---- */

typedef struct row_writer {
    const cs_root *root;
    uint32_t *rows;
} row_writer;

/* A row is its path's, with the base's positions filled in. */
static void write_lifted_rows(const cs_root *root, cs_cells cells, size_t count, uint32_t *rows) {
    const cs_tree *tree = &root->tree;
    cs_node *base = root->skew.base;
    size_t width = tree->root->width;
    for (size_t at = 0, block; at < count; at += block, rows += block * width) {
        block = cs_min(cs_block_rows(width), count - at);
        tree->kernels->copy_rows(root->path_rows.data, width, cells.parts + at, block, rows, width);
        cs_write_rows(tree, base, cells.origins + at, block, rows + base->begin, width);
    }
}

static void write_rows(const void *owner, cs_cells cells, size_t count, size_t at) {
    const row_writer *writer = owner;
    const cs_tree *tree = &writer->root->tree;
    cs_node *top = tree->root;
    uint32_t *rows = writer->rows + at * top->width;
    if (cells.parts) {
        write_lifted_rows(writer->root, cells, count, rows);
    } else {
        cs_write_rows(tree, top, cells.origins, count, rows, top->width);
    }
}

static bool prepare_rows(cs_root *root, size_t count) {
    cs_tree *tree = &root->tree;
    const cs_skew *skew = &root->skew;
    if (!cs_prepare_rows(tree, skew->base, count)) return false;
    if (skew->depth == 0 || root->has_path_rows) return true;
    size_t width = tree->root->width;
    size_t bytes = skew->paths.count * width * sizeof(uint32_t);
    if (!cs_buffer_reserve(tree->context, &root->path_rows, bytes)) return false;
    uint32_t *row = memset(root->path_rows.data, 0, bytes);
    for (size_t path = 0; path < skew->paths.count; path++, row += width) {
        for (int depth = 0; depth < skew->depth; depth++) {
            cs_write_ranks(tree, skew->sides[depth], skew->paths.items[path].ranks[depth], 1,
                           row + skew->side_begins[depth], width);
        }
    }
    root->has_path_rows = true;
    return true;
}

static bool copy_listed(cs_tree *tree, const cs_page *page) {
    cs_node *top = tree->root;
    for (size_t at = 0, block; at < page->count; at += block) {
        block = cs_min(1 + VALUES_PER_TICK / top->width, page->count - at);
        tree->kernels->convert(tree->arithmetic, top->sums.items.keys + page->skip + at, block,
                               page->values + at);
        if (page->indices)
            cs_write_ranks(tree, top, page->skip + at, block, page->indices + at * top->width,
                           top->width);
        tree->context->done += block;
        if (!cs_tick(tree->context, block * (1 + top->width / 8))) return false;
    }
    return true;
}

bool cs_root_write_page(cs_root *root, const cs_cut *known, cs_page *page) {
    bool with_rows = page->indices && root->tree.kind == CS_TAGGED_TREE;
    if (with_rows && !prepare_rows(root, page->count)) return false;
    if (root->is_listed && root->tree.kind != CS_RUN_LENGTH_TREE)
        return copy_listed(&root->tree, page);
    cs_page_job job = {.sums = &root->sums,
                       .known = known,
                       .skip = page->skip,
                       .count = page->count,
                       .sorted = page->sorted,
                       .may_end_early = page->may_end_early,
                       .values = page->values,
                       .write_rows = with_rows ? write_rows : NULL,
                       .owner = &(row_writer){root, page->indices},
                       .row_width = with_rows ? root->tree.root->width : 0};
    if (!cs_write_page(root->tree.context, &root->pager, &job)) return false;
    page->count = job.count;
    return true;
}
