/* Spaces can't mark a blank cell, so only its position says which column a short row's cell is in.
 * Positions are trusted if every cell of the table stands under exactly one heading. */
#include "core/memory.h"
#include "read/table_inside.h"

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

void line_up_rows(table *t) {
    size_t width = t->header.width;
    for (size_t row = 0; row < t->row_count && !t->slid_row; row++) {
        if (row_width(t, row) < width) t->slid_row = row + 1;
    }
    /* Rows that stand under their headings take at least a byte a column, or are very few. */
    if (!t->slid_row || t->row_count > min_size(UINT32_MAX, 16 * t->file.length) / width) return;
    line_range *headings = allocate(2 * width, sizeof *headings);
    if (!locate_cells(t, t->header.cells, width, headings)) return;
    cell_span *cells = allocate(t->row_count * width, sizeof *cells);
    for (size_t row = 0; row < t->row_count; row++) {
        if (!place_row(t, row, headings, headings + width, cells + row * width)) return;
    }
    for (size_t row = 0; row <= t->row_count; row++)
        t->rows[row].first_cell = (uint32_t)(row * width);
    t->cells = cells;
    t->slid_row = 0;
}
