/* Checking a program's rules on a set that is still being chosen. */
#ifndef CS_RULES_SUBSET_RULES_H
#define CS_RULES_SUBSET_RULES_H

#include "rules/program.h"

/* `taken` holds the set's options below `next`, ascending. False if some rule is broken whichever
 * later options join them, so with none left it is exact. It counts its steps. */
bool cs_may_obey_rules(cs_context *context, const cs_program *program, const uint32_t *taken,
                       size_t count, size_t next);

#endif
