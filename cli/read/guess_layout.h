/* Working out how a table holds its arrays: one a row, one a column, or one option a line (the long
 * layout). Each column then gets its role, such as the values or their labels. */
#ifndef CLI_READ_GUESS_LAYOUT_H
#define CLI_READ_GUESS_LAYOUT_H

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

/* For choose_roles: fails if rows with no header above them may have gained or lost a cell. */
void check_headerless_rows(const table *t, const read_options *options);

#endif
