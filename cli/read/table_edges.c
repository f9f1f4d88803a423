/* Finds the table among the rows: titles, perhaps a header, the data, perhaps notes below.
 *
 * A line is left out in silence only if it can't be data. One that could be gets a notice, or is
 * kept, so that reading its numbers fails. */
#include "read/column_patterns.h"
#include "read/table_inside.h"
#include "read/value_checks.h"

/* ---- Below the data ---- */

static void drop_last_rows(table *t, size_t count) {
    t->row_count -= count;
    t->rows_below += count;
}

/* What a database shell prints under a result: "(2 rows)", or "2 rows in set". */
static bool is_row_count(const table *t, size_t row) {
    size_t width = row_width(t, row);
    if (width > 1 && !splits_at_spaces(t->delimiter)) return false;
    text line = text_between(file_cell(t, row, 0).bytes, text_end(file_cell(t, row, width - 1)));
    bool bracketed = take_prefix(&line, "(");
    const char *space = memchr(line.bytes, ' ', line.length);
    if (!space || plain_count(text_between(line.bytes, space)) < 0) return false;
    line = text_between(space + 1, text_end(line));
    if (bracketed && take_suffix(&line, ")") &&
        is_one_of(line, "zeile|zeilen|ligne|lignes|fila|filas|riga|righe")) {
        return true;
    }
    if (!take_prefix(&line, "rows") && !take_prefix(&line, "row")) return false;
    return bracketed || take_prefix(&line, " in set") || take_prefix(&line, " selected");
}

/* Lines of text at the end, below a blank line. */
static void drop_notes(table *t) {
    size_t first_note = t->row_count;
    for (size_t row = t->row_count - 1; row > 0 && t->row_count - row < EDGE_ROWS; row--) {
        row_contents p = contents_of_row(t, row);
        if (!p.is_text || (p.filled > 1 && !splits_at_spaces(t->delimiter))) break;
        if (has_gap_above(t, row)) first_note = row;
    }
    if (first_note == t->row_count || contents_of_row(t, first_note - 1).is_text) return;
    text note = contents_of_row(t, first_note).first;
    drop_last_rows(t, t->row_count - first_note);
    notice("%s: %s is skipped as a note%s", line_place(t, t->rows[first_note].line), quoted(note),
           flag_advice(t, "; --skip-footer %zu confirms that", t->rows_below));
}

static void drop_footer(table *t, const read_options *options) {
    drop_last_rows(t, min_size(t->row_count, options->skip_footer));
    if (!options->skip_footer && is_row_count(t, t->row_count - 1)) drop_last_rows(t, 1);
    if (t->row_count && !options->footer_given && !t->header_known) drop_notes(t);
}

/* ---- Short rows ---- */

/* Spaces can't mark a blank cell, so only its position says which column a short row's cell is in.
 * Positions are trusted if every cell of the table stands under exactly one heading. */
typedef struct line_range {
    size_t begin, end; /* in characters from the start of the line */
} line_range;

/* False if a tab makes the positions depend on the viewer. */
static bool locate_cells(const table *t, const cell_span *cells, size_t count, line_range *places) {
    const char *at = span_text(t, cells[0]).bytes;
    while (at > t->file.bytes && at[-1] != '\n') at--;
    size_t position = 0;
    for (size_t i = 0; i < count; i++) {
        text cell = span_text(t, cells[i]);
        for (places[i].begin = position; at < text_end(cell); at++) {
            if (*at == '\t') return false;
            position += (*at & 0xC0) != 0x80;
            if (at < cell.bytes) places[i].begin = position;
        }
        places[i].end = position;
    }
    return true;
}

static bool place_row(const table *t, size_t row, const line_range *headings, line_range *places,
                      cell_span *out) {
    const cell_span *cells = t->cells + t->rows[row].first_cell;
    size_t count = row_width(t, row);
    size_t width = t->header.width;
    if (count > width || !locate_cells(t, cells, count, places)) return false;
    for (size_t i = 0, column = 0; i < count; i++, column++) {
        while (column < width && headings[column].end <= places[i].begin) column++;
        if (column == width || headings[column].begin >= places[i].end) return false;
        if (column + 1 < width && headings[column + 1].begin < places[i].end) return false;
        out[column] = cells[i];
    }
    return true;
}

/* Moves the cells of short rows under the headings that they stand under. */
static void line_up_rows(table *t) {
    size_t width = t->header.width;
    for (size_t row = 0; row < t->row_count && !t->misaligned_row; row++) {
        if (row_width(t, row) < width) t->misaligned_row = row + 1;
    }
    /* Rows that stand under their headings take at least a byte a column, or are very few. */
    if (!t->misaligned_row || t->row_count > min_size(UINT32_MAX, 16 * t->file.length) / width)
        return;
    line_range *headings = allocate(2 * width, sizeof *headings);
    if (!locate_cells(t, t->header.cells, width, headings)) return;
    cell_span *cells = allocate(t->row_count * width, sizeof *cells);
    for (size_t row = 0; row < t->row_count; row++) {
        if (!place_row(t, row, headings, headings + width, cells + row * width)) return;
    }
    for (size_t row = 0; row <= t->row_count; row++)
        t->rows[row].first_cell = (uint32_t)(row * width);
    t->cells = cells;
    t->misaligned_row = 0;
}

/* ---- Columns ---- */

static void find_columns(table *t) {
    size_t width = 0;
    for (size_t row = 0; row < t->row_count; row++) width = max_size(width, row_width(t, row));
    t->widest_row = width;
    width = max_size(width, t->header.width);
    size_t *used = allocate(width, sizeof *used);
    size_t count = 0;
    for (size_t row = 0; row <= t->row_count && count < width; row++) {
        size_t length = row ? row_width(t, row - 1) : t->header.width;
        for (size_t column = 0; column < length;
             column = row && t->row_count > 1 ? next_place(t, row - 1, column) : column + 1) {
            text cell = row ? file_cell(t, row - 1, column) : span_text(t, t->header.cells[column]);
            /* Inside a file's only line, a blank is a hole and not a column. */
            bool hole = count && t->row_count == 1 && !t->has_header;
            if (used[column] || !(cell.length || hole)) continue;
            used[column] = true;
            count++;
        }
    }
    t->column_count = count;
    if (count == width) {
        release(used);
        return;
    }
    for (size_t column = 0, at = 0; column < width; column++) {
        if (used[column]) used[at++] = column;
    }
    t->file_columns = used;
}

static void arrange_columns(table *t) {
    if (t->row_count == 0) fail_without_numbers(t);
    t->misaligned_row = 0;
    t->file_columns = NULL;
    if (t->has_header && splits_at_spaces(t->delimiter)) line_up_rows(t);
    find_columns(t);
}

static void skip_columns(table *t, const read_options *options) {
    bool *skipped = allocate(t->column_count, sizeof *skipped);
    for (size_t i = 0; i < options->skipped_column_count; i++)
        skipped[require_column(t, options->skipped_columns[i], "--skip-column")] = true;
    size_t *kept = allocate(t->column_count, sizeof *kept);
    size_t count = 0;
    for (size_t column = 0; column < t->column_count; column++) {
        if (!skipped[column]) kept[count++] = file_column(t, column);
    }
    if (count == 0) fail("%s: --skip-column leaves no column", t->file.name);
    t->file_columns = kept;
    t->column_count = count;
}

void find_table_edges(table *t, const read_options *options) {
    t->side_file = options->side_file;
    if (t->row_count == 0) fail("%s has no data: it is empty, or all comments", t->file.name);
    drop_footer(t, options);
    if (t->row_count && options->header != NO) find_header(t, options);
    arrange_columns(t);
    if (settle_summary_rows(t, options)) arrange_columns(t);
    find_currency_column(t);
    if (options->skipped_column_count) skip_columns(t, options);
    find_index_columns(t);
    note_if_sparse(t);
}
