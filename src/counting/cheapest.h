/* Answering a question about a lattice by its cheapest method.
 *
 * Tallies cost about the range times the number of options, at any rank. The engine costs about the
 * square root of the rank, at any range. The tallies' cost is foreseen, and the engine is tried for
 * a share of it. */
#ifndef CS_COUNTING_CHEAPEST_H
#define CS_COUNTING_CHEAPEST_H

#include "counting/question.h"
#include "counting/tally.h"
#include "counting/trial.h"

/* It changes the lattice, whose steps keep their values only when a reach is found. Unless
 * `any_size`, a count past 2^63 - 1 may be left as out of range. *tallies is set to their cost. */
cs_outcome cs_ask_cheapest(cs_context *context, cs_lattice *lattice, cs_question *question,
                           bool any_size, cs_cost *tallies);

/* How long to try a tally that may be far cheaper than its forecast, since sums can be equal. */
#define CS_TALLY_TRIAL (100 * CS_MILLISECOND)

/* Whether a method of this cost is sure to fit under the memory limit. */
bool cs_is_affordable(cs_context *context, cs_cost cost);

/* Records that tallies of this cost can't be made. Returns false. */
bool cs_fail_too_wide(cs_context *context, cs_cost cost, const char *advice);

#endif
