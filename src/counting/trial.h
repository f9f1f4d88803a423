/* Trying a method whose cost is hard to foresee.
 *
 * The engine's cost depends on the rank, on skew and on ties, and a list's on how many sums are
 * equal. So such a method runs in a context of its own, for a share of what the surer method would
 * cost. If it runs out of time or memory, the job goes on as if it had not been tried. Time here
 * is counted work, so the outcome does not depend on the machine's load. */
#ifndef CS_COUNTING_TRIAL_H
#define CS_COUNTING_TRIAL_H

#include "base/context.h"

/* About how many steps of cs_tick take a millisecond. */
#define CS_MILLISECOND ((double)CS_STEPS_PER_POLL)

typedef enum cs_outcome {
    CS_ANSWERED,
    CS_GAVE_UP,      /* more time or memory may do */
    CS_OUT_OF_RANGE, /* a count passes 2^63 - 1 */
    CS_FAILED        /* and so has the job */
} cs_outcome;

/* Sets a deadline, unless there is an earlier one. The allowance may be infinite. */
void cs_allow_work(cs_context *context, double allowance);

void cs_trial_open(cs_context *trial, const cs_context *job, double allowance);
cs_outcome cs_trial_close(cs_context *trial, cs_context *job, bool answered);

/* The outcome of work in a context. It clears a failure that another method might avoid. */
cs_outcome cs_take_outcome(cs_context *context, bool answered);

static inline bool cs_is_settled(cs_outcome outcome) {
    return outcome == CS_ANSWERED || outcome == CS_FAILED;
}

#endif
