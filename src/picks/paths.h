/* Listing the sets that cost at max_paths a limit.
 *
 * The cost of finishing is known at every node, so a depth-first walk never meets a dead end. It
 * takes before it skips, which is the order that breaks ties.
 *
 * Where weight is no concern, the walk stops at a middle option. The paths up to there are heads,
 * and those on from each node that they reach are tails. Any head goes with any tail of its node,
 * so a million sets need only some thousands of each. Otherwise a head is a whole set, and the one
 * tail is empty. */
#ifndef CS_PICKS_PATHS_H
#define CS_PICKS_PATHS_H

#include "picks/finish.h"

#define CS_NO_LINK UINT32_MAX

/* One option that a path takes. Paths share the links that they start with. */
typedef struct cs_link {
    uint32_t previous; /* or CS_NO_LINK */
    uint32_t option;   /* its number in the pool */
} cs_link;

typedef struct cs_set_path {
    uint32_t link;       /* its last, or CS_NO_LINK */
    uint32_t node;       /* where it ends */
    uint32_t first_tail; /* a head's tails within the limit, as a stretch of `tail_order` */
    uint32_t tail_count;
} cs_set_path;

/* In the order of the walk. */
typedef struct cs_path_list {
    cs_set_path *paths;
    cs_cost *costs;
    size_t count, capacity;
} cs_path_list;

/* What to list. Only `tie_count` of the sets that cost exactly `limit` are wanted, the first ones;
 * unless that is SIZE_MAX, `middle` must be the graph's last node. */
typedef struct cs_path_request {
    cs_cost limit;
    size_t tie_count;
    size_t max_paths; /* the listing gives up past so many heads, or tails */
    uint32_t middle;  /* a head ends at the first node that is this one or later */
} cs_path_request;

/* Zero-initialise it. Its memory is used again for each listing. */
typedef struct cs_set_paths {
    cs_path_list heads, tails;
    uint64_t *tail_order; /* the tails of each node, by cost */
    cs_link *links;
    size_t tail_order_capacity, link_count, link_capacity;
    size_t set_count; /* over `max_paths` if there are too many */
    cs_cost least;    /* the cost of the best set */
    cs_cost greatest; /* the greatest cost of those sets */
    cs_cost beyond;   /* unless it gave up, the least cost past the limit, or CS_NO_COST */
    bool joined;      /* it did not give up before it had given each head its tails */
    cs_buffer forks, junctions;
    cs_cost_sorter sorter;
} cs_set_paths;

bool cs_list_sets(cs_context *context, const cs_graph *graph, const cs_finishes *finishes,
                  cs_path_request request, cs_set_paths *paths);

/* A listing made a set at a time, of sets that all have one cost and come in the walk's order. */
bool cs_start_tied_sets(cs_context *context, cs_set_paths *paths, cs_cost cost);
bool cs_add_tied_set(cs_context *context, cs_set_paths *paths, const uint32_t *options,
                     size_t count);

/* Keeps only the first `count` of the sets that have the greatest cost. False unless joined. */
bool cs_cut_tie_short(cs_set_paths *paths, size_t count);

/* Drops some of the sets after the k-th, where that is quicker than sorting them would be. */
void cs_drop_spare_sets(cs_set_paths *paths, size_t k);

/* ---- dive.c ---- */

/* No allowed set may cost less than `bound`. Sets *found, and lists the first k sets, if it finds
 * that many at that cost within a few times the work of making the graph and writing them. */
bool cs_dive(cs_context *context, const cs_graph *graph, cs_cost price, cs_cost bound, size_t k,
             cs_set_paths *paths, bool *found);

#endif
