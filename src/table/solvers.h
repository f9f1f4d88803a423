/* Each of the library's solvers, behind the interface that the cursor reads. */
#ifndef CS_TABLE_SOLVERS_H
#define CS_TABLE_SOLVERS_H

#include "table/rows.h"

extern const cs_row_solver cs_tuple_solver; /* one option from each group */
extern const cs_row_solver cs_paper_solver; /* the same, by one of the paper's methods */
extern const cs_row_solver cs_prior_solver; /* the same, under a budget or a prior */
extern const cs_row_solver cs_set_solver;   /* picks, perhaps under a budget */
extern const cs_row_solver cs_rule_solver;  /* any rules */

/* Whether that solver has a better method than the one for picks, for this one budget. */
bool cs_suits_budget_fill(cartsum_rows *rows);

#endif
