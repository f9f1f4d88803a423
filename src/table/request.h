/* Whether a table and a request are well formed, and their arguments can go together. */
#ifndef CS_TABLE_REQUEST_H
#define CS_TABLE_REQUEST_H

#include "table/rows.h"

/* Copies both into the cursor. */
bool cs_read_request(cartsum_rows *rows, const cartsum_table *table,
                     const cartsum_request *request);

#endif
