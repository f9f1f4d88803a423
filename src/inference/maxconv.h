/* Max-convolution of m arrays: profiles are convolved in pairs, up the tree that defines a sum. */
#ifndef CS_INFERENCE_MAXCONV_H
#define CS_INFERENCE_MAXCONV_H

#include "base/context.h"
#include "base/problem.h"

/* Writes the best value for each total of positions, and its tuple unless `indices` is NULL. */
bool cs_maxconv(cs_context *context, const cs_problem *problem, cs_key *values, uint32_t *indices);

#endif
