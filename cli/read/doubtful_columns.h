/* A layout says which columns are added up, and any column of numbers will do for that: IDs, years
 * and quantities too. These checks look at what was chosen and at what was passed over. They keep
 * a reading that could be meant, with a notice that names the other, and refuse one that can't. */
#ifndef CLI_READ_DOUBTFUL_COLUMNS_H
#define CLI_READ_DOUBTFUL_COLUMNS_H

#include "read/guess_layout.h"

/* The first column with no role, other than `except`, whose heading or cells suggest prices; or
 * NO_COLUMN. */
size_t find_price_column(const table *t, const column_roles *p, size_t except);

/* The long layout, when `value` was chosen for its heading "value", or as the only numbers. */
void notice_other_prices(const table *t, const column_roles *p, size_t value);
void check_only_numbers(const table *t, const column_roles *p, size_t value);

/* The long layout, when no flag named the column that has made `group_count` groups. */
void notice_guessed_groups(const table *t, const column_roles *p, size_t group_count,
                           const read_options *options);

/* The long layout, when its options are taken as one list, though no flag said so. */
void notice_unused_groups(const table *t, const column_roles *p);

/* Any layout with one column of values, which a column of quantities may be meant to multiply. */
void notice_unused_quantities(const table *t, const column_roles *p, const read_options *options);

/* The columns layout: its arrays, and the column of text that it takes as labels. */
void notice_doubtful_arrays(const table *t, const column_roles *p);
void notice_values_as_labels(const table *t, size_t column);

/* The rows layout. */
void notice_doubtful_rows(const table *t, const column_roles *p, const read_options *options);

/* For stats, which takes the marked columns as samples, and has passed over the others. */
void notice_doubtful_samples(const table *t, const bool *is_sample);

#endif
