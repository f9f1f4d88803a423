/* The balanced tree of SoftTree and SortTree, whose nodes each keep their values in one list. */
#ifndef CS_PAPER_LIST_TREE_H
#define CS_PAPER_LIST_TREE_H

#include "paper/method.h"

typedef struct cs_list_node {
    struct cs_list_node *left, *right; /* NULL in a leaf */
    size_t array;                      /* a leaf's */
    unsigned depth;
    cs_item_list values; /* tagged with a position in a leaf, else with an origin */
    cs_item_list heap;   /* SortTree's: what may join the values next */
} cs_list_node;

/* Returns the root of a tree whose lists are empty. */
cs_list_node *cs_list_tree(const cs_selection *selection);

/* A cs_answer's trace, whose source is a node. */
void cs_list_tree_trace(const void *source, uint64_t tag, uint32_t *positions);

#endif
