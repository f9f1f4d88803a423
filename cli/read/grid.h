/* Building a table from cells that come one at a time and in any order, for the formats that mark
 * their own cells. Rows have the numbers that messages show, from 1; blank ones are left out.
 *
 *     grid g = {.table = t, .options = options};
 *     put_cell(&g, row, column, keep_text(&g, label));
 *     finish_grid(&g);
 */
#ifndef CLI_READ_GRID_H
#define CLI_READ_GRID_H

#include "core/byte_buffer.h"
#include "read/table_inside.h"

/* Names that the format itself gives the columns, as JSON's keys do, go in this row. */
enum { HEADING_ROW = 0 };

typedef struct placed_cell {
    uint32_t row, column;
    cell_span span;
} placed_cell;

typedef struct grid {
    table *table;
    const read_options *options;
    bool headless; /* its first row is known to hold values */
    byte_buffer text;
    placed_cell *cells; /* in the order that they were put */
    size_t cell_count, cell_capacity;
    uint32_t *widths; /* of each row so far */
    size_t row_count, row_capacity;
} grid;

/* Both copy a cell's text, so that it can be put in any number of places. keep_number is for what
 * was stored as a number, and is spelled with a point: its decimal mark is then beyond doubt. */
cell_span keep_text(grid *g, text cell);
cell_span keep_number(grid *g, text spelled);

/* keep_number for one that ends in a sign, with the currency that formatted_currency will give. */
cell_span keep_amount(grid *g, text spelled, text currency);

static inline bool is_blank_span(cell_span span) { return !(span & MAX_CELL_BYTES); }
static inline text kept_text(const grid *g, cell_span span) {
    return (text){g->text.bytes + (span >> CELL_LENGTH_BITS), span & MAX_CELL_BYTES};
}

/* A later cell replaces an earlier one in its place, unless it is blank. */
void put_cell(grid *g, size_t row, size_t column, cell_span span);

static inline bool is_blank_row(const grid *g, size_t row) {
    return row >= g->row_count || !g->widths[row];
}

/* Gives the table its cells in place of the file's bytes, and finds its edges. */
void finish_grid(grid *g);

#endif
