#include "read/comments.h"

enum { SHAPE_CELLS = 64 }; /* the bits of a word */

static void add_to_shape(line_shape *shape, size_t column, text cell) {
    if (!cell.length) return;
    shape->width = column + 1;
    shape->last = cell;
    if (column == 0) shape->first = cell;
    if (column >= SHAPE_CELLS) return;
    cell_kind kind = cell_kind_of(cell);
    shape->numbers |= (uint64_t)(kind == CELL_NUMBER) << column;
    shape->texts |= (uint64_t)(kind > CELL_NUMBER) << column;
}

static line_shape shape_of_line(const char *at, delimiter between) {
    line_shape shape = {0};
    const char *end = next_line(at);
    scanned_cell c = {.next = at};
    for (size_t column = 0; !c.last && c.next < end; column++) {
        c = scan_cell(c.next, between);
        add_to_shape(&shape, column, c.cell);
    }
    return shape;
}

static line_shape shape_above(const table *t, current_line line) {
    line_shape shape = {0};
    size_t first = t->row_count ? t->rows[t->row_count - 1].first_cell : line.cells_above;
    size_t width = line.cells_above - first;
    for (size_t column = 0; column < min_size(width, SHAPE_CELLS); column++)
        add_to_shape(&shape, column, span_text(t, t->cells[first + column]));
    shape.width = width;
    return shape;
}

static bool has_marker(const char *at) { return at[0] == '#' || (at[0] == '/' && at[1] == '/'); }

static const char *after_marker(const char *line) {
    return after_spaces(line + strspn(line, " #/"));
}

static line_shape shape_below(comment_finder *finder, const char *at) {
    if (finder->next_row && finder->next_row > at) return finder->below;
    while (*at && (has_marker(after_spaces(at)) || *after_spaces(at) == '\n')) at = next_line(at);
    finder->next_row = at;
    finder->below = *at ? shape_of_line(at, finder->t->delimiter) : (line_shape){0};
    return finder->below;
}

/* An open quote would send the scanner far past the line's end. */
static bool has_open_quote(const char *at) {
    bool open = false;
    for (; *at != '\n'; at++) open ^= *at == '"';
    return open;
}

/* The first cells are not compared, since the marker has changed one of them. */
static bool fits_beside(line_shape line, line_shape row) {
    if (((line.numbers & row.texts) | (line.texts & row.numbers)) >> 1) return false;
    return line.width == row.width || (line.numbers & row.numbers) >> 1;
}

static bool is_alike(line_shape line, line_shape row) {
    return line.width == row.width && line.numbers == row.numbers;
}

/* "#4 nut" among rows that have names. Among rows of numbers, #4 is a 4 commented out. */
static bool is_numbered_name(line_shape line, line_shape row) {
    return (row.texts & 1) && (line.width == row.width || fits_beside(line, row));
}

/* Whether a line that starts with # and a digit is a row. */
static bool keeps_numbered_line(comment_finder *finder, current_line line, line_shape shape) {
    line_shape below = shape_below(finder, line.start);
    if (!is_numbered_name(shape, below) &&
        ((below.numbers & 1) || !is_numbered_name(shape, shape_above(finder->t, line)))) {
        return false;
    }
    if (!finder->kept_noticed) {
        notice("%s: %s is read as a name; if such lines are comments, add --comments yes",
               line_place(finder->t, line.number), quoted(shape.first));
    }
    return finder->kept_noticed = true;
}

static void notice_dropped_row(comment_finder *finder, current_line line) {
    const table *t = finder->t;
    const char *marker = after_spaces(line.start);
    if (finder->dropped_noticed || has_open_quote(marker)) return;
    line_shape shape = shape_of_line(after_marker(marker), t->delimiter);
    /* Without a number, only a marker that is part of a word tells a row from a sentence. */
    bool attached = after_marker(marker) == marker + 1 && t->row_count > 0;
    if (shape.width < 2 || !(shape.numbers >> 1 || attached)) return;
    /* Spaces cut any remark, such as "seed 42", into cells, so there it takes more. */
    bool (*fits)(line_shape, line_shape) = splits_at_spaces(t->delimiter) ? is_alike : fits_beside;
    bool numbered = attached && is_digit(marker[1]) && shape.numbers >> 1;
    if (!numbered && !fits(shape, shape_above(t, line)) &&
        !fits(shape, shape_below(finder, line.start))) {
        return;
    }
    finder->dropped_noticed = true;
    notice("%s: %s is skipped as a comment; if it is a row, add --comments no, and if not "
           "--comments yes",
           line_place(t, line.number), quoted(text_between(marker, next_line(marker) - 1)));
}

/* A line whose # has neither a space nor another # after it. */
static bool is_bare_comment(comment_finder *finder, current_line line) {
    const table *t = finder->t;
    line_shape shape = shape_of_line(line.start, t->delimiter);
    if (cell_kind_of(shape.first) == CELL_MISSING) return false; /* such as #N/A */
    if (shape.width < 2) return true;
    if (shape.first.length == 1) return splits_at_spaces(t->delimiter); /* a column headed # */
    if (cell_kind_of(shape.last) == CELL_NUMBER) {
        fail("%s: %s could start a comment or a row; add --comments yes or --comments no",
             line_place(t, line.number), quoted(shape.first));
    }
    return !is_digit(shape.first.bytes[1]) || !keeps_numbered_line(finder, line, shape);
}

bool is_comment(comment_finder *finder, current_line line) {
    const char *at = after_spaces(line.start);
    if (!has_marker(at) || finder->options->comments == NO) return false;
    if (finder->options->comments == YES) return true;
    if (*at == '#' && !strchr(" #\n", at[1]) && !is_bare_comment(finder, line)) return false;
    notice_dropped_row(finder, line);
    return true;
}

void note_commented_header(table *t, const char *comment, size_t line, size_t width) {
    const char *start = after_marker(comment);
    size_t length = (size_t)(next_line(start) - start);
    if (!has_marker(after_spaces(comment)) || length > MAX_CELL_BYTES || memchr(start, '"', length))
        return;
    line_shape shape = shape_of_line(start, t->delimiter);
    if (shape.width != width || cell_kind_of(shape.last) != CELL_TEXT) return;
    cell_span *headings = allocate(width, sizeof *headings);
    scanned_cell c = {.next = start};
    for (size_t column = 0; column < width; column++) {
        c = scan_cell(c.next, t->delimiter);
        headings[column] = span_of(t->file.bytes, c.cell);
    }
    t->commented_header = (header_cells){headings, width, (uint32_t)line};
}
