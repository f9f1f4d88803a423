/* A file as a grid of cells, however it was saved.
 *
 * Encoding, delimiter, quotes, comments, titles, blank rows and blank columns are dealt with here.
 * What is left is an optional header over rows of trimmed cells. Rows and columns count from 0,
 * and the header is not a row. A row with no number in it can be the header; set options.header
 * where that guess would be wrong. A .npy file is a table of numbers with no header and no text,
 * and of one column if it is 1-D. */
#ifndef CLI_READ_TABLE_H
#define CLI_READ_TABLE_H

#include "core/text.h"
#include "read/cell.h"
#include "read/options.h"
#include "read/source.h"

#define NO_COLUMN SIZE_MAX

typedef struct table table;

/* Both fail if there is no row. parse_table takes over the file's bytes. */
table *read_table(const char *path, const read_options *options);
table *parse_table(source file, const read_options *options);

const char *table_name(const table *t);
size_t table_rows(const table *t);
size_t table_columns(const table *t); /* of the widest row or the header */
bool table_has_header(const table *t);

/* A cell past the end of its row is blank, and so is a heading when there is no header. */
text table_cell(const table *t, size_t row, size_t column);
cell_kind table_kind(const table *t, size_t row, size_t column);
text table_heading(const table *t, size_t column);

/* Whether numbers outnumber text, or equal it, among the column's first cells. */
bool is_numeric_column(const table *t, size_t column);

/* The first column headed by one of `words`, as in "mass|weight", in any case; or NO_COLUMN. */
size_t find_column(const table *t, const char *words);

/* The column that the user named with a flag such as "--value", by heading or by number from 1.
 * If there is none, the failure lists the headings. */
size_t require_column(const table *t, const char *name, const char *flag_name);

/* How many of the first columns only number the rows, as R and pandas save them. */
size_t table_index_columns(const table *t);

/* Whether the first column is headed as programs head the names of rows, whatever those are. */
bool has_row_names(const table *t);

/* A column for a message: "'price'" or "column 3". */
const char *column_title(const table *t, size_t column);

/* What to type after a flag to name the column: its heading, quoted for a shell, or its number. */
const char *column_argument(const table *t, size_t column);

/* Gives a notice if the first row is read as data but looks like a header, as 2019,2020 does.
 * `more_flags`, such as " --layout rows", is what the other reading needs beside --header yes. */
void notice_numeric_header(const table *t, const read_options *options, const char *more_flags);

/* The headings, or the first few, as "'part', 'price'", for a message. */
const char *list_headings(const table *t);

/* Which of a file's parts --sheet names, by name in any letter case or by number from 1. `word` is
 * what they are called: a sheet, an array or a key. If there is none, the failure lists them. */
size_t find_sheet(const char *file_name, const char *wanted, const text *names, size_t count,
                  const char *word);

/* The names, or the first few, as "'Prices', 'Notes'", for a message. */
const char *list_names(const text *names, size_t count);

/* Fails if a row has more cells than the header, or may have slid sideways under it. Call it
 * before picking cells by column. */
void check_columns(const table *t);

/* "quotes.csv, line 7, column 'price'", for a message. The column may be NO_COLUMN. */
const char *cell_place(const table *t, size_t row, size_t column);

/* Fails with "PLACE: MESSAGE". */
_Noreturn void fail_at(const table *t, size_t row, size_t column, const char *format, ...)
    PRINTF_LIKE(4);

#endif
