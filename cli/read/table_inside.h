/* How a table is stored, for the code that builds one or loops over many cells.
 *
 * The file's text stays in one block, and a cell is only its offset and length there. split.c finds
 * the cells of every line. table_edges.c then finds the header, and drops what surrounds the data.
 */
#ifndef CLI_READ_TABLE_INSIDE_H
#define CLI_READ_TABLE_INSIDE_H

#include "read/npy.h"
#include "read/table.h"

/* More bits would allow longer cells, and leave fewer for the size of the file. */
enum { CELL_LENGTH_BITS = 20, MAX_CELL_BYTES = (1 << CELL_LENGTH_BITS) - 1 };

/* A cell's offset in the text, above its length. */
typedef uint64_t cell_span;

/* A row's cells end where the next row's begin. */
typedef struct row_span {
    uint32_t first_cell, line;
} row_span;

struct table {
    source file;
    const npy_array *npy; /* if set, there is no text, and only the counts below hold */
    delimiter delimiter;
    bool delimiter_guessed;

    cell_span *cells;
    row_span *rows; /* one more than row_count */
    size_t row_count;
    bool has_header;
    const cell_span *header;
    size_t header_width;

    size_t column_count;
    size_t *file_columns;  /* for each column its place among the blank ones, or NULL if none is */
    size_t slid_row;       /* one more than a short row whose columns are unknown, or 0 */
    bool commented_header; /* the comment just above the first row may have been a header */
};

static inline cell_span span_of(const char *start, text cell) {
    return (cell_span)(cell.bytes - start) << CELL_LENGTH_BITS | cell.length;
}

static inline text span_text(const table *t, cell_span span) {
    return (text){t->file.bytes + (span >> CELL_LENGTH_BITS), span & MAX_CELL_BYTES};
}

static inline size_t row_width(const table *t, size_t row) {
    return t->rows[row + 1].first_cell - t->rows[row].first_cell;
}

static inline size_t file_column(const table *t, size_t column) {
    return t->file_columns ? t->file_columns[column] : column;
}

/* table_cell, for loops over text files. */
static inline text text_table_cell(const table *t, size_t row, size_t column) {
    column = file_column(t, column);
    return span_text(t,
                     column < row_width(t, row) ? t->cells[t->rows[row].first_cell + column] : 0);
}

/* Fills in the delimiter, and the cells of every line that is neither blank nor a comment. */
void split_rows(table *t, const read_options *options);

/* Finds the header, and leaves out titles, footers and blank columns. */
void find_table_edges(table *t, const read_options *options);

/* Where spaces separate cells, moves those of short rows under the headings that they stand under.
 */
void line_up_rows(table *t);

#endif
