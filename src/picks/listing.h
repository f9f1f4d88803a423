/* Listing the sets of a pool that cost at most a limit, as the paths of a graph. */
#ifndef CS_PICKS_LISTING_H
#define CS_PICKS_LISTING_H

#include "picks/pool.h"

/* ---- graph.c ---- */

#define CS_NO_NODE UINT32_MAX

typedef struct cs_choice {
    uint32_t option;
    uint32_t take, skip; /* later nodes, or CS_NO_NODE */
    uint32_t skip_rest;  /* where skipping the rest of the group leads, or CS_NO_NODE */
} cs_choice;

/* Zero-initialise it. Its memory is used again each time that it is built. */
typedef struct cs_graph {
    const cs_pool *pool;
    cs_choice *nodes; /* in the order of their options */
    size_t node_capacity;
    uint32_t last; /* it has no option and no edges */
    cs_buffer counts[2];
} cs_graph;

bool cs_build_graph(cs_context *context, const cs_pool *pool, cs_graph *graph);

/* ---- finish.c ---- */

/* At weight w it is `added` plus the cost of the last step that starts at or before w + shift.
 * Nodes share steps where they can. Before the first step, and in the last, there is no way on. */
typedef struct cs_step_function {
    cs_cost added;
    int64_t shift;
    size_t first, count;
} cs_step_function;

/* Zero-initialise it. Its memory is used again each time that it is filled. */
typedef struct cs_finishes {
    bool weighted;       /* false if every path has an allowed total: `added` is then the cost */
    cs_cost dropped;     /* a bound on the sets that use a dropped step, or CS_NO_COST */
    cs_buffer functions; /* by node */
    int64_t *starts;     /* by step */
    cs_cost *costs;      /* by step; CS_NO_COST where there is no way on */
    size_t step_count, step_capacity;
    size_t work; /* the steps that were looked at */
    cs_buffer reaches, arrivals;
} cs_finishes;

/* The costs found are exact along every path whose set costs at most `limit`. Elsewhere they may be
 * too high. */
bool cs_find_finishes(cs_context *context, const cs_graph *graph, const cs_relaxation *relaxation,
                      cs_cost limit, cs_finishes *finishes);

/* How many of a function's steps start at or before a weight. */
static inline size_t cs_steps_up_to(const cs_finishes *finishes, const cs_step_function *function,
                                    int64_t weight) {
    if (function->count == 0) return 0;
    const int64_t *starts = finishes->starts + function->first;
    size_t at = 0;
    weight += function->shift;
    for (size_t left = function->count; left > 1; left -= left / 2) {
        at += starts[at + left / 2] <= weight ? left / 2 : 0;
    }
    return at + (starts[at] <= weight);
}

/* The cost in a function's step, counted from 1. */
static inline cs_cost cs_step_cost(const cs_finishes *finishes, const cs_step_function *function,
                                   size_t step) {
    cs_cost cost = step == 0 ? CS_NO_COST : finishes->costs[function->first + step - 1];
    return cost == CS_NO_COST ? CS_NO_COST : cost + function->added;
}

/* The least cost of a set that has this cost and weight at a node, or CS_NO_COST. */
static inline cs_cost cs_finished_cost(const cs_finishes *finishes, uint32_t node, cs_cost cost,
                                       int64_t weight) {
    if (node == CS_NO_NODE) return CS_NO_COST;
    const cs_step_function *function = (const cs_step_function *)finishes->functions.data + node;
    if (!finishes->weighted) return cost + function->added;
    cs_cost rest = cs_step_cost(finishes, function, cs_steps_up_to(finishes, function, weight));
    return rest == CS_NO_COST ? CS_NO_COST : cost + rest;
}

/* ---- paths.c ---- */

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

/* Keeps only the first `count` of the sets that have the greatest cost. False unless joined. */
bool cs_cut_tie_short(cs_set_paths *paths, size_t count);

/* Drops some of the sets after the k-th, where that is quicker than sorting them would be. */
void cs_drop_spare_sets(cs_set_paths *paths, size_t k);

/* No allowed set may cost less than `bound`. Sets *found, and lists the first k sets, if it finds
 * that many at that cost within a few times the work of making the graph and writing them. */
bool cs_dive(cs_context *context, const cs_graph *graph, cs_cost price, cs_cost bound, size_t k,
             cs_set_paths *paths, bool *found);

#endif
