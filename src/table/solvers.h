/* Each of the library's solvers, behind the interface that the cursor reads. */
#ifndef CS_TABLE_SOLVERS_H
#define CS_TABLE_SOLVERS_H

#include "table/rows.h"

extern const cs_row_solver cs_tuple_solver; /* one option from each group */
extern const cs_row_solver cs_paper_solver; /* the same, by one of the paper's methods */
extern const cs_row_solver cs_prior_solver; /* the same, under a budget or a prior */
extern const cs_row_solver cs_set_solver;   /* picks, perhaps under a budget */

/* Says why no result meets the budget, in a message that ends with this. */
const char *cs_budget_advice(cartsum_rows *rows, cartsum_cause *cause);

#endif
