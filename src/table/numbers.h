/* The table's numbers as the solvers take them: the values, the limit and the budget. */
#ifndef CS_TABLE_NUMBERS_H
#define CS_TABLE_NUMBERS_H

#include "table/rows.h"

/* Reads the values, with the prior's terms, as `decimals` asks, and restates the limit for them. */
bool cs_read_values(cartsum_rows *rows, int decimals);

/* Reads the one budget, and adds its column of totals. */
bool cs_read_budget(cartsum_rows *rows);

/* The prior's totals. */
bool cs_read_prior_totals(cartsum_rows *rows, const int64_t **totals);

#endif
