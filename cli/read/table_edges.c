/* Finds the table among the rows: titles, perhaps a header, the data, perhaps notes below.
 *
 * A line is left out in silence only if it can't be data. One that could be gets a notice, or is
 * kept, so that reading its numbers fails. */
#include "core/memory.h"
#include "read/table_inside.h"

enum {
    /* The rows looked at from each end, and the cells of each. More would find longer titles and
       notes, and slow the reading of wide files. */
    EDGE_ROWS = 100,
    SUMMARIZED_CELLS = 1000,
    /* How far down a header may follow lines that hold numbers. Further down, a row of text is more
       likely a mistake in the data. */
    MAX_PREAMBLE_ROWS = 30
};

typedef struct row_summary {
    size_t width, filled, numbers;
    bool is_text; /* words, and no number */
    text first;   /* its first cell that isn't blank */
} row_summary;

static row_summary summarize_row(const table *t, size_t row) {
    row_summary p = {.width = row_width(t, row)};
    for (size_t column = 0; column < p.width && p.filled < SUMMARIZED_CELLS; column++) {
        text cell = text_table_cell(t, row, column);
        cell_kind kind = cell_kind_of(cell);
        if (kind != CELL_BLANK && p.filled++ == 0) p.first = cell;
        p.numbers += kind == CELL_NUMBER;
        p.is_text |= kind == CELL_TEXT;
    }
    p.is_text &= p.numbers == 0;
    return p;
}

static bool has_gap_above(const table *t, size_t row) {
    return row > 0 && t->rows[row].line > t->rows[row - 1].line + 1;
}

/* Whether the lines above a would-be header, such as "Valid until,2026", are unlike its rows. */
static bool is_preamble(const row_summary *rows, size_t header) {
    const row_summary *below = &rows[header + 1];
    for (size_t row = 0; row < header; row++) {
        if (rows[row].is_text) continue;
        if (cell_kind_of(rows[row].first) == CELL_NUMBER && rows[row].filled > 1) return false;
        if (rows[row].filled == below->filled && cell_kind_of(below->first) != CELL_NUMBER)
            return false;
    }
    return true;
}

static size_t first_data_row(const row_summary *rows, size_t count) {
    for (size_t row = 1; row < min_size(count, MAX_PREAMBLE_ROWS); row++) {
        const row_summary *above = &rows[row - 1];
        if (above->is_text && above->filled > 1 && rows[row].numbers &&
            rows[row].width == above->width) {
            if (is_preamble(rows, row - 1)) return row;
            break;
        }
    }
    for (size_t row = 0; row < count; row++) {
        if (!rows[row].is_text) return row;
    }
    return 1;
}

/* The header's row, or `data` if there is none. Of several lines that fit, the first is taken,
 * since the others may be rows whose numbers are mistyped. */
static size_t header_row(const table *t, const row_summary *rows, size_t count, size_t data) {
    if (data == 0) return 0;
    size_t width = 0;
    size_t filled = 0;
    for (size_t row = data; row < count; row++) {
        width = max_size(width, rows[row].width);
        filled = max_size(filled, rows[row].filled);
    }
    if (filled == 1) return data - 1;
    size_t header = data;
    for (size_t row = data; row-- > 0 && rows[row].is_text;) {
        if (rows[row].width == width && (header == data || rows[row].filled >= rows[header].filled))
            header = row;
        if (has_gap_above(t, row)) break;
    }
    if (header < data || rows[data - 1].filled == 1) return header;
    bool too_wide = rows[data - 1].width > width && !splits_at_spaces(t->delimiter);
    return has_gap_above(t, data) && !too_wide ? data : data - 1;
}

static void notice_titles(const table *t, const row_summary *rows, size_t first) {
    for (size_t row = 0; row < first; row++) {
        bool like_next = row + 1 == first && !has_gap_above(t, first) &&
                         (!t->has_header || rows[row].width == rows[first].width);
        if (!rows[row].numbers && !like_next) continue;
        notice("%s, line %u: %s is skipped as a title; --skip-lines %u confirms that", t->file.name,
               t->rows[row].line, quoted(rows[row].first), t->rows[first].line - 1);
        return;
    }
}

static void drop_first_rows(table *t, size_t count) {
    t->rows += count;
    t->row_count -= count;
}

static _Noreturn void fail_without_numbers(const table *t) {
    fail("%s has no rows of numbers", t->file.name);
}

static void find_header(table *t, yes_or_no wanted) {
    row_summary rows[EDGE_ROWS] = {{0}};
    size_t count = min_size(t->row_count, EDGE_ROWS);
    for (size_t row = 0; row < count; row++) rows[row] = summarize_row(t, row);
    size_t data = first_data_row(rows, count);
    size_t first = header_row(t, rows, count, data);
    if (first == t->row_count) fail_without_numbers(t);
    t->has_header = first < data || wanted == YES;
    notice_titles(t, rows, first);
    drop_first_rows(t, first);
    if (!t->has_header) return;
    t->header = t->cells + t->rows[0].first_cell;
    t->header_width = row_width(t, 0);
    drop_first_rows(t, 1);
}

/* Lines of text at the end, below a blank line. */
static void drop_notes(table *t) {
    size_t first_note = t->row_count;
    for (size_t row = t->row_count - 1; row > 0 && t->row_count - row < EDGE_ROWS; row--) {
        row_summary p = summarize_row(t, row);
        if (!p.is_text || (p.filled > 1 && !splits_at_spaces(t->delimiter))) break;
        if (has_gap_above(t, row)) first_note = row;
    }
    if (first_note == t->row_count || summarize_row(t, first_note - 1).is_text) return;
    notice("%s, line %u: %s is skipped as a note; --skip-footer %zu confirms that", t->file.name,
           t->rows[first_note].line, quoted(summarize_row(t, first_note).first),
           t->row_count - first_note);
    t->row_count = first_note;
}

static void refuse_total(const table *t) {
    text name = summarize_row(t, t->row_count - 1).first;
    take_suffix(&name, ":");
    if (t->row_count > 1 &&
        is_one_of(name, "total|totals|grand total|subtotal|sum|summe|gesamt|totale|totaal|somme")) {
        fail("%s, line %u: %s looks like a row of totals; add --skip-footer 1 to leave it out, or "
             "--skip-footer 0 to keep it",
             t->file.name, t->rows[t->row_count - 1].line, quoted(name));
    }
}

static void find_columns(table *t) {
    size_t width = t->header_width;
    for (size_t row = 0; row < t->row_count; row++) width = max_size(width, row_width(t, row));
    size_t *used = allocate(width, sizeof *used);
    size_t count = 0;
    for (size_t row = 0; row <= t->row_count && count < width; row++) {
        const cell_span *cells = row ? t->cells + t->rows[row - 1].first_cell : t->header;
        size_t length = row ? row_width(t, row - 1) : t->header_width;
        for (size_t column = 0; column < length; column++) {
            /* Inside a file's only line, a blank is a hole and not a column. */
            bool hole = count && t->row_count == 1 && !t->has_header;
            if (used[column] || !(span_text(t, cells[column]).length || hole)) continue;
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

void find_table_edges(table *t, const read_options *options) {
    if (t->row_count == 0) fail("%s has no data: it is empty, or all comments", t->file.name);
    t->row_count -= min_size(t->row_count, options->skip_footer);
    if (t->row_count && !options->footer_given) {
        drop_notes(t);
        refuse_total(t);
    }
    if (t->row_count && options->header != NO) find_header(t, options->header);
    if (t->row_count == 0) fail_without_numbers(t);
    if (t->has_header && splits_at_spaces(t->delimiter)) line_up_rows(t);
    find_columns(t);
}
