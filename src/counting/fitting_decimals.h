/* Advice for a problem whose sums take too many values: how far to round it. */
#ifndef CS_COUNTING_FITTING_DECIMALS_H
#define CS_COUNTING_FITTING_DECIMALS_H

#include "base/context.h"
#include "base/problem.h"

/* The most decimals at which every tally of the problem fits under the memory limit, and if some do
 * takes only seconds. Under 0 they round to tens, hundreds and so on. */
bool cs_fitting_decimals(cs_context *context, const cs_problem *problem, int *decimals);

#endif
