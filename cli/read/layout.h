/* Working out how a table holds its arrays: one a row, one a column, or one option a line (the long
 * layout). Each column then gets its role, such as the values or their labels. */
#ifndef CLI_READ_LAYOUT_H
#define CLI_READ_LAYOUT_H

#include "read/table.h"

/* A column that the layout doesn't have is NO_COLUMN. */
typedef struct column_roles {
    layout layout;
    size_t group; /* in rows: the names, if every row has one; in long: none for one list */
    size_t label, value, weight, probability;
    const size_t *others; /* as in read_options.other_columns */
    size_t other_count;
    size_t first_values; /* in rows and columns: no values stand to the left of this column */
} column_roles;

static inline bool is_assigned(const column_roles *p, size_t column) {
    for (size_t i = 0; i < p->other_count; i++) {
        if (p->others[i] == column) return true;
    }
    return column == p->group || column == p->label || column == p->value || column == p->weight ||
           column == p->probability;
}

/* In the columns layout. */
static inline bool is_array_column(const column_roles *p, size_t column) {
    if (p->value != NO_COLUMN) return column == p->value;
    return column >= p->first_values && column != p->label;
}

/* Fails, naming the flag that settles it, where the table can be read in two ways. */
column_roles choose_roles(const table *t, const read_options *options);

/* ---- The checks of doubtful_columns.c ---- */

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

/* ---- The checks of row_lengths.c ---- */

/* Any layout: rows that fit under the header only since their last cells are blank. */
void check_blank_row_ends(const table *t);

/* The rows layout, in which a row may be shorter than the header. */
void check_rows_under_header(const table *t);

/* The long layout: a value whose last digits may have fallen into a column that other rows lack. */
void notice_split_values(const table *t, size_t value);

/* The rows layout with no header. */
void check_headerless_rows(const table *t, const read_options *options);

#endif
