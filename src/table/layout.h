/* The columns of the results, and what goes into them. */
#ifndef CS_TABLE_LAYOUT_H
#define CS_TABLE_LAYOUT_H

#include "table/rows.h"

/* For a cursor whose solver is open. */
bool cs_plan_layout(cartsum_rows *rows);

/* Deals each set out to the places that its groups can fill. */
void cs_deal_sets(const cartsum_rows *rows, const uint32_t *sets, size_t count,
                  uint32_t *positions);

bool cs_write_totals(cartsum_rows *rows, const uint32_t *positions, size_t count, int64_t *totals);

/* Gives a notice at the first set that holds one label twice, and then ends the check. */
bool cs_check_labels(cartsum_rows *rows, const uint32_t *sets, size_t count);

#endif
