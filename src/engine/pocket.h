/* A few sums of short arrays, where setting up the band engine would cost more than the answer. */
#ifndef CS_ENGINE_POCKET_H
#define CS_ENGINE_POCKET_H

#include "base/context.h"
#include "base/problem.h"

/* Writes the page in the contract's order, or leaves *written false for a job that is too large or
 * has values that need checking. */
bool cs_pocket_page(cs_context *context, const cs_problem *problem, const cs_page *page,
                    bool *written);

#endif
