/* Which of a user's rules can't hold together. */
#ifndef CS_RULES_CONFLICT_H
#define CS_RULES_CONFLICT_H

#include "rules/program.h"

/* For a program that has no set. owners[i] is the user's rule that linear rule i comes from, or
 * CARTSUM_NOWHERE for one that always holds. It marks in `blamed` some that conflict, none of which
 * can be spared, and the fewest unless there are too many ways to try. It marks none if the
 * program has no set even without them. */
bool cs_find_conflict(cs_context *context, const cs_program *program, const size_t *owners,
                      size_t owner_count, bool *blamed);

#endif
