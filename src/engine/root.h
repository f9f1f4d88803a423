/* The root of a tree does not list its sums. It describes them as a union of staircases, and grows
 * the nodes under it until a cut of that union is known to hold what a query needs. */
#ifndef CS_ENGINE_ROOT_H
#define CS_ENGINE_ROOT_H

#include "engine/grow.h"
#include "engine/skew.h"
#include "staircase/pager.h"

/* What a query needs of the root. */
typedef struct cs_need {
    cs_demand demand;
    bool exact_ties; /* as for cs_find_frontier */
    bool keeps_base; /* the base has been chosen already */
} cs_need;

typedef struct cs_root {
    cs_tree tree;
    cs_skew skew;

    /* Rebuilt whenever the base's children grow. */
    cs_union sums; /* it has no parts until it is built */
    cs_buffer parts;
    cs_cut known; /* no unknown sum comes before its last */
    cs_frontier frontier;
    bool exact_ties;
    bool paths_truncated; /* `known` is limited by the number of paths, not by the base's cells */
    cs_pager pager;
    cs_cut page_end;
    cs_buffer path_rows; /* for each path, a row with its side nodes' positions */
    bool has_path_rows;

    /* The farthest that the root has been known, which decides its base. */
    cs_key farthest_sum;
    uint64_t max_cells;
    size_t max_paths;
    cs_growth_point growth[2];

    bool has_started;
    cs_growth_point estimated; /* by the prefill; its count is 0 after the retry */

    /* With one array, or for a few results, the root lists its sums like any other node. */
    bool is_listed;
    cs_key neutral[1 + CS_PADDING]; /* the other side of its staircase then */
} cs_root;

bool cs_root_build(cs_root *root, cs_context *context, const cs_problem *problem,
                   cs_tree_kind kind);

/* Whether root->known meets a need. */
bool cs_root_meets(const cs_root *root, cs_need need);

/* Takes one step toward a need that is not met. *forecast says whether the query has had its
 * forecast, which it gets before the first large step. */
bool cs_root_step(cs_root *root, cs_need need, bool *forecast);

/* Chooses the base for this many cells, up to a limit. With no cells that is the root. */
bool cs_root_choose_base(cs_root *root, cs_key limit, uint64_t cells);

/* `known` is a cut of the root that holds the page. Only a tagged tree writes tuples. */
bool cs_root_write_page(cs_root *root, const cs_cut *known, cs_page *page);

#endif
