/* The cells are collected with their places, and then dealt into rows as in a counting sort. */
#include "read/grid.h"

static _Noreturn void fail_too_large(const grid *g) {
    fail("%s is over the limit of 2^32 - 1 rows or cells", g->table->file.name);
}

static cell_span keep_exactly(grid *g, text cell) {
    if (cell.length > MAX_CELL_BYTES)
        fail("%s: the cell %s is over the limit of 1 MB", g->table->file.name, quoted(cell));
    cell_span span = (cell_span)g->text.length << CELL_LENGTH_BITS | cell.length;
    append_text(&g->text, cell);
    g->text.bytes[g->text.length++] = '\n'; /* append_text leaves room for it */
    return span;
}

cell_span keep_text(grid *g, text cell) { return keep_exactly(g, trimmed(cell)); }

/* --decimal comma is about the numbers that were typed as text, so the others follow it. */
cell_span keep_number(grid *g, text spelled) {
    cell_span span = keep_exactly(g, spelled);
    char *point = memchr(g->text.bytes + (span >> CELL_LENGTH_BITS), '.', spelled.length);
    if (!point) return span;
    bool comma = g->options->decimal == DECIMAL_COMMA;
    if (comma) *point = ',';
    g->table->known_mark = comma ? DECIMAL_COMMA : DECIMAL_POINT;
    return span;
}

cell_span keep_amount(grid *g, text spelled, text currency) {
    cell_span span = keep_number(g, spelled);
    g->text.bytes[g->text.length - 1] = '\t';
    keep_exactly(g, currency);
    g->table->has_currency_formats = true;
    return span;
}

void put_cell(grid *g, size_t row, size_t column, cell_span span) {
    if (is_blank_span(span)) return;
    if (row >= UINT32_MAX || column >= UINT32_MAX) fail_too_large(g);
    if (row >= g->row_count) {
        g->widths = reserve(g->widths, &g->row_capacity, row + 1, sizeof *g->widths);
        memset(g->widths + g->row_count, 0, (row + 1 - g->row_count) * sizeof *g->widths);
        g->row_count = row + 1;
    }
    g->widths[row] = (uint32_t)max_size(g->widths[row], column + 1);
    g->cells = reserve(g->cells, &g->cell_capacity, g->cell_count + 1, sizeof *g->cells);
    g->cells[g->cell_count++] = (placed_cell){(uint32_t)row, (uint32_t)column, span};
}

static bool is_skipped(const grid *g, size_t row) {
    return row != HEADING_ROW && row <= g->options->skip_lines;
}

/* Lists the table's rows, and turns each width into the place of the row's first cell. */
static size_t lay_out_rows(grid *g) {
    table *t = g->table;
    size_t capacity = 0;
    size_t cell_count = 0;
    for (size_t row = 0; row <= g->row_count; row++) {
        bool past_last = row == g->row_count;
        if (!past_last && (is_blank_row(g, row) || is_skipped(g, row))) continue;
        t->rows = reserve(t->rows, &capacity, t->row_count + 1, sizeof *t->rows);
        t->rows[t->row_count] = (row_span){(uint32_t)cell_count, (uint32_t)row};
        if (past_last) break;
        cell_count += g->widths[row];
        if (cell_count > UINT32_MAX) fail_too_large(g);
        g->widths[row] = t->rows[t->row_count++].first_cell;
    }
    return cell_count;
}

void finish_grid(grid *g) {
    table *t = g->table;
    read_options options = *g->options;
    if (g->headless && options.header == YES_OR_NO_AUTO) options.header = NO;
    t->header_known = g->headless || !is_blank_row(g, HEADING_ROW);
    t->cells = allocate(lay_out_rows(g), sizeof *t->cells);
    for (size_t i = 0; i < g->cell_count; i++) {
        placed_cell c = g->cells[i];
        if (!is_skipped(g, c.row)) t->cells[g->widths[c.row] + c.column] = c.span;
    }
    release(g->cells);
    release(g->widths);
    replace_bytes(&t->file, g->text.bytes, g->text.length);
    t->delimiter = DELIMITER_TAB;
    find_table_edges(t, &options);
}
