/* Whether a table and a request are well formed, and their arguments can go together. */
#ifndef CS_TABLE_REQUEST_H
#define CS_TABLE_REQUEST_H

#include "table/rows.h"

/* Copies both into the cursor. */
bool cs_read_request(cartsum_rows *rows, const cartsum_table *table,
                     const cartsum_request *request);

bool cs_check_numbers(cartsum_rows *rows, const char *argument, size_t column);

/* An argument that only the solver for rules can take, or NULL. */
const char *cs_argument_for_rules(const cartsum_rows *rows);

#endif
