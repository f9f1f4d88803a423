/* Trying a method whose cost is hard to foresee.
 *
 * The engine's cost depends on the rank, on skew and on ties, and a list's on how many sums are
 * equal. So such a method runs in a context of its own, for a share of what the surer method would
 * cost. If it runs out of time or memory, the job goes on as if it had not been tried. Time here
 * is counted work, so the outcome does not depend on the machine's load. */
#ifndef CS_COUNTING_TRIAL_H
#define CS_COUNTING_TRIAL_H

#include "base/context.h"

typedef enum cs_outcome {
    CS_ANSWERED,
    CS_GAVE_UP,      /* more time or memory may do */
    CS_OUT_OF_RANGE, /* a count passes 2^63 - 1 */
    CS_FAILED        /* and so has the job */
} cs_outcome;

/* Sets a deadline, unless there is an earlier one. The allowance may be infinite. */
static inline void cs_allow_work(cs_context *context, double allowance) {
    double deadline = (double)cs_work_done(context) + allowance + 1;
    if (deadline < (context->deadline ? (double)context->deadline : 0x1p62))
        cs_set_deadline(context, (uint64_t)deadline);
}

static inline void cs_trial_open(cs_context *trial, const cs_context *job, double allowance) {
    cs_step_open(trial, job);
    cs_allow_work(trial, allowance);
}

/* The outcome of work in a context. It clears a failure that another method might avoid. */
static inline cs_outcome cs_take_outcome(cs_context *context, bool answered) {
    cartsum_status status = context->error.status;
    if (answered) return CS_ANSWERED;
    if (status != CS_OUT_OF_TIME && status != CARTSUM_MEMORY_LIMIT && status != CARTSUM_OVERFLOW)
        return CS_FAILED;
    context->error.status = CARTSUM_OK;
    return status == CARTSUM_OVERFLOW ? CS_OUT_OF_RANGE : CS_GAVE_UP;
}

static inline cs_outcome cs_trial_close(cs_context *trial, cs_context *job, bool answered) {
    cs_step_close(trial, job);
    return cs_take_outcome(job, answered);
}

static inline bool cs_is_settled(cs_outcome outcome) {
    return outcome == CS_ANSWERED || outcome == CS_FAILED;
}

#endif
