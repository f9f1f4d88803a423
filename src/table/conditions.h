/* The names in rules, looked up in the table, and the options that a condition holds for. */
#ifndef CS_TABLE_CONDITIONS_H
#define CS_TABLE_CONDITIONS_H

#include "rules/syntax.h"
#include "table/rows.h"

/* Parses the request's rules, and finds their columns. It needs only the columns' names. */
bool cs_parse_rules(cartsum_rows *rows);

/* Fails unless the column that a rule names here has numbers. */
bool cs_require_numbers(cartsum_rows *rows, size_t rule, const cs_word *column);

/* For each option, whether it meets the condition, which may be NULL. The caller frees it. */
bool *cs_options_meeting(cartsum_rows *rows, size_t rule, const cs_test *condition);

#endif
