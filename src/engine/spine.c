#include "engine/spine.h"

#include "engine/grow.h"

enum {
    /* A child with this share of its parent's sums is worth passing through. */
    SKEWED_SHARE = 3,
    FEWEST_SKEWED_SUMS = 1024,
    FIRST_TRY_SHARE = 32,
    MOST_TRIES = 8,
    MOST_STEP = 6,
    CUTS_A_PAGE = 16,
    CUTS_A_BAND = 3,
    LINES_A_PATH = 64, /* what finding a path's limit costs */
    /* Past this, the usual route can forecast the memory or tally the ties. */
    MOST_CHILD_SUMS = 1 << 22
};

/* The side of the child that supplies most of a node's `count` sums, or -1. */
static int leading_side(cs_node *node, uint64_t count) {
    int side = cs_child(node, 1)->sums.count > cs_child(node, 0)->sums.count;
    const cs_node *child = cs_child(node, side);
    bool leads = !cs_is_leaf(child) && !child->complete &&
                 SKEWED_SHARE * (uint64_t)child->sums.count >= count &&
                 cs_child(node, !side)->sums.count < CS_MOST_PATHS;
    return leads ? side : -1;
}

bool cs_is_skewed(const cs_tree *tree) {
    return tree->safe.count >= FEWEST_SKEWED_SUMS &&
           leading_side(tree->root, tree->safe.count) >= 0;
}

cs_key cs_spine_lift(const cs_spine *spine, const cs_path *path, int level, cs_key sum) {
    for (int at = spine->depth - 1; at >= level; at--) {
        sum = cs_combine(spine->stair.arithmetic, sum,
                         spine->twigs[at]->sums.items.keys[path->ranks[at]]);
    }
    return sum;
}

static bool lifts_past(const cs_spine *spine, const cs_path *path, cs_key sum, cs_key limit) {
    return cs_less(spine->stair.arithmetic, limit, cs_spine_lift(spine, path, 0, sum));
}

/* Lifting rounds, so it is undone by search, not by subtraction. */
bool cs_spine_cut(const cs_spine *spine, const cs_path *path, cs_key limit, cs_cut *cut) {
    cs_arithmetic arithmetic = spine->stair.arithmetic;
    cs_key first = cs_cell(&spine->stair, 0, 0);
    if (lifts_past(spine, path, first, limit)) {
        cs_cut_none(&spine->stair, cut);
        return true;
    }
    int64_t within = cs_ordinal(arithmetic, first);
    for (int64_t past = cs_ordinal(arithmetic, spine->known); within + 1 < past;) {
        int64_t middle = cs_midway(within, past);
        bool over = lifts_past(spine, path, cs_from_ordinal(arithmetic, middle), limit);
        *(over ? &past : &within) = middle;
    }
    return cs_cut_at(spine->tree->context, &spine->stair, cs_from_ordinal(arithmetic, within), cut);
}

/* The total has no ends; its first count of lines stands for the work that it took. */
static bool probe(cs_context *context, const void *source, cs_key limit, cs_cut *total) {
    const cs_spine *spine = source;
    cs_arithmetic arithmetic = spine->stair.arithmetic;
    cs_cut *cut = &spine->tree->cuts[0];
    total->count = total->lines[0] = 0;
    total->last = cs_best_key(arithmetic);
    total->next = cs_worst_key(arithmetic);
    for (const cs_path *path = spine->paths; path < spine->paths + spine->path_count; path++) {
        if (!cs_spine_cut(spine, path, limit, cut)) return false;
        total->lines[0] += LINES_A_PATH + cut->lines[0] + cut->lines[1];
        total->count = cs_count_add(total->count, cut->count);
        cs_key next = cs_spine_lift(spine, path, 0, cut->next);
        if (cs_less(arithmetic, next, total->next)) total->next = next;
        if (cut->count > 0 && lifts_past(spine, path, cut->last, total->last))
            total->last = cs_spine_lift(spine, path, 0, cut->last);
    }
    return cs_tick(context, total->lines[0]);
}

cs_gauge cs_spine_gauge(const cs_spine *spine) {
    cs_key first = cs_spine_lift(spine, &(cs_path){0}, 0, cs_cell(&spine->stair, 0, 0));
    return (cs_gauge){spine->stair.arithmetic, first, probe, spine};
}

/* Adds the paths with a sum within the limit that agree with `path` above a level. One path too
 * many is counted, but not kept. */
static bool list_paths(cs_spine *spine, cs_path path, int level, cs_key limit) {
    if (level == spine->depth) {
        if (spine->path_count < CS_MOST_PATHS) spine->paths[spine->path_count] = path;
        spine->path_count++;
        return true;
    }
    cs_node *twig = spine->twigs[level];
    for (uint8_t *rank = &path.ranks[level]; spine->path_count <= CS_MOST_PATHS; ++*rank) {
        if (*rank == twig->sums.count &&
            !cs_grow(spine->tree, twig, cs_demand_count(spine->tree, *rank + 1)))
            return false;
        if (*rank == twig->sums.count ||
            lifts_past(spine, &path, cs_cell(&spine->stair, 0, 0), limit))
            break;
        if (!list_paths(spine, path, level + 1, limit)) return false;
    }
    return true;
}

/* Grows the base's children until its safe cut, tree->safe, holds `count` cells or they are large.
 */
static bool reach_base(cs_spine *spine, uint64_t count, uint64_t most_sums) {
    cs_tree *tree = spine->tree;
    for (cs_plan plan; cs_plan_growth(tree, spine->base, cs_demand_count(tree, count), &plan);) {
        if (!plan.child || plan.demand.most > most_sums) return true;
        if (!cs_grow(tree, plan.child, plan.demand)) break;
    }
    return false;
}

/* Sums that tie with the last known one may be missing, so the paths cover only what is under it.
 */
static bool survey(cs_spine *spine) {
    cs_tree *tree = spine->tree;
    spine->stair = cs_node_stair(tree, spine->base, false);
    spine->known = tree->safe.last;
    spine->base_cells = tree->safe.count;
    spine->path_count = 0;
    spine->whole.count = 0;
    cs_key top = cs_spine_lift(spine, &(cs_path){0}, 0, spine->known);
    if (!cs_less(tree->arithmetic, cs_spine_gauge(spine).first, top)) return true;
    cs_key limit = cs_key_before(tree->arithmetic, top);
    if (!list_paths(spine, (cs_path){0}, 0, limit)) return false;
    return spine->path_count > CS_MOST_PATHS || probe(tree->context, spine, limit, &spine->whole);
}

/* Grows the base in steps, each aimed by how the root's count has followed the base's so far. */
static bool cover(cs_spine *spine, const cs_page *page) {
    double end = (double)(page->skip + page->count);
    uint64_t most_sums = cs_max(MOST_CHILD_SUMS, cs_count_multiply(4, page->count));
    double cells = end / FIRST_TRY_SHARE + 2;
    cs_sample before = {1, 1};
    for (int tries = 0; tries < MOST_TRIES; tries++) {
        if (!reach_base(spine, (uint64_t)cells, most_sums)) return false;
        cs_sample now = {.distance = (double)spine->tree->safe.count};
        if (!survey(spine)) return false;
        now.count = (double)spine->whole.count;
        if (now.count >= end || now.count == 0 || now.distance + 1 < cells) break;
        double aim = fmin(cs_distance_for(before, now, end), now.distance * end / now.count);
        cells = fmin(fmin(1.02 * aim + 2, MOST_STEP * now.distance), 0x1p62);
        before = now;
    }
    return true;
}

/* A line of a cut costs about as much as listing a sum, and the page takes many cuts of each path.
 */
static bool beats_listing(const cs_spine *spine, const cs_page *page) {
    uint64_t cuts = CUTS_A_PAGE + (page->sorted ? CUTS_A_BAND * (page->count / CS_CACHED_BAND) : 0);
    return spine->whole.count >= page->skip + page->count &&
           cs_count_multiply(cuts, spine->whole.lines[0]) <= spine->base_cells;
}

bool cs_spine_reach(cs_tree *tree, const cs_page *page, cs_spine *spine) {
    *spine = (cs_spine){.tree = tree};
    cs_node *nodes[CS_MOST_DEPTH + 1] = {tree->root};
    uint64_t count = tree->safe.count;
    for (int side; (side = leading_side(nodes[spine->depth], count)) >= 0; spine->depth++) {
        spine->twigs[spine->depth] = cs_child(nodes[spine->depth], !side);
        nodes[spine->depth + 1] = cs_child(nodes[spine->depth], side);
        count = nodes[spine->depth + 1]->sums.count;
    }
    /* Skew fades as the count grows, so the deepest base may not serve. */
    for (; spine->depth > 0; spine->depth--) {
        spine->base = nodes[spine->depth];
        if (!cover(spine, page)) return false;
        if (beats_listing(spine, page)) break;
    }
    return true;
}
