/* The distribution of a sum: one tally of probabilities, and its totals from each end.
 *
 * Its outcomes are numbered: 0 is -infinity, then come the tally's cells, and last +infinity. Not
 * all of them are reached. Each tail is added up from its own end, so that it keeps its relative
 * accuracy. Only every so many totals are stored, since most callers ask for a few. */
#ifndef CS_COUNTING_DISTRIBUTION_H
#define CS_COUNTING_DISTRIBUTION_H

#include "counting/tally.h"

typedef struct cs_distribution {
    cs_unit unit;
    cs_lattice lattice;
    cs_tally tally;
    size_t words;           /* of a count */
    bool has_infinite[2];   /* the first outcome and the last */
    double infinite[2];     /* their weights */
    double *before, *after; /* for each block of cells, the weight of all before it and after it */
    double total;
    size_t support[2]; /* the first and last outcomes whose true probability is over 0 */
} cs_distribution;

/* The problem is for the smallest sums, and its values have been checked. `probabilities` is NULL
 * when options are equally likely. The result lasts as long as the context. */
bool cs_make_distribution(cs_context *context, const cs_problem *problem,
                          const double *const *probabilities, cs_distribution *made);

static inline size_t cs_last_outcome(const cs_distribution *d) { return d->tally.size + 1; }

bool cs_is_possible(const cs_distribution *d, size_t outcome);
cs_key cs_outcome_value(const cs_distribution *d, size_t outcome);
double cs_outcome_chance(const cs_distribution *d, size_t outcome);

/* The last outcome that is at most a value. */
size_t cs_outcome_within(const cs_distribution *d, cs_key value);

/* The chance of an outcome up to this one, or with `upper` of one after it. */
double cs_tail(const cs_distribution *d, size_t outcome, bool upper);

/* The first possible outcome whose lower tail is at least `chance`, or whose upper is at most.
 * Its probability is over 0, unless every outcome meets that condition. */
size_t cs_quantile(const cs_distribution *d, double chance, bool upper);

/* Writes the number of tuples of each possible outcome, from a second tally. */
bool cs_write_counts(cs_context *context, const cs_distribution *d, uint64_t *counts);

#endif
