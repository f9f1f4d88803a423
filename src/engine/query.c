#include "engine/query.h"

#include "engine/forecast.h"
#include "engine/grow.h"
#include "engine/page.h"
#include "engine/rows.h"
#include "engine/spine.h"
#include "engine/spine_page.h"
#include "engine/step.h"
#include "engine/tallied_page.h"
#include "engine/tally.h"

enum {
    STEPPED_PAGE = 64,
    SPINE_GAIN = 4, /* a spine saves little once the root has a good part of its sums */
    /* A node this large is about to take long enough that a forecast is worth its cost. */
    FORECAST_SUMS = 1 << 22
};

/* A child of the root with this many sums, in runs of this length, makes tallying worth a rebuild.
 */
typedef struct tie_rule {
    uint32_t sums, run;
} tie_rule;

static const tie_rule for_values = {1024, 8};
/* Tuples come more slowly from runs, so pages with tuples tally only to save much memory. */
static const tie_rule for_tuples = {1 << 20, 16};
static const tie_rule never = {UINT32_MAX, 0};

static bool should_tally(const cs_tree *tree, const cs_node *child, tie_rule rule) {
    return !tree->mode.tallied && child->sums.count >= rule.sums && cs_has_runs(child, rule.run);
}

/* A page that a spine may write on the way. */
typedef struct shortcut {
    const cs_page *page;
    bool taken;
} shortcut;

static bool should_try_spine(const cs_tree *tree, const shortcut *way, cs_demand demand) {
    return way && !tree->mode.tallied && !tree->spine_failed &&
           demand.most / SPINE_GAIN >= tree->safe.count && cs_is_skewed(tree);
}

/* Grows the root's children until tree->safe meets the demand, unless the shortcut (if any) is
 * taken. It may leave the tree tallied. */
static bool reach_root(cs_tree *tree, cs_demand demand, tie_rule rule, shortcut *way) {
    bool forecast = false;
    for (cs_plan plan; cs_plan_growth(tree, tree->root, demand, &plan);) {
        if (!plan.child) return true;
        if (should_tally(tree, plan.child, rule)) {
            if (!cs_tree_rebuild(tree, (cs_mode){tree->mode.traced, true})) break;
        } else if (should_try_spine(tree, way, demand)) {
            if (!cs_write_spine_page(tree, way->page, &way->taken)) break;
            if (way->taken) return true;
            tree->spine_failed = true;
        } else if (!forecast && plan.demand.most >= FORECAST_SUMS) {
            forecast = true;
            if (!cs_forecast(tree, demand, plan.frontier)) break;
        } else if (!cs_grow(tree, plan.child, plan.demand)) {
            break;
        }
    }
    return false;
}

/* With one array, or for a few results, the root lists its sums like any other node. */
static bool is_listed(const cs_tree *tree, uint64_t end) {
    return cs_is_leaf(tree->root) || (end <= STEPPED_PAGE && !tree->mode.tallied);
}

static bool list_root(cs_tree *tree, uint64_t count) {
    cs_node *root = tree->root;
    if (cs_is_leaf(root)) return cs_grow(tree, root, cs_demand_count(tree, count));
    if (count > root->sums.count &&
        !cs_sums_reserve(tree->context, &root->sums, count, tree->mode.traced))
        return false;
    while (root->sums.count < count) {
        if (!cs_step(tree, root)) return false;
    }
    return true;
}

static bool listed_page(cs_tree *tree, const cs_page *page) {
    if (!list_root(tree, page->skip + page->count)) return false;
    tree->kernels->turn(tree->arithmetic, tree->root->sums.items.keys + page->skip, page->count,
                        page->values);
    if (!page->indices) return true;
    if (!cs_prepare_rows(tree, tree->root, page->count)) return false;
    cs_write_ranks(tree, tree->root, page->skip, page->count, page->indices, tree->root->width);
    return true;
}

static bool write_page(cs_tree *tree, const cs_page *page) {
    uint64_t end = page->skip + page->count;
    if (page->indices && !tree->mode.traced && !cs_tree_rebuild(tree, (cs_mode){true, false}))
        return false;
    if (is_listed(tree, end)) return listed_page(tree, page);
    /* A first page's tuples outweigh whatever the nodes hold. */
    tie_rule rule = !page->indices ? for_values : page->skip > page->count ? for_tuples : never;
    shortcut way = {page, false};
    if (!reach_root(tree, cs_demand_count(tree, end), rule, &way)) return false;
    if (way.taken) return true;
    return tree->mode.tallied ? cs_write_tallied_page(tree, page) : cs_write_page(tree, page);
}

bool cs_tree_page(cs_tree *tree, const cs_page *page) {
    if (!write_page(tree, page)) return false;
    cs_unscale_page(tree->problem, page);
    return true;
}

bool cs_tree_kth(cs_tree *tree, uint64_t rank, cs_key *key) {
    if (is_listed(tree, rank)) {
        if (!list_root(tree, rank)) return false;
        *key = tree->root->sums.items.keys[rank - 1];
        return true;
    }
    shortcut way = {&(cs_page){rank - 1, 1, true, key, NULL}, false};
    if (!reach_root(tree, cs_demand_count(tree, rank), for_values, &way)) return false;
    if (way.taken) {
        *key = cs_turn(tree->arithmetic, *key);
        return true;
    }
    cs_stair stair = cs_node_stair(tree, tree->root, tree->mode.tallied);
    return cs_stair_kth(tree->context, &stair, &tree->bands.search, &tree->safe, rank, key);
}

static uint64_t count_in_array(const cs_problem *problem, cs_key limit) {
    uint64_t count = 0;
    for (size_t i = 0; i < problem->arrays[0].length; i++)
        count += !cs_less(problem->arithmetic, limit, cs_problem_key(problem, 0, i));
    return count;
}

bool cs_tree_count(cs_tree *tree, cs_key limit, uint64_t *count) {
    if (cs_is_leaf(tree->root)) {
        *count = count_in_array(tree->problem, limit);
        return true;
    }
    if (!cs_less(tree->arithmetic, limit, tree->greatest)) {
        *count = tree->problem->tuple_count;
        return true;
    }
    if (!reach_root(tree, (cs_demand){0, CS_TOO_MANY, limit}, for_values, NULL)) return false;
    cs_stair stair = cs_node_stair(tree, tree->root, tree->mode.tallied);
    if (!cs_cut_at(tree->context, &stair, limit, &tree->cuts[0])) return false;
    *count = tree->cuts[0].count;
    return true;
}
