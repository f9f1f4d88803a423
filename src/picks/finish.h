/* The least cost of finishing a set, from each node of the graph and for each weight so far.
 *
 * As a function of the weight so far, that cost is a series of steps. A node's function is the
 * lesser of those that its two edges lead to, so all are found from the last node backwards. Only
 * the steps are stored, so the work does not grow with the size of the weights. A step is dropped
 * if even the cheapest way of getting to it would take a set past the limit being searched. */
#ifndef CS_PICKS_FINISH_H
#define CS_PICKS_FINISH_H

#include "picks/graph.h"
#include "picks/relaxation.h"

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

#endif
