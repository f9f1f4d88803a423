/* The table's numbers as the solvers take them: the values, the limit and the budgets. */
#ifndef CS_TABLE_NUMBERS_H
#define CS_TABLE_NUMBERS_H

#include "table/rows.h"

/* Reads the values as `decimals` asks, with their quantities and the prior's terms or the fees, and
 * restates the limit for them. */
bool cs_read_values(cartsum_rows *rows, int decimals);

/* Reads the budgets, and adds their columns of totals. */
bool cs_read_budgets(cartsum_rows *rows);

/* "a total weight of at most 30", and what to add if no result meets that. */
const char *cs_describe_budget(cartsum_rows *rows, size_t index);
const char *cs_budget_advice(cartsum_rows *rows, size_t index, cartsum_cause *cause);

bool cs_read_argument(cartsum_rows *rows, const char *argument, const char *numeral,
                      cs_decimal *number);

#endif
