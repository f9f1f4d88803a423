/* The command top only converts: its flags to a request, its files to a table, and the library's
 * rows to text. */
#ifndef CLI_TOP_TOP_H
#define CLI_TOP_TOP_H

#include "select/problem.h"

/* ---- request_flags.c ---- */

extern cartsum_request request;
extern const char *prior_path;
extern const flag request_flags[];

/* The columns that flags name, beside those that the reader itself takes. */
typedef struct column_flags {
    const char *times, *fee, *fee_per;
    const char **weights; /* one for each budget */
} column_flags;

extern column_flags named;

/* Completes the request, and tells the reader which columns it names. */
void finish_request_flags(void);

/* "rules.txt, line 3: " for a rule from a file, and else nothing. */
const char *rule_origin(size_t rule);

/* ---- prior_file.c ---- */

/* The cells of the totals and of the terms. `weights` is the heading of the options' weights. */
void read_prior_file(text weights, series both[2]);

/* The totals, of which none may repeat. */
const int64_t *read_prior_totals(const series *cells);

/* ---- file_columns.c ---- */

typedef enum column_use { AS_TEXT, AS_NUMBERS, AS_NUMBERS_OR_GAPS, AS_FOUND } column_use;

/* The reader lays the arrays end to end, so they are one column from any of them on. */
cartsum_column number_column(text name, const number_arrays *values, size_t first_array);

/* Fills the column of `options` that has the place of this one in the first file, and returns that.
 * AS_FOUND gives text, and numbers too if no cell is anything else. */
size_t load_column(const array_set *arrays, const cartsum_table *options, named_column name,
                   column_use use);

/* ---- option_table.c ---- */

/* Reads the values and whatever else the request needs, as a table in which a row is an option and
 * the arrays are the groups, and opens a cursor on it. */
cartsum_rows *open_rows(problem *p);

/* Fails, with the flag that may help, unless the status is CARTSUM_OK. */
void check_rows(cartsum_status status, const cartsum_report *report);

/* The array that a row of the table is in, and the row's position there. */
size_t array_of_row(size_t row, size_t *position);

/* ---- listing.c ---- */

/* The progress callback for the cursor that list_rows reads. */
int watch_search(void *context, uint64_t done, uint64_t total);

/* Writes all the rows. Options are shown by their positions, or else by labels or values. */
void list_rows(cartsum_rows *rows, const problem *p, bool by_position);

#endif
