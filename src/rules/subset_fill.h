/* Spending a budget as fully as possible, where each option's value is what it spends. */
#ifndef CS_RULES_SUBSET_FILL_H
#define CS_RULES_SUBSET_FILL_H

#include "rules/program.h"

/* Whether the program is such a fill, and one that this search does better than src/picks. A fill
 * has no target and no indicators. Its rules are counts of runs of options, and one budget whose
 * factors are in proportion to the costs. */
bool cs_is_budget_fill(const cs_program *program);

/* Lists the sets of any fill, whether or not this search is the better one. */
cs_set_ranking *cs_rank_budget_fill(cs_context *context, const cs_program *program);

#endif
