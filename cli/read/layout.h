/* Deciding how a table holds its arrays, and what each of its columns is for. */
#ifndef CLI_READ_LAYOUT_H
#define CLI_READ_LAYOUT_H

#include "read/table.h"

/* A column that the layout doesn't have is NO_COLUMN. */
typedef struct plan {
    layout layout;
    size_t group; /* in rows: the names, if every row has one; otherwise any row may */
    size_t label, value, weight;
} plan;

/* Fails, naming the flag that settles it, where the table can be read in two ways. */
plan choose_plan(const table *t, const read_options *options);

/* Its checks on the rows layout. */
void check_bare_rows(const table *t, const read_options *options);

#endif
