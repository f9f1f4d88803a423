/* Rows with more cells than they should have, as when an unquoted 1,200 falls into two. Where
 * commas were only guessed to be the delimiter, --delimiter confirms that each one divides. */
#ifndef CLI_READ_ROW_LENGTHS_H
#define CLI_READ_ROW_LENGTHS_H

#include "read/table.h"

/* Any layout: rows that fit under the header only since their last cells are blank. */
void check_blank_row_ends(const table *t);

/* The rows layout, in which a row may be shorter than the header. */
void check_rows_under_header(const table *t);

/* The long layout: a value whose last digits may have fallen into a column that other rows lack. */
void notice_split_values(const table *t, size_t value);

#endif
