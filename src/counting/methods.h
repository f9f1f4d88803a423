/* The methods for a count or a k-th sum of a lattice. Each answers both kinds of question. */
#ifndef CS_COUNTING_METHODS_H
#define CS_COUNTING_METHODS_H

#include "counting/tally.h"
#include "counting/trial.h"
#include "engine/query.h"

/* With `finds_reach`, `count` is a rank that exists, and `reach` is at least its sum until the
 * answer lowers it to that. Otherwise the answer sets `count` to the number of sums within `reach`.
 */
typedef struct cs_count_query {
    bool finds_reach;
    uint64_t reach;
    cs_big count;
} cs_count_query;

/* ---- halves.c ---- */

/* The most that the answer can cost. */
bool cs_forecast_halves(cs_context *context, const cs_lattice *lattice,
                        const cs_count_query *question, cs_estimate *cost);

bool cs_ask_halves(cs_context *context, const cs_lattice *lattice, cs_count_query *question);

/* ---- balanced_tree.c ---- */

/* Sets *key to that of the rank `count`, or else `count` to the number of keys up to *key. */
bool cs_ask_engine(cs_engine *engine, bool finds_key, cs_key *key, cs_big count);

/* A count or rank past 2^63 - 1 is CARTSUM_OVERFLOW. The context keeps the engine's memory. */
bool cs_ask_balanced_tree(cs_context *context, const cs_lattice *lattice, cs_count_query *question);

/* ---- cheapest.c ---- */

/* It changes the lattice, whose steps keep their values only when a reach is found. Unless
 * `any_size`, a count past 2^63 - 1 may be left as out of range. *tallies is set to their cost. */
cs_outcome cs_ask_cheapest(cs_context *context, cs_lattice *lattice, cs_count_query *question,
                           bool any_size, cs_estimate *tallies);

/* Whether a method of this cost is sure to fit under the memory limit. */
bool cs_is_affordable(cs_context *context, cs_estimate cost);

/* Records that tallies of this cost can't be made. Returns false. */
bool cs_fail_too_wide(cs_context *context, cs_estimate cost, const char *advice);

/* ---- fitting_decimals.c ---- */

/* The most decimals at which every tally of the problem fits under the memory limit, and if some do
 * takes only seconds. Under 0 they round to tens, hundreds and so on. */
bool cs_fitting_decimals(cs_context *context, const cs_problem *problem, int *decimals);

#endif
