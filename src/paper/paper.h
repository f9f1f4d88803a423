/* The five methods of Kreitzberg, Lucke and Serang, "Selection on X1+X2+...+Xm with layer-ordered
 * heaps" (docs/methods.md). */
#ifndef CS_PAPER_PAPER_H
#define CS_PAPER_PAPER_H

#include "base/context.h"
#include "base/problem.h"

/* Writes a page by options.method, which must not be CARTSUM_AUTO. The values must be checked. */
bool cs_paper_top(cs_context *context, const cs_problem *problem, const cs_page *page);

enum { CS_TREE_LEVELS = 21 }; /* in a tree of CARTSUM_MAX_ARRAYS leaves */

/* The work that the paper's theory bounds, for tests and experiments. */
typedef struct cs_paper_counts {
    uint64_t generated[CS_TREE_LEVELS]; /* values that a tree's nodes gave out, by depth */
    uint64_t insertions;                /* into soft heaps */
    unsigned max_margins;               /* advanced by one SortTree pop, other than a first */
} cs_paper_counts;

/* As cs_paper_top, adding its work to the counts. */
bool cs_paper_top_counted(cs_context *context, const cs_problem *problem, const cs_page *page,
                          cs_paper_counts *counts);

/* A method's name, or NULL past the last. */
const char *cs_method_name(cartsum_method method);

#endif
