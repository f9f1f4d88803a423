/* Totals: a prior, checked and restated in small whole numbers.
 *
 * Each array's least weight is taken from its weights, and all are divided by their greatest common
 * divisor. The totals of any group of arrays then run from 0 to the sum of their spans. */
#ifndef CS_INFERENCE_TOTALS_H
#define CS_INFERENCE_TOTALS_H

#include <cartsum/inference.h>

#include "base/context.h"
#include "base/problem.h"

typedef struct cs_totals {
    const cartsum_prior *prior; /* the caller's, so it is valid only during the first call */
    uint64_t **weights;         /* restated, by array and position, in one block */
    uint64_t *spans; /* running totals, from 0, of the arrays' greatest restated weights */
    int64_t least_total;
    uint64_t step;
    bool any;           /* false when the prior allows no total within reach */
    uint64_t low, high; /* the restated totals within reach that it allows lie between these */
} cs_totals;

bool cs_totals_read(cs_context *context, const cs_problem *problem, const cartsum_prior *prior,
                    cs_totals *totals);

/* Restates one of the caller's totals. False unless it is a whole step from `low` to `high`. */
bool cs_restate_total(const cs_totals *totals, int64_t total, uint64_t *restated);

#endif
