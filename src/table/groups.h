/* The table's groups, and how many options a result takes from each. */
#ifndef CS_TABLE_GROUPS_H
#define CS_TABLE_GROUPS_H

#include "table/rows.h"

/* Groups go in the order of their first rows. With no column to name them there is one. */
bool cs_read_groups(cartsum_rows *rows);

/* Sets `least` and `most`. */
bool cs_read_picks(cartsum_rows *rows);

#endif
