/* The peaks of a part of a molecule, tallest first, made as far down as they are asked for.
 * A leaf lists a group of one element's isotopes. A product lists the cells of the staircase that
 * two other lists form, a band at a time. */
#ifndef CS_ISOTOPES_LIST_H
#define CS_ISOTOPES_LIST_H

#include "isotopes/multinomial.h"
#include "staircase/band.h"

typedef struct cs_peak_list cs_peak_list;

typedef struct cs_list_pair {
    cs_peak_list *lists[2];
} cs_list_pair;

struct cs_peak_list {
    cs_peak_store store;
    double tallest; /* but for rounding */
    double cutoff;  /* every peak of this height or more is in the store */
    double *totals; /* running totals of the first `summed` heights, from 0 */
    size_t summed, totals_capacity;
    double total_error;

    cs_group *group; /* of a leaf */
    int64_t shift;
    cs_peak_start start;

    cs_list_pair parts; /* of a product */
    cs_cut cut;
};

/* What all the lists of one molecule share. */
typedef struct cs_list_workspace {
    cs_context *context;
    size_t width;
    cs_peak_sorter sorter;
    cs_cut spare;
    cs_buffer origins;
} cs_list_workspace;

/* Each returns NULL on failure, and cs_product_peaks also for a part that is NULL. */
cs_peak_list *cs_group_peaks(cs_list_workspace *workspace, cs_group *group, int64_t shift,
                             cs_peak_start start, double tallest);
cs_peak_list *cs_product_peaks(cs_list_workspace *workspace, cs_peak_list *first,
                               cs_peak_list *second);
cs_peak_list *cs_single_peak(cs_list_workspace *workspace, cs_peak_start start);

/* Grows a list until it holds every peak of this height or more. 0 means all. */
bool cs_grow_list(cs_list_workspace *workspace, cs_peak_list *list, double cutoff);

/* Grows both lists until they hold every cell of this height or more. 0 means all. */
bool cs_pair_grow(cs_list_workspace *workspace, cs_list_pair pair, double cutoff);

/* The staircase of two lists that are not empty, with their masses. It is good until one grows. */
cs_part cs_pair_part(cs_list_pair pair);

/* Gives that part its running totals. */
bool cs_pair_add_totals(cs_context *context, cs_list_pair pair, cs_part *part);

/* Writes the isotope counts of a cell. */
static inline void cs_pair_counts(cs_list_pair pair, uint64_t origin, uint32_t *restrict row) {
    size_t width = pair.lists[0]->store.peaks.width;
    const uint32_t *first = pair.lists[0]->store.peaks.counts + cs_origin_rank(origin, 0) * width;
    const uint32_t *second = pair.lists[1]->store.peaks.counts + cs_origin_rank(origin, 1) * width;
    for (size_t i = 0; i < width; i++) row[i] = first[i] + second[i];
}

static inline bool cs_pair_is_empty(cs_list_pair pair) {
    return pair.lists[0]->store.length == 0 || pair.lists[1]->store.length == 0;
}

#endif
