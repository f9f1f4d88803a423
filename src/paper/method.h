/* What the five methods share. Each finds the k least sums as items, then hands them to
 * cs_deliver with a way to trace an item's tag back to its tuple. The tag of a cell of A + B is
 * its cs_origin. */
#ifndef CS_PAPER_METHOD_H
#define CS_PAPER_METHOD_H

#include "kernels/geometry.h"
#include "paper/paper.h"
#include "structures/items.h"

typedef struct cs_selection {
    cs_context *context;
    const cs_problem *problem;
    const cs_page *page;
    size_t k; /* at least 1, at most the number of tuples, and under 2^31 */
    cs_paper_counts *counts;
} cs_selection;

bool cs_soft_tensor(const cs_selection *selection);
bool cs_soft_tree(const cs_selection *selection);
bool cs_sort_tensor(const cs_selection *selection);
bool cs_sort_tree(const cs_selection *selection);
bool cs_fast_soft_tree(const cs_selection *selection);

/* The sum (or product) of two items' keys. */
static inline int64_t cs_add_keys(const cs_selection *selection, int64_t a, int64_t b) {
    cs_arithmetic arithmetic = selection->problem->arithmetic;
    return cs_ordinal(arithmetic, cs_combine(arithmetic, cs_from_ordinal(arithmetic, a),
                                             cs_from_ordinal(arithmetic, b)));
}

/* Appends one array's keys to a list, each tagged with its position. */
bool cs_load_array(const cs_selection *selection, size_t array, cs_item_list *list);

typedef struct cs_answer {
    cs_items items; /* the k least */
    bool sorted;
    void (*trace)(const void *source, uint64_t tag, uint32_t *positions);
    const void *source;
} cs_answer;

/* Writes the page. It may reorder the items. */
bool cs_deliver(const cs_selection *selection, cs_answer answer);

#endif
