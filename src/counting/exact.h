/* Exact counts and k-th sums of a problem, at any size that its numbers allow.
 *
 * The problem's own engine is tried first, and settles most questions before anything else could be
 * set up. If it does not, and the sums are exact, the problem is restated as a lattice. Other
 * doubles have only their own tree. */
#ifndef CS_COUNTING_EXACT_H
#define CS_COUNTING_EXACT_H

#include "counting/big.h"
#include "engine/query.h"

/* Zero-initialise it, and set the engine, which is open. */
typedef struct cs_counter {
    cs_engine *engine;
    uint64_t restarted; /* the work done when the engine last gave up */
    /* Work on a lattice is not kept, and the engine's is. So whenever the work on lattices has
     * doubled, the engine is tried for that long, and repeated questions end up reusing it. */
    double lattice_work, last_spent;
} cs_counter;

/* How many keys are at most `limit`. A count of one word fails past 2^63 - 1 unless `any_size`;
 * with that, `count` is long enough for all tuples. */
bool cs_count_exactly(cs_counter *counter, cs_key limit, bool any_size, cs_big count);

/* The key of a rank. It checks that the rank exists only past 2^63 - 1. */
bool cs_kth_exactly(cs_counter *counter, cs_big rank, cs_key *key);

/* The greatest key whose value is at or better than a limit, which is not NaN. */
cs_key cs_key_of_limit(const cs_problem *problem, cs_key limit);

/* The number of all tuples. */
bool cs_count_tuples(cs_context *context, const cs_problem *problem, cs_big count);

#endif
