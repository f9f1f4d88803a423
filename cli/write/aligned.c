/* The table format: text to the left, numbers lined up at their points.
 *
 * The first rows are held back to measure the columns. Later rows go straight out, and widen a
 * column if they must. */
#include "write/width_table.h"
#include "write/writer_inside.h"

enum { GAP = 2 }; /* the spaces between columns */

/* The room on each side of a column's anchor: its numbers' points, or its text's start. */
typedef struct column_width {
    size_t left, right;
} column_width;

typedef struct table_state {
    byte_buffer held; /* cells that each end in a NUL */
    bool measured;
    size_t spaces; /* to print before the next cell, so that no line ends in spaces */
    column_width columns[];
} table_state;

/* A character is within a range if it has reached an odd number of the table's bounds. */
static bool is_in_ranges(uint32_t c, const uint32_t *bounds, size_t table_bytes) {
    size_t reached = 0;
    for (size_t end = table_bytes / sizeof *bounds; reached < end;) {
        size_t middle = (reached + end) / 2;
        if (bounds[middle] <= c) {
            reached = middle + 1;
        } else {
            end = middle;
        }
    }
    return reached % 2;
}

static size_t character_width(uint32_t c) {
    if (is_in_ranges(c, zero_width_bounds, sizeof zero_width_bounds)) return 0;
    return is_in_ranges(c, double_width_bounds, sizeof double_width_bounds) ? 2 : 1;
}

/* The room that text takes on a terminal, once it is free of control characters. */
static size_t display_width(text t) {
    size_t width = 0;
    while (width < t.length && (signed char)t.bytes[width] >= 0) width++; /* ASCII is quick */
    text rest = text_between(t.bytes + width, text_end(t));
    while (rest.length) width += character_width(cs_take_character(&rest));
    return width;
}

static column_width measure_cell(writer *w, size_t at, text cell) {
    column_width own = {0, display_width(cell)};
    if (w->columns[at].kind == COLUMN_NUMBER) {
        while (own.left < min_size(cell.length, own.right) && !strchr(".e", cell.bytes[own.left]))
            own.left++;
        own.right -= own.left;
    }
    column_width *room = &((table_state *)w->state)->columns[at];
    *room = (column_width){max_size(room->left, own.left), max_size(room->right, own.right)};
    return own;
}

static void print_padded(writer *w, size_t at, text cell, size_t before, size_t after) {
    table_state *r = w->state;
    r->spaces += before;
    if (cell.length) {
        memset(output_room(w->out, r->spaces), ' ', r->spaces);
        w->out->next += r->spaces;
        put_text(w->out, cell);
        r->spaces = 0;
    }
    r->spaces += after + GAP;
    if (at + 1 < w->column_count) return;
    put_string(w->out, "\n");
    r->spaces = 0;
}

static void print_aligned(writer *w, size_t at, text cell) {
    column_width own = measure_cell(w, at, cell);
    column_width room = ((table_state *)w->state)->columns[at];
    print_padded(w, at, cell, room.left - own.left, room.right - own.right);
}

static void print_heading(writer *w, size_t at, bool more_to_come) {
    const output_column *c = &w->columns[at];
    column_width *room = &((table_state *)w->state)->columns[at];
    text name = render_text(w, at, c->name);
    size_t own = display_width(name);
    size_t width = max_size(max_size(own, more_to_come ? c->longest : 0), room->left + room->right);
    if (c->kind == COLUMN_NUMBER) {
        room->left = width - room->right;
        print_padded(w, at, name, width - own, 0);
    } else {
        room->right = width;
        print_padded(w, at, name, 0, width - own);
    }
}

static void print_held(writer *w, bool last) {
    table_state *r = w->state;
    if (r->measured) return;
    r->measured = true;
    for (size_t at = 0; at < w->column_count; at++) print_heading(w, at, !last);
    for (size_t offset = 0, at = 0; offset < r->held.length; at++) {
        if (at == w->column_count) at = 0;
        text cell = text_of(r->held.bytes + offset);
        print_aligned(w, at, cell);
        offset += cell.length + 1;
    }
    release(r->held.bytes);
}

static void begin_aligned(writer *w) {
    w->state = allocate(1, sizeof(table_state) + w->column_count * sizeof(column_width));
}

static void place_aligned(writer *w, text cell) {
    table_state *r = w->state;
    if (r->measured) {
        print_aligned(w, w->at, cell);
        return;
    }
    measure_cell(w, w->at, cell);
    append_text(&r->held, cell);
    append_text(&r->held, (text){"", 1});
    if (w->at + 1 == w->column_count &&
        (w->rows_written >= HELD_ROWS || r->held.length > HELD_BYTES))
        print_held(w, false);
}

/* Neat columns are worth a short wait, so an ordinary flush does not end the measuring. */
static void flush_aligned(writer *w, bool last) {
    if (last || w->is_hurried) print_held(w, last);
}

const format_steps aligned_steps = {begin_aligned, place_aligned, NULL, flush_aligned};
