/* One pass over the text that notes where each cell lies. Only doubled quotes are rewritten. */
#include "core/progress.h"
#include "read/summary_names.h"
#include "read/table_inside.h"

/* ---- Comments ---- */

/* Telling comments from rows. A line that starts with # or // is a comment, but so do names such as
 * "#4 nut" start. A line's shape, that is which of its cells are numbers, shows whether it would
 * fit among the rows around it. */

typedef struct line_shape {
    size_t width;            /* up to the last cell that isn't blank */
    uint64_t numbers, texts; /* a bit for each of the first cells */
    text first, last;
} line_shape;

/* Start with the first two set, and the rest zero. */
typedef struct comment_finder {
    table *t;
    const read_options *options;
    const char *next_row; /* the first line below the comments last seen, and its shape */
    line_shape below;
    bool kept_noticed, dropped_noticed;
} comment_finder;

/* A line being split: its text, its number, and how many cells the rows above it have. */
typedef struct current_line {
    const char *start;
    size_t number, cells_above;
} current_line;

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
    if (shape.first.length < 2) return splits_at_spaces(t->delimiter); /* a column headed # */
    if (cell_kind_of(shape.last) == CELL_NUMBER) {
        fail("%s: %s could start a comment or a row; add --comments yes or --comments no",
             line_place(t, line.number), quoted(shape.first));
    }
    return !is_digit(shape.first.bytes[1]) || !keeps_numbered_line(finder, line, shape);
}

/* Fails, or gives a notice, where the line could be either. */
static bool is_comment(comment_finder *finder, current_line line) {
    const char *at = after_spaces(line.start);
    if (!has_marker(at) || finder->options->comments == NO) return false;
    if (finder->options->comments == YES) return true;
    if (*at == '#' && !strchr(" #\n", at[1]) && !is_bare_comment(finder, line)) return false;
    notice_dropped_row(finder, line);
    return true;
}

/* numpy.savetxt writes its header as a comment. One of `width` words is kept as a possible header.
 */
static void note_commented_header(table *t, const char *comment, size_t line, size_t width) {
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

/* ---- Rows ---- */

typedef struct splitter {
    table *t;
    const read_options *options;
    const char *at;
    size_t line;
    size_t cell_count, cell_capacity, row_capacity;
    const summary_filter *summaries;
    bool blank_noticed;
} splitter;

static _Noreturn void fail_line(const splitter *s, const char *cause) {
    fail("%s, line %zu: %s", s->t->file.name, s->line, cause);
}

static void skip_line(splitter *s) {
    s->at = next_line(s->at);
    s->line++;
}

/* Excel's way to name the delimiter is a first line such as "sep=;". */
static delimiter take_declared_delimiter(splitter *s) {
    if (!cs_same_letters((text){s->at, 4}, text_of("sep="))) return DELIMITER_AUTO;
    for (delimiter each = DELIMITER_TAB; each <= DELIMITER_SPACE; each++) {
        if (s->at[4] != delimiter_symbol(each)) continue;
        skip_line(s);
        return each;
    }
    return DELIMITER_AUTO;
}

static void choose_delimiter(splitter *s) {
    table *t = s->t;
    while (*s->at && s->line <= s->options->skip_lines) skip_line(s);
    delimiter declared = take_declared_delimiter(s);
    t->delimiter = s->options->delimiter ? s->options->delimiter : declared;
    t->delimiter_guessed = t->delimiter == DELIMITER_AUTO;
    if (t->delimiter_guessed)
        t->delimiter = guess_delimiter(t->file.name, s->at, s->line, s->options);
}

/* A line that only draws: the rule under a header, or Markdown's fence. */
static bool is_decoration(const char *at) {
    if (*at == '`') return at[1] == '`' && at[2] == '`';
    if (is_digit(at[0]) || is_digit(at[1])) return false;
    size_t length = strspn(at, "-=+|: \t");
    if (at[length] != '\n') return false;
    for (size_t i = 0; i + 3 <= length; i++) {
        if (memcmp(at + i, "---", 3) == 0 || memcmp(at + i, "===", 3) == 0) return true;
    }
    return false;
}

/* In a single column, "" is how pandas writes a missing value and others a blank row. */
static void notice_quoted_blank(splitter *s) {
    const table *t = s->t;
    if (s->blank_noticed || s->cell_count != t->row_count || !t->row_count) return;
    if (cell_kind_of(span_text(t, t->cells[s->cell_count - 1])) != CELL_NUMBER) return;
    s->blank_noticed = true;
    if (s->options->positions_matter)
        fail_line(s, "the value is missing; write -inf for an impossible position");
    if (!s->options->drop_missing)
        notice("%s, line %zu: an empty cell is skipped; --drop-missing confirms that", t->file.name,
               s->line);
}

static text without_doubled_quotes(splitter *s, text cell) {
    char *begin = s->t->file.bytes + (cell.bytes - s->t->file.bytes);
    char *out = begin;
    for (const char *at = begin; at < text_end(cell); at += *at == '"' ? 2 : 1) *out++ = *at;
    return text_between(begin, out);
}

static void add_cell(splitter *s, text cell) {
    table *t = s->t;
    if (cell.length > MAX_CELL_BYTES) fail_line(s, "a cell is over the limit of 1 MB");
    if (s->cell_count == s->cell_capacity)
        t->cells = reserve(t->cells, &s->cell_capacity, s->cell_count + 1, sizeof *t->cells);
    t->cells[s->cell_count++] = span_of(t->file.bytes, cell);
}

/* Notes where the next row starts, which is also where the last one ends. */
static void open_row(splitter *s) {
    table *t = s->t;
    if (s->cell_count > UINT32_MAX || s->line > UINT32_MAX)
        fail_line(s, "the file is over the limit of 2^32 - 1 lines or cells");
    if (t->row_count == s->row_capacity)
        t->rows = reserve(t->rows, &s->row_capacity, t->row_count + 1, sizeof *t->rows);
    t->rows[t->row_count] = (row_span){(uint32_t)s->cell_count, (uint32_t)s->line};
}

/* A spreadsheet quotes a comment that holds the delimiter. */
static bool is_quoted_comment(const splitter *s, text only_cell) {
    return s->options->comments != NO && take_prefix(&only_cell, "# ");
}

static void split_row(splitter *s) {
    open_row(s);
    size_t first = s->cell_count;
    size_t end = first;
    for (bool last = false; !last;) {
        scanned_cell c = scan_cell(s->at, s->t->delimiter);
        if (c.unclosed) fail_line(s, "a quote opens here and is not closed at the end of a cell");
        if (c.quoted) {
            for (const char *at = s->at; at < c.next - 1; at++) s->line += *at == '\n';
            c.cell = without_doubled_quotes(s, c.cell);
        }
        add_cell(s, c.cell);
        if (may_name_summary(s->summaries, c.cell)) s->t->last_summary_line = s->line;
        if (c.cell.length && !(c.quoted && end == first && is_quoted_comment(s, c.cell)))
            end = s->cell_count;
        s->at = c.next;
        last = c.last;
    }
    s->cell_count = end;
    s->t->row_count += end > first;
    s->line++;
}

/* What the loop over simple rows needs, as copies that the compiler need not reload after a store.
 */
typedef struct simple_splitter {
    const char *start, *at;
    char symbol;
    cell_span *cells;
    size_t count, capacity;
    const summary_filter *summaries;
    size_t line, last_summary_line;
} simple_splitter;

/* False at the limit of cells, which split_row reports. */
static inline bool make_room_for_cell(simple_splitter *s, splitter *owner, size_t count) {
    if (count < s->capacity) return true;
    if (count >= UINT32_MAX) return false;
    s->cells = owner->t->cells =
        reserve(s->cells, &owner->cell_capacity, count + 1, sizeof *s->cells);
    s->capacity = min_size(owner->cell_capacity, UINT32_MAX);
    return true;
}

/* False, with nothing taken, unless the line is all simple cells. */
static inline bool split_simple_row(simple_splitter *s, splitter *owner) {
    const char *at = s->at;
    if (!is_digit(at[*at == '-']) && !is_letter(*at) && *at != '"') return false;
    size_t count = s->count;
    for (const char *end = at; *end != '\n'; at = end + 1) {
        bool quoted = *at == '"';
        end = quoted ? simple_quoted_end(at, s->symbol) : simple_cell_end(at, s->symbol);
        if (!end || end - at > MAX_CELL_BYTES || !make_room_for_cell(s, owner, count)) return false;
        if (*at <= '9' && !quoted) {
            s->cells[count++] = span_of(s->start, text_between(at, end));
            continue;
        }
        text cell = text_between(at + quoted, end - quoted);
        s->cells[count++] = span_of(s->start, cell);
        if (may_name_summary(s->summaries, cell)) s->last_summary_line = s->line;
    }
    s->count = count;
    s->at = at;
    return true;
}

/* Takes rows of simple cells, as programs write them, up to the next line that is anything else or
 * the next multiple of LINES_PER_UPDATE. */
static void split_simple_rows(splitter *s) {
    table *t = s->t;
    simple_splitter simple = {.start = t->file.bytes,
                              .at = s->at,
                              .symbol = delimiter_symbol(t->delimiter),
                              .cells = t->cells,
                              .count = s->cell_count,
                              .capacity = min_size(s->cell_capacity, UINT32_MAX),
                              .summaries = s->summaries,
                              .line = s->line,
                              .last_summary_line = t->last_summary_line};
    size_t rows = t->row_count;
    for (; simple.line % LINES_PER_UPDATE; simple.line++) {
        row_span span = {(uint32_t)simple.count, (uint32_t)simple.line};
        if (!split_simple_row(&simple, s)) break;
        if (rows == s->row_capacity)
            t->rows = reserve(t->rows, &s->row_capacity, rows + 1, sizeof *t->rows);
        t->rows[rows++] = span;
    }
    t->row_count = rows;
    t->last_summary_line = simple.last_summary_line;
    s->line = simple.line;
    s->cell_count = simple.count;
    s->at = simple.at;
}

void split_rows(table *t, const read_options *options) {
    splitter s = {.t = t,
                  .options = options,
                  .at = t->file.bytes,
                  .line = 1,
                  .summaries = make_summary_filter()};
    comment_finder finder = {.t = t, .options = options};
    current_line comment = {0}; /* the line just passed, if it was one */
    t->last_summary_line = 1;
    choose_delimiter(&s);
    while (*s.at) {
        if (s.line % LINES_PER_UPDATE == 0)
            report_progress(NULL, (uint64_t)(s.at - t->file.bytes), t->file.length);
        if (s.at[0] == '"' && s.at[1] == '"' && s.at[2] == '\n') notice_quoted_blank(&s);
        current_line line = {s.at, s.line, s.cell_count};
        if (is_comment(&finder, line) || is_decoration(s.at)) {
            comment = line;
            skip_line(&s);
            continue;
        }
        split_row(&s);
        if (comment.start && !line.cells_above && t->row_count)
            note_commented_header(t, comment.start, comment.number, s.cell_count);
        comment.start = NULL;
        split_simple_rows(&s);
    }
    open_row(&s);
}
