/* The command top only converts: its flags to a request, its files to a table, and the library's
 * rows to text. */
#ifndef CLI_TOP_TOP_H
#define CLI_TOP_TOP_H

#include "select/problem.h"

/* ---- request_flags.c ---- */

extern cartsum_request request;
extern const char *prior_path;
extern const flag request_flags[];

/* Completes the request, and tells the reader which columns it names. */
void finish_request_flags(void);

/* ---- prior_file.c ---- */

/* The cells of the totals and of the terms. `weights` is the heading of the options' weights. */
void read_prior_file(text weights, series both[2]);

/* The totals, of which none may repeat. */
const int64_t *read_prior_totals(const series *cells);

/* ---- option_table.c ---- */

/* Reads the values, and sets the request's columns and front end. A row of the table is an option,
 * and the arrays are its groups. */
const cartsum_table *make_table(problem *p);

/* Fails, with the flag that may help, unless the status is CARTSUM_OK. */
void check_rows(cartsum_status status, const cartsum_report *report);

/* The array that a row of the table is in, and the row's position there. */
size_t array_of_row(size_t row, size_t *position);

/* ---- listing.c ---- */

/* Writes all the rows. Options are shown by their positions, or else by labels or values. */
void list_rows(cartsum_rows *rows, const problem *p, bool by_position);

#endif
