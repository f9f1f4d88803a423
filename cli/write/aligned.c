/* The table format: text to the left, numbers lined up at their points.
 *
 * The first rows are held back to measure the columns. Later rows go straight out, and widen a
 * column if they must. */
#include "core/memory.h"
#include "os/command/terminal.h"
#include "write/format.h"

enum { HELD_ROWS = 10000, HELD_BYTES = 4 << 20, GAP = 2 };

/* The room on each side of a column's anchor: its numbers' points, or its text's start. */
typedef struct extent {
    size_t left, right;
} extent;

typedef struct ruler {
    backlog held; /* cells that each end in a NUL */
    bool measured;
    size_t spaces; /* owed before the next cell; owing them keeps them off the ends of lines */
    extent columns[];
} ruler;

/* The room that text takes on a terminal, once it is free of control characters. */
static size_t display_width(text t) {
    enum { FIRST_COMBINING_MARK = 0x300 }; /* every character before it takes one place */
    size_t width = 0;
    while (t.length) {
        uint32_t c = take_character(&t);
        width += c < FIRST_COMBINING_MARK ? 1 : cs_character_width(c);
    }
    return width;
}

static extent measure(writer *w, size_t at, text cell) {
    extent own = {0, display_width(cell)};
    if (w->columns[at].kind == COLUMN_NUMBER) {
        while (own.left < min_size(cell.length, own.right) && !strchr(".e", cell.bytes[own.left]))
            own.left++;
        own.right -= own.left;
    }
    extent *room = &((ruler *)w->state)->columns[at];
    *room = (extent){max_size(room->left, own.left), max_size(room->right, own.right)};
    return own;
}

static void print_padded(writer *w, size_t at, text cell, size_t before, size_t after) {
    ruler *r = w->state;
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
    extent own = measure(w, at, cell);
    extent room = ((ruler *)w->state)->columns[at];
    print_padded(w, at, cell, room.left - own.left, room.right - own.right);
}

static void print_heading(writer *w, size_t at, bool more_to_come) {
    const column *c = &w->columns[at];
    extent *room = &((ruler *)w->state)->columns[at];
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
    ruler *r = w->state;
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

static void begin(writer *w) {
    w->state = allocate(1, sizeof(ruler) + w->column_count * sizeof(extent));
}

static void place(writer *w, text cell) {
    ruler *r = w->state;
    if (r->measured) {
        print_aligned(w, w->at, cell);
        return;
    }
    measure(w, w->at, cell);
    add_to_backlog(&r->held, cell);
    add_to_backlog(&r->held, (text){"", 1});
    if (w->at + 1 == w->column_count &&
        (w->rows_written >= HELD_ROWS || r->held.length > HELD_BYTES))
        print_held(w, false);
}

/* Neat columns are worth a short wait, so only the last flush cuts the measuring short. */
static void flush(writer *w, bool last) {
    if (last) print_held(w, true);
}

const format_steps aligned_steps = {begin, place, flush};
