/* Skew: when one child supplies most of its parent's sums, level after level, listing them in order
 * at each level would cost many times the page.
 *
 * The spine runs from the root through such children to its base, and the children that it passes
 * by are twigs. A path picks one sum of each twig. Every sum of the root is then a cell of the
 * base's staircase lifted along one of a few paths, and no node on the spine lists anything. */
#ifndef CS_ENGINE_SPINE_H
#define CS_ENGINE_SPINE_H

#include "engine/tree.h"

enum { CS_MOST_PATHS = 64, CS_MOST_DEPTH = 20 };

typedef struct cs_path {
    uint8_t ranks[CS_MOST_DEPTH]; /* in the twigs, from the root down */
} cs_path;

typedef struct cs_spine {
    cs_tree *tree;
    int depth;
    cs_node *base, *twigs[CS_MOST_DEPTH];
    cs_stair stair;      /* the base's */
    cs_key known;        /* the staircase holds every cell under this */
    uint64_t base_cells; /* about how many that is */
    cs_path paths[CS_MOST_PATHS];
    size_t path_count;
    cs_cut whole; /* the count, last and next of the root's sums that the paths are sure to cover */
} cs_spine;

/* Whether the root's safe cut comes mostly from one child that has children of its own. */
bool cs_is_skewed(const cs_tree *tree);

/* Finds a spine in a skewed tree, and grows its base until it covers the page. The depth is 0 when
 * no spine would be quicker than listing. */
bool cs_spine_reach(cs_tree *tree, const cs_page *page, cs_spine *spine);

/* What a sum of the base becomes at a level of the spine, the root's being 0. */
cs_key cs_spine_lift(const cs_spine *spine, const cs_path *path, int level, cs_key sum);

/* The base's cells that a path lifts to `limit` or under. */
bool cs_spine_cut(const cs_spine *spine, const cs_path *path, cs_key limit, cs_cut *cut);

/* The root's sums, for cs_narrow. Probes use tree->cuts[0]. */
cs_gauge cs_spine_gauge(const cs_spine *spine);

#endif
