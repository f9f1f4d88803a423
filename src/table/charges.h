/* What a sum holds beside plain values: quantities, and fees or a prior's terms. */
#ifndef CS_TABLE_CHARGES_H
#define CS_TABLE_CHARGES_H

#include "table/rows.h"

/* Sets `quantities`, `payee_of` and `extra`, before the values are read. */
bool cs_read_charges(cartsum_rows *rows);

/* Gives the results a last column with each one's fees, if there are any. */
bool cs_add_fee_total(cartsum_rows *rows);

#endif
