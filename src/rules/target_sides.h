/* Any program with a target, as two programs without one: a side of the target each. */
#ifndef CS_RULES_TARGET_SIDES_H
#define CS_RULES_TARGET_SIDES_H

#include "rules/program.h"

cs_set_ranking *cs_rank_by_sides(cs_context *context, const cs_program *program);

#endif
