/* A pool's sets as the paths of a graph.
 *
 * The options are decided one at a time, in the pool's order. A node stands before one option, for
 * all the ways of getting there that leave the same counts to meet. Its edges take or skip that
 * option, and exist only if the counts can still be met. So each path from the first node to the
 * last is one set that meets them, and each such set is one path. Weights play no part here. */
#ifndef CS_PICKS_GRAPH_H
#define CS_PICKS_GRAPH_H

#include "picks/pool.h"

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

#endif
