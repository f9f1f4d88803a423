/* Sorted lists of the totals of nodes, made a few at a time with the shortest first.
 *
 * Without a modulus a list holds every total, and a search that ends in such lists meets in the
 * middle. With one it holds the least and greatest total of each remainder. That stays short, and
 * sees that whole dollars can't make up odd cents. It is needed all the way up to the root, so it
 * keeps only what one walk can ask for. */
#ifndef CS_RULES_SUBSET_LISTS_H
#define CS_RULES_SUBSET_LISTS_H

#include "rules/subset_graph.h"

typedef struct cs_total_list {
    uint32_t start, length; /* in entries; a start of 0 means that the node has no list yet */
} cs_total_list;

/* Zero-initialise it, but for the modulus. */
typedef struct cs_total_lists {
    int64_t modulus;
    cs_total_list *lists; /* by node */
    int64_t *entries;     /* a total each, or with a modulus a remainder, a least and a greatest */
    cs_cost_span *needs;  /* by node, with a modulus: the totals that the walk can ask for */
    size_t root;          /* of that walk */
    cs_cost_span window;  /* and its window, which may only shrink */
    size_t node_count, entry_count, entry_capacity;
    size_t next_node, max_length; /* of the current pass over the nodes */
    int64_t credit;               /* steps granted and not yet spent */
    bool has_gaps, is_full;       /* this pass has left a list out; no more memory is to be used */
} cs_total_lists;

/* A number above 1 that divides many of the differences between costs, or else 0. */
int64_t cs_find_modulus(const cs_subset_graph *graph);

/* Drops the lists with a modulus. New ones serve this layer's root, and that of any size. */
void cs_restart_lists(cs_total_lists *lists, size_t root, cs_cost_span window);

/* Spends about so many steps on more lists. */
bool cs_grow_lists(cs_context *context, cs_total_lists *lists, const cs_subset_graph *graph,
                   int64_t steps);

static inline bool cs_has_list(const cs_total_lists *lists, size_t node) {
    return node < lists->node_count && lists->lists[node].start != 0;
}

/* False if a node that has a list has no total in the window, which must lie within its bounds. */
bool cs_list_meets(const cs_total_lists *lists, size_t node, cs_cost_span window);

void cs_close_lists(cs_context *context, cs_total_lists *lists);

#endif
