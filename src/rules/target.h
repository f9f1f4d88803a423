/* The sets of a program with a target (docs/internals/targets.md). */
#ifndef CS_RULES_TARGET_H
#define CS_RULES_TARGET_H

#include "rules/program.h"

cs_set_ranking *cs_rank_by_target(cs_context *context, const cs_program *program);

#endif
