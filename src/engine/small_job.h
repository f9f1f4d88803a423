/* A few sums of short arrays, where setting up the band engine would cost more than the answer. */
#ifndef CS_ENGINE_SMALL_JOB_H
#define CS_ENGINE_SMALL_JOB_H

#include "base/context.h"
#include "base/problem.h"

/* No small job of this problem goes past this rank, nor does a root that lists its sums. */
uint64_t cs_small_job_ranks(const cs_problem *problem);

/* Writes the page in the contract's order, or leaves *written false for a job that is too large or
 * has values that need checking. */
bool cs_write_small_job(cs_context *context, const cs_problem *problem, const cs_page *page,
                        bool *written);

#endif
