/* Rows such as Subtotal and Mean, which sum up other rows and are not options themselves.
 *
 * A name alone proves little, since Total sells fuel and Max is a person. It is certain when the
 * row's number is what its name says of the rows above, or when it leaves other names blank. */
#include <math.h>

#include "core/memory.h"
#include "read/column_patterns.h"
#include "read/headings.h"
#include "read/numeral.h"
#include "read/summary_names.h"
#include "read/table_inside.h"

enum {
    /* The first columns, in which names are looked for and numbers are checked. More would find
       names further right, at the price of reading them in every row. */
    NAME_COLUMNS = 4,
    CHECKED_COLUMNS = 8,
    /* A name such as Max is checked against no more rows. With more, a file that has the name on
       many lines would be read again for each. */
    MOST_EXTREME_ROWS = 100,
    /* Fewer rows, or numbers of fewer units, add up to the next by chance, as 1 and 2 do to 3. */
    LEAST_UNNAMED_ROWS = 3,
    LEAST_UNNAMED_TOTAL = 30,
    LISTED_LINES = 5
};

typedef enum certainty { NO_SUMMARY, POSSIBLE, CERTAIN } certainty;

/* ---- Arithmetic ---- */

typedef struct shown_number {
    double value, last_place;
} shown_number;

static bool read_shown(const table *t, size_t row, size_t column, shown_number *shown) {
    text cell = table_cell(t, row, column);
    bool comma_first = t->delimiter == DELIMITER_SEMICOLON;
    numeral n;
    if (!scan_numeral(cell, comma_first ? DECIMAL_COMMA : DECIMAL_POINT, &n) &&
        !scan_numeral(cell, comma_first ? DECIMAL_POINT : DECIMAL_COMMA, &n)) {
        return false;
    }
    int scale = numeral_scale(&n);
    shown->last_place = scale > MAX_SCALE ? 0 : 1 / (double)powers_of_ten[scale];
    return numeral_real(&n, &shown->value);
}

typedef struct row_range {
    size_t begin, end;
} row_range;

typedef struct column_figures {
    double count, total, least, greatest;
} column_figures;

static column_figures figures_of(const table *t, row_range rows, size_t column) {
    column_figures f = {0, 0, INFINITY, -INFINITY};
    for (size_t row = rows.begin; row < rows.end; row++) {
        shown_number n;
        if (!read_shown(t, row, column, &n)) continue;
        f = (column_figures){f.count + 1, f.total + n.value, n.value < f.least ? n.value : f.least,
                             n.value > f.greatest ? n.value : f.greatest};
    }
    return f;
}

static bool shows(shown_number n, double value) {
    return fabs(n.value - value) <= n.last_place / 2 + fabs(value) * 1e-9;
}

static bool has_promised_number(text name, shown_number n, column_figures f) {
    if (f.count < 2) return false;
    if (is_one_of(name, "min|minimum")) return shows(n, f.least);
    if (is_one_of(name, "max|maximum")) return shows(n, f.greatest);
    if (is_one_of(name, "count")) return shows(n, f.count);
    bool mean = shows(n, f.total / f.count);
    if (is_one_of(name, STATISTIC_NAMES)) return mean;
    return shows(n, f.total) || (mean && is_one_of(name, "all|overall"));
}

static bool sums_up(const table *t, size_t row, text name, row_range rows) {
    for (size_t column = 0; column < min_size(t->column_count, CHECKED_COLUMNS); column++) {
        shown_number n;
        if (read_shown(t, row, column, &n) &&
            has_promised_number(name, n, figures_of(t, rows, column)))
            return true;
    }
    return false;
}

/* ---- Names ---- */

typedef struct summary_search {
    const table *t;
    size_t columns[NAME_COLUMNS], column_count; /* those that may hold names */
    size_t leading_names; /* how many of them come before the first column of numbers */
    uint32_t *rows;       /* the summaries found */
    size_t count, capacity;
    certainty surest;
    size_t surest_row;
    text surest_name;
} summary_search;

static void choose_name_columns(summary_search *s) {
    bool numbers_seen = false;
    for (size_t column = 0; column < min_size(s->t->column_count, NAME_COLUMNS); column++) {
        if (column > 0 && is_numeric_column(s->t, column)) {
            numbers_seen = true;
            continue;
        }
        s->columns[s->column_count++] = column;
        s->leading_names += !numbers_seen;
    }
}

static size_t blank_names(const summary_search *s, size_t row) {
    size_t count = 0;
    for (size_t i = 0; i < s->leading_names; i++)
        count += !table_cell(s->t, row, s->columns[i]).length;
    return count;
}

static bool has_a_number(const table *t, size_t row) {
    for (size_t column = 0; column < min_size(t->column_count, PATTERN_COLUMNS); column++) {
        if (table_kind(t, row, column) == CELL_NUMBER) return true;
    }
    return false;
}

static bool is_first_filled(const table *t, size_t row, text cell) {
    size_t column = 0;
    while (!table_cell(t, row, column).length) column++;
    return table_cell(t, row, column).bytes == cell.bytes;
}

/* The rows since the last summary, or for a first row all the others. */
static row_range summed_rows(const summary_search *s, size_t row, bool extreme) {
    if (row == 0) return (row_range){1, s->t->row_count};
    size_t begin = s->count ? s->rows[s->count - 1] + 1 : 0;
    return (row_range){extreme && row - begin > MOST_EXTREME_ROWS ? row : begin, row};
}

/* As "Frame total" and "Total cost" are, and "Total Corn Flakes" is not. */
static bool is_short_name(text name) {
    const char *space = memchr(name.bytes, ' ', name.length);
    return !space || !has_any(text_between(space + 1, text_end(name)), " ");
}

static certainty judge_name(const summary_search *s, size_t row, text name) {
    const table *t = s->t;
    bool extreme = is_one_of(name, EXTREME_NAMES);
    if (!extreme && !is_one_of(name, PLAIN_TOTAL_NAMES "|" STATISTIC_NAMES "|" TOTAL_WORDS) &&
        !heading_has_word(name, "total|subtotal")) {
        return NO_SUMMARY;
    }
    if (!has_a_number(t, row)) return NO_SUMMARY;
    bool adds_up = sums_up(t, row, name, summed_rows(s, row, extreme));
    bool follows_summary = s->count && s->rows[s->count - 1] + 1 == row;
    if (extreme) return adds_up || follows_summary ? POSSIBLE : NO_SUMMARY;
    bool is_last = row + 1 == t->row_count;
    if (adds_up || is_one_of(name, PLAIN_TOTAL_NAMES) ||
        blank_names(s, row) > blank_names(s, row ? row - 1 : 1) ||
        (is_last && is_one_of(name, TOTAL_WORDS) && is_first_filled(t, row, name))) {
        return CERTAIN;
    }
    return is_last || is_short_name(name) ? POSSIBLE : NO_SUMMARY;
}

static bool note_if_summary(summary_search *s, size_t row, text name) {
    take_suffix(&name, ":");
    certainty found = judge_name(s, row, name);
    if (found == NO_SUMMARY) return false;
    s->rows = reserve(s->rows, &s->capacity, s->count + 1, sizeof *s->rows);
    s->rows[s->count++] = (uint32_t)row;
    if (found > s->surest) {
        s->surest = found;
        s->surest_row = row;
        s->surest_name = name;
    }
    return true;
}

static void find_named_summaries(summary_search *s) {
    const table *t = s->t;
    const summary_filter *filter = make_summary_filter();
    for (size_t row = 0; row < t->row_count; row++) {
        if (t->last_summary_line && t->rows[row].line > t->last_summary_line) break;
        for (size_t i = 0; i < s->column_count; i++) {
            text name = text_table_cell(t, row, s->columns[i]);
            if (may_name_summary(filter, name) && note_if_summary(s, row, name)) break;
        }
    }
}

/* A last row with no name, in which each number is the total of those above it. */
static bool ends_in_unnamed_total(const table *t) {
    size_t last = t->row_count - 1;
    if (last > PATTERN_ROWS) return false;
    size_t totals = 0;
    bool name_left_blank = false;
    for (size_t column = 0; column < min_size(t->column_count, CHECKED_COLUMNS); column++) {
        shown_number n;
        if (!table_cell(t, last, column).length) {
            name_left_blank |= table_kind(t, 0, column) == CELL_TEXT;
            continue;
        }
        if (!read_shown(t, last, column, &n)) return false;
        column_figures f = figures_of(t, (row_range){0, last}, column);
        if (!shows(n, f.total)) return false;
        bool by_chance = f.count < LEAST_UNNAMED_ROWS || f.least <= 0 ||
                         n.value < LEAST_UNNAMED_TOTAL * n.last_place;
        totals += n.value > f.greatest && (name_left_blank || !by_chance);
    }
    return totals > 0;
}

/* ---- What is done about them ---- */

static const char *other_lines(const summary_search *s) {
    const char *list = "";
    size_t listed = 0;
    for (size_t i = 0; i < s->count && listed < LISTED_LINES; i++) {
        if (s->rows[i] == s->surest_row) continue;
        list = formatted("%s%s%u", list, listed++ ? ", " : "", s->t->rows[s->rows[i]].line);
    }
    if (!listed) return "";
    return formatted(listed == 1 ? ", as does %s %s%s" : ", as do %ss %s%s", line_word(s->t), list,
                     listed + 1 < s->count ? "..." : "");
}

static const char *summary_advice(const summary_search *s) {
    const table *t = s->t;
    const char *them = s->count == 1 ? "it" : "them";
    if (t->side_file) return formatted("remove %s", them);
    if (s->rows[0] + s->count < t->row_count || t->rows_below)
        return formatted(
            "add --summary-rows skip to leave %s out, or --summary-rows keep to keep %s", them,
            them);
    return formatted("add --skip-footer %zu to leave %s out, or --skip-footer 0 to keep %s",
                     s->count, them, them);
}

static void remove_rows(table *t, const uint32_t *rows, size_t count) {
    size_t kept = rows[0];
    uint32_t cell_count = t->rows[kept].first_cell;
    for (size_t row = kept, removed = 0; row < t->row_count; row++) {
        if (removed < count && rows[removed] == row) {
            removed++;
            continue;
        }
        size_t width = row_width(t, row);
        memmove(t->cells + cell_count, t->cells + t->rows[row].first_cell,
                width * sizeof *t->cells);
        t->rows[kept++] = (row_span){cell_count, t->rows[row].line};
        cell_count += (uint32_t)width;
    }
    t->rows[kept].first_cell = cell_count;
    t->row_count = kept;
}

static void find_summaries(summary_search *s) {
    const table *t = s->t;
    bool none_named = t->last_summary_line && t->last_summary_line < t->rows[0].line;
    if (t->column_count > 1 && !none_named) {
        choose_name_columns(s);
        find_named_summaries(s);
    }
    if (s->count || !ends_in_unnamed_total(t)) return;
    s->rows = allocate(1, sizeof *s->rows);
    s->surest_row = s->rows[s->count++] = (uint32_t)t->row_count - 1;
    s->surest = POSSIBLE;
}

bool settle_summary_rows(table *t, const read_options *options) {
    bool footer_kept = options->footer_given && options->skip_footer == 0;
    summary_choice choice = options->summary_rows;
    if (choice == SUMMARY_KEEP || (footer_kept && choice == SUMMARY_AUTO) || t->row_count < 2)
        return false;
    summary_search s = {.t = t};
    find_summaries(&s);
    if (!s.count) return false;
    if (choice == SUMMARY_SKIP) {
        remove_rows(t, s.rows, s.count);
        return true;
    }
    const char *told =
        formatted("%s looks like a summary of other rows%s",
                  s.surest_name.length ? quoted(s.surest_name) : "the last row", other_lines(&s));
    if (s.surest == CERTAIN)
        fail_at(t, s.surest_row, NO_COLUMN, "%s; %s", told, summary_advice(&s));
    notice("%s: %s, but is read as data; %s", cell_place(t, s.surest_row, NO_COLUMN), told,
           summary_advice(&s));
    return false;
}
