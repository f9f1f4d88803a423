/* Tables drawn for the eye: Markdown's, and those of database shells and data frames, in ASCII or
 * in box-drawing characters. Bars separate the cells, and rules run between some of the rows.
 *
 * The table is rewritten line for line as quoted cells between tabs, and then split as any text
 * is, so messages name the file's own lines. */
#include "core/byte_buffer.h"
#include "read/table_inside.h"

static text line_text(const char *at) {
    return trimmed(text_between(at, *at ? strchr(at, '\n') : at));
}

/* ---- Bars and rules ---- */

static bool is_box_character(uint32_t c) { return is_within(c, 0x2500, 0x257F); }

static bool is_box_bar(uint32_t c) {
    return c == 0x2502 || c == 0x2503 || c == 0x2506 || c == 0x2507 || c == 0x250A || c == 0x250B ||
           c == 0x254E || c == 0x254F || c == 0x2551;
}

static bool is_box_dash(uint32_t c) {
    return c == 0x2500 || c == 0x2501 || c == 0x2504 || c == 0x2505 || c == 0x2508 || c == 0x2509 ||
           c == 0x254C || c == 0x254D || c == 0x2550;
}

typedef struct rule {
    size_t columns; /* 0 if the line is no rule */
    bool crossed;   /* it has a bar, a corner or a crossing */
    bool plain;     /* it could not be a row of dashes that stand for missing values */
    bool of_markdown;
} rule;

static rule read_rule(text line) {
    rule found = {.of_markdown = true};
    size_t run = 0;
    for (bool counted = false; line.length;) {
        uint32_t c = cs_take_character(&line);
        bool dash = c == '-' || c == '=' || is_box_dash(c);
        bool crossing = !dash && (c == '|' || c == '+' || is_box_character(c));
        if (!dash && !crossing && c != ':' && c != ' ' && c != '\t') return (rule){0};
        run = dash ? run + 1 : 0;
        found.columns += dash && !counted;
        counted = (counted || dash) && !crossing;
        found.crossed |= crossing;
        found.plain |= run == 3 || c == ':' || c == '+' || is_box_dash(c);
        found.of_markdown &= c != '+' && !is_box_character(c);
    }
    return found;
}

/* ---- The cells of a line ---- */

typedef struct boxed_row {
    text rest;
    bool box_drawn; /* then | is an ordinary character */
    bool ended;
} boxed_row;

/* As in any text file, quotes around a whole cell let it hold the delimiter. */
static void pass_quoted_cell(text *rest) {
    text inside = trimmed(*rest);
    const char *close =
        take_prefix(&inside, "\"") ? memchr(inside.bytes, '"', inside.length) : NULL;
    if (!close) return;
    text following = trimmed(text_between(close + 1, text_end(*rest)));
    if (!following.length || *following.bytes == '|') *rest = following;
}

/* The text before the next bar, or all of it. */
static text take_cell(boxed_row *row) {
    const char *begin = row->rest.bytes;
    pass_quoted_cell(&row->rest);
    while (row->rest.length) {
        const char *at = row->rest.bytes;
        uint32_t c = cs_take_character(&row->rest);
        if (c == '\\' && !row->box_drawn) take_prefix(&row->rest, "|");
        if (row->box_drawn ? !is_box_bar(c) : c != '|') continue;
        row->ended = !row->rest.length;
        return trimmed(text_between(begin, at));
    }
    row->ended = true;
    return trimmed(text_between(begin, row->rest.bytes));
}

static boxed_row open_row(text line, bool bordered) {
    boxed_row row = {.rest = line};
    for (text rest = line; rest.length && !row.box_drawn;)
        row.box_drawn = is_box_bar(cs_take_character(&rest));
    boxed_row inside = row;
    return bordered && !take_cell(&inside).length && !inside.ended ? inside : row;
}

static bool has_bar(text line) { return has_any(line, "|") || open_row(line, false).box_drawn; }

/* ---- Finding the table ---- */

typedef struct box {
    bool found;
    bool bordered; /* a bar at the start of a line has no cell before it */
    bool of_markdown;
    const char *header; /* the line that a rule marks as one, or NULL */
} box;

typedef struct cell_counts {
    size_t all, filled, numbers;
} cell_counts;

static cell_counts count_cells(text line, bool bordered) {
    cell_counts counts = {0};
    for (boxed_row row = open_row(line, bordered); !row.ended; counts.all++) {
        cell_kind kind = cell_kind_of(take_cell(&row));
        counts.filled += kind != CELL_BLANK;
        counts.numbers += kind == CELL_NUMBER;
    }
    return counts;
}

static bool starts_with_border(text rule_line) {
    uint32_t c = cs_take_character(&rule_line);
    return c == '|' || c == '+' || (is_box_character(c) && !is_box_dash(c));
}

/* A table shows as a rule with a row of as many cells just above or below it. */
static box box_of(const char *row, const char *rule_line) {
    text drawn = line_text(rule_line);
    rule r = read_rule(drawn);
    if (!r.columns || !r.crossed || !has_bar(line_text(row))) return (box){0};
    box b = {.bordered = starts_with_border(drawn), .of_markdown = r.of_markdown};
    cell_counts counts = count_cells(line_text(row), b.bordered);
    bool short_rule = row < rule_line && (!counts.numbers || (b.bordered && !has_any(drawn, " ")));
    b.found = counts.all == r.columns && (r.plain || short_rule);
    b.header = counts.filled ? row : NULL;
    return b;
}

static const char *line_after(const char *at, int count) {
    for (; *at && count; count--) at = next_line(at);
    return at;
}

static bool is_plain_rule(const char *at) {
    rule r = read_rule(line_text(at));
    return r.columns && r.plain;
}

/* In a frame, a rule under the first row marks a header unless the second row has one too. */
static box framed_box(const char *top) {
    box b = box_of(next_line(top), top);
    if (!b.found) return b;
    bool set_apart = is_plain_rule(line_after(top, 2)) && has_bar(line_text(line_after(top, 3)));
    if (!set_apart || is_plain_rule(line_after(top, 4))) b.header = NULL;
    return b;
}

static box find_box(const source *file, uint64_t skipped_lines) {
    const char *at = file->bytes;
    for (; *at && skipped_lines; skipped_lines--) at = next_line(at);
    const char *end = at + min_size(file->length - (size_t)(at - file->bytes), BOX_SEARCH_BYTES);
    const char *above = "";
    bool earlier_rows = false; /* then the rule is above totals, and not below a header */
    for (size_t line = 0; line < BOX_SEARCH_LINES && memchr(at, '\n', (size_t)(end - at)); line++) {
        box b = box_of(above, at);
        if (!b.found) b = framed_box(at);
        if (earlier_rows) b.header = NULL;
        if (b.found) return b;
        earlier_rows = earlier_rows || has_any(line_text(above), "|");
        above = at;
        at = next_line(at);
    }
    return (box){0};
}

bool is_boxed_table(const source *file, const read_options *options) {
    return options->delimiter == DELIMITER_AUTO && find_box(file, options->skip_lines).found;
}

/* ---- Rewriting it ---- */

static void take_around(text *cell, const char *mark) {
    text inner = *cell;
    if (take_prefix(&inner, mark) && take_suffix(&inner, mark) && inner.length &&
        !has_any(inner, mark)) {
        *cell = inner;
    }
}

static bool is_punctuation(char c) { return c > ' ' && c < 0x7F && !is_letter(c) && !is_digit(c); }

static void append_cell(byte_buffer *out, text cell, const box *b) {
    static const char *const emphases[] = {"**", "__", "*", "_", "`", NULL};
    for (size_t i = 0; b->of_markdown && emphases[i]; i++) take_around(&cell, emphases[i]);
    take_around(&cell, "\"");
    append_text(out, text_of("\""));
    for (const char *at = cell.bytes; at < text_end(cell); at++) {
        at += b->of_markdown && *at == '\\' && at + 1 < text_end(cell) && is_punctuation(at[1]);
        append_text(out, *at == '"' ? text_of("\"\"") : (text){at, 1});
    }
    append_text(out, text_of("\""));
}

/* Polars and DuckDB print each column's type under its name. */
static bool names_types(text line, const box *b) {
    static const char types[] =
        "str|cat|enum|bool|null|date|time|datetime|duration|decimal|i8|i16|i32|i64|i128|u8|u16|u32|"
        "u64|f32|f64|varchar|boolean|timestamp|float|double|int8|int16|int32|int64|int128|uint8|"
        "uint16|uint32|uint64";
    boxed_row row = open_row(line, b->bordered);
    if (!row.box_drawn) return false;
    while (!row.ended) {
        text cell = take_cell(&row);
        text word = {cell.bytes, min_size(cell.length, strcspn(cell.bytes, "([ \n"))};
        if (!is_one_of(word, types)) return false;
    }
    return true;
}

/* DuckDB counts the rows and columns inside its frame. */
static bool is_footer(text line, const box *b) {
    boxed_row row = open_row(line, b->bordered);
    text cell = take_cell(&row);
    if (!row.box_drawn || !row.ended || !cell.length || !is_digit(*cell.bytes)) return false;
    return take_suffix(&cell, " rows") || take_suffix(&cell, " columns");
}

typedef struct unboxer {
    const source *file;
    const read_options *options;
    box box;
    byte_buffer out;
    size_t line, rows;
    bool after_row; /* no blank line or rule has come since the last one */
} unboxer;

/* As in any text file, " # " after a number starts a remark that runs to the end of the line. */
static bool cut_remark(text *cell) {
    const char *mark = memchr(cell->bytes, '#', cell->length);
    if (!mark || mark == cell->bytes || mark[-1] != ' ' || !strchr(" \n", mark[1])) return false;
    text before = trimmed(text_between(cell->bytes, mark));
    if (cell_kind_of(before) != CELL_NUMBER) return false;
    *cell = before;
    return true;
}

static void append_row(unboxer *u, text line) {
    boxed_row row = open_row(line, u->box.bordered);
    while (!row.ended) {
        text cell = take_cell(&row);
        if (row.box_drawn && is_one_of(cell, "\xE2\x80\xA6|\xC2\xB7|\xE2\x8B\xAE")) {
            fail("%s, line %zu: %s stands for rows or columns that were not printed; print the "
                 "whole table, or save it as CSV",
                 u->file->name, u->line, quoted(cell));
        }
        row.ended |= cut_remark(&cell);
        append_cell(&u->out, cell, &u->box);
        if (!row.ended) append_text(&u->out, text_of("\t"));
    }
    u->rows++;
    u->after_row = true;
}

static bool is_drawing(const unboxer *u, const char *at) {
    text line = line_text(at);
    rule r = read_rule(line);
    if (r.columns && (r.plain || (u->box.header && at == next_line(u->box.header))))
        return r.crossed;
    return is_footer(line, &u->box) ||
           (u->rows == 1 && names_types(line, &u->box) && is_plain_rule(next_line(at)));
}

static bool is_comment_line(const unboxer *u, const char *at) {
    text line = line_text(at);
    yes_or_no comments = u->options->comments;
    return at != u->box.header && comments != NO &&
           (take_prefix(&line, "# ") || take_prefix(&line, "##") || take_prefix(&line, "//") ||
            (comments == YES && take_prefix(&line, "#")));
}

/* Whether a line with no bar is the text around a table. --skip-footer counts that below it. */
static bool is_prose(const unboxer *u, const char *at) {
    if (!u->box.header) return false;
    if (at < u->box.header) return true;
    return !u->after_row && !u->options->footer_given && cell_kind_of(line_text(at)) == CELL_TEXT;
}

static void rewrite_line(unboxer *u, const char *at) {
    text line = line_text(at);
    if (!line.length || is_drawing(u, at)) {
        u->after_row = false;
    } else if (has_bar(line)) {
        if (!is_comment_line(u, at)) append_row(u, line);
    } else if (!is_prose(u, at)) {
        append_text(&u->out, line);
    }
}

void read_boxed_table(table *t, const read_options *options) {
    unboxer u = {&t->file, options, .box = find_box(&t->file, options->skip_lines)};
    for (const char *at = t->file.bytes; *at; at = next_line(at)) {
        if (++u.line > options->skip_lines) rewrite_line(&u, at);
        append_text(&u.out, text_of("\n"));
    }
    t->header_known = u.box.header && options->header != NO;
    replace_bytes(&t->file, u.out.bytes, u.out.length);
    read_options tabbed = *options;
    tabbed.delimiter = DELIMITER_TAB;
    split_rows(t, &tabbed);
    find_table_edges(t, &tabbed);
}
