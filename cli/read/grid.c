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

static void store_every_place(grid *g) {
    table *t = g->table;
    t->cells = allocate(lay_out_rows(g), sizeof *t->cells);
    for (size_t i = 0; i < g->cell_count; i++) {
        placed_cell c = g->cells[i];
        if (!is_skipped(g, c.row)) t->cells[g->widths[c.row] + c.column] = c.span;
    }
}

/* The cells' numbers, by column and then in the order that they were put. */
static uint32_t *order_by_column(const grid *g) {
    if (g->cell_count > UINT32_MAX) fail_too_large(g);
    size_t width = 0;
    for (size_t row = 0; row < g->row_count; row++) width = max_size(width, g->widths[row]);
    uint32_t *starts = allocate(width + 1, sizeof *starts);
    for (size_t i = 0; i < g->cell_count; i++) starts[g->cells[i].column + 1]++;
    for (size_t column = 1; column < width; column++) starts[column] += starts[column - 1];
    uint32_t *order = allocate(g->cell_count, sizeof *order);
    for (size_t i = 0; i < g->cell_count; i++) order[starts[g->cells[i].column]++] = (uint32_t)i;
    release(starts);
    return order;
}

/* A row's width is then the number of its cells. */
static void store_filled_places(grid *g) {
    table *t = g->table;
    uint32_t *order = order_by_column(g);
    memset(g->widths, 0, g->row_count * sizeof *g->widths);
    for (size_t i = 0; i < g->cell_count; i++) g->widths[g->cells[i].row]++;
    size_t count = lay_out_rows(g);
    t->cells = allocate(count, sizeof *t->cells);
    t->places = allocate(count, sizeof *t->places);
    for (size_t i = 0; i < g->cell_count; i++) {
        placed_cell c = g->cells[order[i]];
        if (is_skipped(g, c.row)) continue;
        t->places[g->widths[c.row]] = c.column;
        t->cells[g->widths[c.row]++] = c.span;
    }
    release(order);
}

void finish_grid(grid *g) {
    table *t = g->table;
    read_options options = *g->options;
    if (g->headless && options.header == YES_OR_NO_AUTO) options.header = NO;
    t->header_known = g->headless || !is_blank_row(g, HEADING_ROW);
    double places = 0;
    for (size_t row = 0; row < g->row_count; row++) places += g->widths[row];
    (is_sparse(places, g->cell_count) ? store_filled_places : store_every_place)(g);
    release(g->cells);
    release(g->widths);
    replace_bytes(&t->file, g->text.bytes, g->text.length);
    t->delimiter = DELIMITER_TAB;
    find_table_edges(t, &options);
}
