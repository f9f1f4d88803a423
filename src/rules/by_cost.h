/* The sets of a program without a target, in order. docs/internals/rules.md gives the method. */
#ifndef CS_RULES_BY_COST_H
#define CS_RULES_BY_COST_H

#include "rules/program.h"

/* A cs_ranking_opener. Closing the ranking frees it, with its costs and options. */
cs_set_ranking *cs_rank_by_cost(cs_context *context, const cs_program *program);

#endif
