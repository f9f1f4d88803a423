/* Rows such as Subtotal and Mean, which sum up other rows and are not options themselves.
 *
 * A name alone proves little, since Total sells fuel and Max is a person. It is certain when the
 * row's number is what its name says of the rows above, or when it leaves other names blank. */
#include <math.h>

#include "core/name_index.h"
#include "read/column_patterns.h"
#include "read/headings.h"
#include "read/summary_names.h"
#include "read/table_inside.h"

typedef enum certainty { NO_SUMMARY, POSSIBLE, CERTAIN } certainty;

/* ---- The filter of summary_names.h ---- */

static uint64_t key_of(const char *bytes, size_t length) {
    return first_bytes(word_at(bytes) | EACH_BYTE * 0x20, length);
}

const summary_filter *make_summary_filter(void) {
    static const char names[] =
        TOTAL_WORDS "|" PLAIN_TOTAL_NAMES "|" STATISTIC_NAMES "|" EXTREME_NAMES "|" PHRASE_ENDS "|";
    summary_filter *filter = allocate(1, sizeof *filter);
    filter->keys = allocate(sizeof names, sizeof *filter->keys);
    for (const char *name = names; *name; name = strchr(name, '|') + 1) {
        char spelled[2 * sizeof(uint64_t)] = "";
        size_t length = min_size(strcspn(name, "|"), sizeof(uint64_t));
        *copy_text(spelled, (text){name, length}) = ':';
        for (size_t colon = 0; colon < 2; colon++) {
            filter->keys[filter->key_count++] = key_of(spelled, length + colon);
            filter->known_ends[hash_of_end(spelled, min_size(length + colon, NAME_END_BYTES))] =
                true;
        }
    }
    return filter;
}

bool has_summary_key(const summary_filter *filter, text name) {
    size_t length = min_size(name.length, NAME_END_BYTES);
    uint64_t whole = key_of(name.bytes, name.length);
    uint64_t start = key_of(name.bytes, length);
    uint64_t end = key_of(text_end(name) - length, length);
    for (const uint64_t *key = filter->keys; key < filter->keys + filter->key_count; key++) {
        if (*key == whole || *key == start || *key == end) return true;
    }
    return false;
}

/* ---- Numbers, compared to the digits shown ---- */

typedef struct row_range {
    size_t begin, end;
} row_range;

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
    shown->last_place = scale > MAX_SCALE ? 0 : 1 / (double)cs_powers_of_ten[scale];
    return numeral_real(&n, &shown->value);
}

typedef struct column_figures {
    double count, total, squares, min, max;
} column_figures;

static column_figures figures_of(const table *t, row_range rows, size_t column) {
    column_figures f = {.min = INFINITY, .max = -INFINITY};
    for (size_t row = rows.begin; row < rows.end; row++) {
        shown_number n;
        if (!read_shown(t, row, column, &n)) continue;
        f.count++;
        f.total += n.value;
        f.squares += n.value * n.value;
        if (n.value < f.min) f.min = n.value;
        if (n.value > f.max) f.max = n.value;
    }
    return f;
}

static bool shows(shown_number n, double value) {
    return fabs(n.value - value) <= n.last_place / 2 + fabs(value) * 1e-9;
}

static bool has_promised_number(text name, shown_number n, column_figures f) {
    if (f.count < 2) return false;
    /* Where every row has 12 volts, a product named Mean Well has their mean. */
    bool like_all_others = f.min == f.max && n.value == f.min;
    if (like_all_others && !is_one_of(name, TOTAL_WORDS "|" STATISTIC_NAMES "|" EXTREME_NAMES))
        return false;
    if (is_one_of(name, "min|minimum")) return shows(n, f.min);
    if (is_one_of(name, "max|maximum")) return shows(n, f.max);
    if (is_one_of(name, "count")) return shows(n, f.count);
    bool mean = shows(n, f.total / f.count);
    if (heading_has_word(name, "sd|std|stdev|stddev"))
        return shows(n, sqrt((f.squares - f.total * f.total / f.count) / (f.count - 1)));
    if (heading_has_word(name, "mean|average|avg|median|mittelwert|moyenne")) return mean;
    return shows(n, f.total) || (mean && is_one_of(name, "all|overall"));
}

/* Whether any number in the row is what its name, such as Mean, promises of those rows. */
static bool sums_up(const table *t, size_t row, text name, row_range rows) {
    for (size_t column = 0; column < min_size(t->column_count, SUMMED_COLUMNS); column++) {
        shown_number n;
        if (read_shown(t, row, column, &n) &&
            has_promised_number(name, n, figures_of(t, rows, column)))
            return true;
    }
    return false;
}

/* Whether the last row has no name, and each number in it is the total of those above. */
static bool ends_in_unnamed_total(const table *t) {
    size_t last = t->row_count - 1;
    if (last > PATTERN_ROWS) return false;
    size_t totals = 0;
    bool name_left_blank = false;
    for (size_t column = 0; column < min_size(t->column_count, SUMMED_COLUMNS); column++) {
        shown_number n;
        if (!table_cell(t, last, column).length) {
            name_left_blank |= table_kind(t, 0, column) == CELL_TEXT;
            continue;
        }
        if (!read_shown(t, last, column, &n)) return false;
        column_figures f = figures_of(t, (row_range){0, last}, column);
        if (!shows(n, f.total)) return false;
        bool by_chance =
            f.count < MIN_UNNAMED_ROWS || f.min <= 0 || n.value < MIN_UNNAMED_TOTAL * n.last_place;
        totals += n.value > f.max && (name_left_blank || !by_chance);
    }
    return totals > 0;
}

/* ---- Names ---- */

typedef enum name_kind {
    OTHER_NAME,
    EXTREME,          /* Max or All, which are often ordinary names */
    STATISTIC,        /* Mean */
    STATISTIC_PHRASE, /* Class average */
    TOTAL_PHRASE,     /* Frame total */
    TOTAL,
    PLAIN_TOTAL /* Subtotal, which can be nothing else */
} name_kind;

static name_kind kind_of_name(text name) {
    if (is_one_of(name, EXTREME_NAMES)) return EXTREME;
    if (is_one_of(name, STATISTIC_NAMES)) return STATISTIC;
    if (is_one_of(name, PLAIN_TOTAL_NAMES)) return PLAIN_TOTAL;
    if (is_one_of(name, TOTAL_WORDS)) return TOTAL;
    if (heading_has_word(name, "total|subtotal")) return TOTAL_PHRASE;
    return heading_has_word(name, "mean|average|median|sum") ? STATISTIC_PHRASE : OTHER_NAME;
}

/* After a first word such as Total or Mean, these say what is summed up. */
#define QUALIFIERS                                                                                 \
    "of|for|per|all|incl|including|inc|excl|excluding|ex|with|without|before|after|net|gross|due|" \
    "paid|payable|to|overall|sum|total|result|general|ht|ttc|order|invoice|bill|payment|spend|"    \
    "spent|sales|revenue|income|expenses"

/* Whether it only starts as a summary's name does, like the maker Mean Well. "Class average",
 * "Total cost", "Mean (n=3)" and "Total" before a heading do more. */
static bool only_starts_like_summary(const table *t, text name) {
    text first = take_word(&name);
    text rest = trimmed(name);
    text second = take_word(&name);
    if (!second.length || *rest.bytes == '(' || is_one_of(first, "subtotal")) return false;
    if (is_one_of(second, QUALIFIERS) || names_prices(rest)) return false;
    for (size_t column = 0; column < inspected_columns(t); column++) {
        if (cs_same_letters(table_heading(t, column), rest)) return false;
    }
    text last = second;
    for (text word = second; word.length; word = take_word(&name)) last = word;
    return !is_one_of(last, "total|subtotal|mean|average|median|sum");
}

/* How often a name such as Average or Max has come up, and how often its number bore it out. */
typedef struct name_record {
    size_t uses, proofs;
    bool is_ordinary; /* it names a kind of thing, as Average does beside Good and Poor */
} name_record;

typedef struct summary_search {
    const table *t;
    size_t columns[NAME_COLUMNS], column_count; /* those that may hold names */
    size_t leading_names; /* how many of them come before the first column of numbers */
    uint32_t *rows;       /* the summaries found */
    size_t count, capacity;
    certainty surest;
    size_t surest_row;
    text surest_name;
    size_t rows_summed;
    name_index statistics;
    name_record *records; /* for each of those names */
    size_t record_capacity;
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
    for (size_t column = 0; column < inspected_columns(t); column++) {
        if (table_kind(t, row, column) == CELL_NUMBER) return true;
    }
    return false;
}

/* The rows since the last summary, or for a first row all the others. */
static row_range summed_rows(summary_search *s, size_t row) {
    if (row == 0) return (row_range){1, s->t->row_count};
    size_t begin = s->count ? s->rows[s->count - 1] + 1 : 0;
    if (s->rows_summed > MAX_SUMMING_PASSES * s->t->row_count + PATTERN_ROWS) begin = row;
    s->rows_summed += row - begin;
    return (row_range){begin, row};
}

/* As "Frame total" and "Total cost" are, and "Total Corn Flakes" is not. */
static bool is_short_name(text name) {
    const char *space = memchr(name.bytes, ' ', name.length);
    return !space || !has_any(text_between(space + 1, text_end(name)), " ");
}

static name_record *record_of(summary_search *s, text name) {
    size_t known = s->statistics.count;
    size_t i = index_name(&s->statistics, name);
    s->records = reserve(s->records, &s->record_capacity, i + 1, sizeof *s->records);
    if (i == known) s->records[i] = (name_record){0};
    return &s->records[i];
}

static certainty judge_unproved(const summary_search *s, size_t row, text name, name_kind kind) {
    bool is_last = row + 1 == s->t->row_count;
    bool follows_summary = s->count && s->rows[s->count - 1] + 1 == row;
    if (kind == PLAIN_TOTAL ||
        (kind == TOTAL && is_last && contents_of_row(s->t, row).first.bytes == name.bytes))
        return CERTAIN;
    if (follows_summary) return POSSIBLE;
    if (kind == EXTREME) return NO_SUMMARY;
    return is_last || (kind != STATISTIC_PHRASE && is_short_name(name)) ? POSSIBLE : NO_SUMMARY;
}

static certainty judge_name(summary_search *s, size_t row, text name) {
    name_kind kind = kind_of_name(name);
    if (kind == OTHER_NAME) return NO_SUMMARY;
    name_record *record = kind <= STATISTIC_PHRASE ? record_of(s, name) : &(name_record){0};
    if (record->is_ordinary || !has_a_number(s->t, row)) return NO_SUMMARY;
    bool adds_up = sums_up(s->t, row, name, summed_rows(s, row));
    if ((kind == STATISTIC_PHRASE || kind == TOTAL_PHRASE) &&
        only_starts_like_summary(s->t, name)) {
        /* Only its number is evidence, and a mean often matches by chance. */
        return !adds_up ? NO_SUMMARY : kind == TOTAL_PHRASE ? CERTAIN : POSSIBLE;
    }
    bool stands_out = kind != EXTREME && blank_names(s, row) > blank_names(s, row ? row - 1 : 1);
    record->uses++;
    record->proofs += adds_up || stands_out;
    /* Amid the data, SD is South Dakota, whose small numbers often agree by chance. */
    if (row + 1 < s->t->row_count && is_one_of(name, "sd")) adds_up = false;
    if (!adds_up && !stands_out) return judge_unproved(s, row, name, kind);
    return kind == EXTREME ? POSSIBLE : CERTAIN;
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
    s->count = s->rows_summed = 0;
    s->surest = NO_SUMMARY;
    for (size_t row = 0; row < t->row_count; row++) {
        if (t->last_summary_line && t->rows[row].line > t->last_summary_line) break;
        for (size_t i = 0; i < s->column_count; i++) {
            text name = text_table_cell(t, row, s->columns[i]);
            if (may_name_summary(filter, name) && note_if_summary(s, row, name)) break;
        }
    }
}

/* A name that is often used and seldom borne out has been right only by chance. */
static bool mark_ordinary_names(summary_search *s) {
    bool found = false;
    for (name_record *r = s->records; r && r < s->records + s->statistics.count; r++)
        found |= r->is_ordinary = r->uses >= MIN_ORDINARY_USES && 2 * r->proofs < r->uses;
    return found;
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
        size_t width = stored_count(t, row);
        if (t->places) {
            memmove(t->places + cell_count, t->places + t->rows[row].first_cell,
                    width * sizeof *t->places);
        }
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
    if (mark_ordinary_names(s)) find_named_summaries(s);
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
    const char *message =
        formatted("%s looks like a summary of other rows%s",
                  s.surest_name.length ? quoted(s.surest_name) : "the last row", other_lines(&s));
    if (s.surest == CERTAIN)
        fail_at(t, s.surest_row, NO_COLUMN, "%s; %s", message, summary_advice(&s));
    notice("%s: %s, but is read as data; %s", cell_place(t, s.surest_row, NO_COLUMN), message,
           summary_advice(&s));
    return false;
}
