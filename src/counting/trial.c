#include "counting/trial.h"

void cs_allow_work(cs_context *context, double allowance) {
    double deadline = (double)cs_work_done(context) + allowance + 1;
    if (deadline < (context->deadline ? (double)context->deadline : 0x1p62))
        cs_set_deadline(context, (uint64_t)deadline);
}

void cs_trial_open(cs_context *trial, const cs_context *job, double allowance) {
    cs_step_open(trial, job);
    cs_allow_work(trial, allowance);
}

cs_outcome cs_take_outcome(cs_context *context, bool answered) {
    cartsum_status status = context->error.status;
    if (answered) return CS_ANSWERED;
    if (status != CS_OUT_OF_TIME && status != CARTSUM_MEMORY_LIMIT && status != CARTSUM_OVERFLOW)
        return CS_FAILED;
    context->error.status = CARTSUM_OK;
    return status == CARTSUM_OVERFLOW ? CS_OUT_OF_RANGE : CS_GAVE_UP;
}

cs_outcome cs_trial_close(cs_context *trial, cs_context *job, bool answered) {
    cs_step_close(trial, job);
    return cs_take_outcome(job, answered);
}
