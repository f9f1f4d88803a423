/* The peaks of a part of a molecule, tallest first, made as far down as they are asked for.
 * A leaf lists a group of one element's isotopes. A product lists the cells of the staircase that
 * two other lists form, a band at a time. */
#ifndef CS_ISOTOPES_LIST_H
#define CS_ISOTOPES_LIST_H

#include "engine/stair.h"
#include "isotopes/multinomial.h"

typedef struct cs_list cs_list;

typedef struct cs_pair {
    cs_list *lists[2];
} cs_pair;

struct cs_list {
    cs_peak_store store;
    double tallest; /* but for rounding */
    double floor;   /* every peak of this height or more is in the store */
    double *totals; /* running totals of the first `summed` heights, from 0 */
    size_t summed, totals_capacity;
    double total_error;

    cs_group *group; /* of a leaf */
    int64_t shift;
    cs_seed seed;

    cs_pair parts; /* of a product */
    cs_cut cut;
};

/* What all the lists of one molecule share. */
typedef struct cs_forest {
    cs_context *context;
    size_t width;
    uint64_t stored; /* peaks in all the lists */
    cs_peak_sorter sorter;
    cs_cut spare;
} cs_forest;

/* Each returns NULL on failure, and cs_product also for a part that is NULL. */
cs_list *cs_leaf(cs_forest *forest, cs_group *group, int64_t shift, cs_seed seed, double tallest);
cs_list *cs_product(cs_forest *forest, cs_list *first, cs_list *second);

/* A list of one peak, and one of these peaks, which it sorts and keeps. */
cs_list *cs_single(cs_forest *forest, cs_seed seed);
cs_list *cs_finished_list(cs_forest *forest, cs_peak_store store);

/* Grows both lists until they hold every cell of this height or more. 0 means all. */
bool cs_pair_grow(cs_forest *forest, cs_pair pair, double floor);

/* It is good until a list grows. */
cs_stair cs_pair_stair(cs_pair pair, bool of_masses);

/* Writes the cells between two cuts line by line, with heights as keys unless `turn` is set. */
void cs_pair_emit(cs_pair pair, const cs_cut *low, const cs_cut *high, bool turn, cs_peaks peaks);

/* A sum that keeps what each addition rounds away (Kahan): a tail is many tiny heights. */
static inline double cs_add_carefully(double sum, double term, double *error) {
    double corrected = term - *error;
    double next = sum + corrected;
    *error = (next - sum) - corrected;
    return next;
}

/* The total height of a cut's cells, at one step for each line. */
bool cs_pair_weigh(cs_context *context, cs_pair pair, const cs_cut *cut, double *total);

#endif
