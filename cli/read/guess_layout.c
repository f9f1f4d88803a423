/* The layout follows from which columns hold text, whether there is a header, and whether the
 * names in the first column of text repeat. Headings help only where they leave no doubt. */
#include "read/guess_layout.h"

#include "core/memory.h"
#include "core/name_index.h"
#include "read/table_inside.h"

#define GROUP_WORDS "group|array|part|component|category|slot|stage|variable"
#define LABEL_WORDS "label|option|choice|supplier|vendor|alternative"
#define VALUE_WORDS "value|price|cost|score|probability"
#define INDEX_WORDS "|#|id|index|no|no.|nr|nr.|row|unnamed: 0"

/* The columns that have no role yet. */
typedef struct unassigned_columns {
    size_t text_count, number_count;
    size_t texts[2], numbers[2]; /* the first two of each, or NO_COLUMN */
} unassigned_columns;

static bool is_assigned(const column_roles *p, size_t column) {
    return column == p->group || column == p->label || column == p->value || column == p->weight;
}

static bool is_index(const table *t, size_t column) {
    return t->has_header && column == 0 && is_one_of(table_heading(t, 0), INDEX_WORDS);
}

static unassigned_columns find_unassigned(const table *t, const column_roles *p) {
    unassigned_columns s = {0, 0, {NO_COLUMN, NO_COLUMN}, {NO_COLUMN, NO_COLUMN}};
    for (size_t column = 0; column < t->column_count; column++) {
        if (is_assigned(p, column)) continue;
        if (!is_numeric_column(t, column)) {
            if (s.text_count++ < 2) s.texts[s.text_count - 1] = column;
        } else if (!is_index(t, column) && s.number_count++ < 2) {
            s.numbers[s.number_count - 1] = column;
        }
    }
    return s;
}

static size_t unassigned_column(const table *t, const column_roles *p, const char *words) {
    size_t column = find_column(t, words);
    return column == NO_COLUMN || is_assigned(p, column) ? NO_COLUMN : column;
}

/* A blank counts as a repeat: it is how a merged cell is saved. */
static bool has_repeats(const table *t, size_t column) {
    name_index names = {.loose = true};
    bool repeats = false;
    for (size_t row = 0; row < t->row_count && !repeats; row++) {
        text name = table_cell(t, row, column);
        repeats = !name.length || index_name(&names, name) < row;
    }
    release_index(&names);
    return repeats;
}

static const char *column_title(const table *t, size_t column) {
    text heading = table_heading(t, column);
    return heading.length ? quoted(heading) : formatted("column %zu", file_column(t, column) + 1);
}

static _Noreturn void fail_between(const table *t, size_t a, size_t b, const char *job,
                                   const char *flag_name) {
    fail("%s: either %s or %s could hold the %s; say which with %s", t->file.name,
         column_title(t, a), column_title(t, b), job, flag_name);
}

/* ---- The columns of the long layout ---- */

static size_t guess_group(const table *t, const column_roles *p) {
    size_t named = unassigned_column(t, p, "group");
    if (named != NO_COLUMN) return named;
    unassigned_columns s = find_unassigned(t, p);
    size_t first = s.texts[0];
    named = unassigned_column(t, p, GROUP_WORDS);
    if (named != NO_COLUMN && (named <= first || is_one_of(table_heading(t, first), LABEL_WORDS)))
        return named;
    if (first == NO_COLUMN ||
        (s.numbers[0] < first && p->value == NO_COLUMN && s.number_count > 1)) {
        if (!is_assigned(p, 0) && t->column_count > 1) return 0;
        fail("%s: no column names the arrays; say which does with --group", t->file.name);
    }
    if (named != NO_COLUMN) fail_between(t, first, named, "arrays' names", "--group");
    if (s.numbers[0] < first && p->value != NO_COLUMN)
        fail_between(t, s.numbers[0], first, "arrays' names", "--group");
    if (s.text_count > 1 &&
        (s.numbers[0] < first || is_one_of(table_heading(t, first), LABEL_WORDS) ||
         (!has_repeats(t, first) && has_repeats(t, s.texts[1])))) {
        fail_between(t, first, s.texts[1], "arrays' names", "--group");
    }
    return first;
}

static size_t guess_value(const table *t, const column_roles *p) {
    size_t named = unassigned_column(t, p, "value");
    if (named != NO_COLUMN) return named;
    column_roles with_label = *p;
    if (p->label == NO_COLUMN) with_label.label = unassigned_column(t, p, LABEL_WORDS);
    unassigned_columns s = find_unassigned(t, &with_label);
    if (s.number_count > 1) fail_between(t, s.numbers[0], s.numbers[1], "values", "--value");
    /* A column of prices that are mostly mistyped should fail, not lose to another column. */
    named = unassigned_column(t, p, VALUE_WORDS);
    if (s.number_count == 1 && named != NO_COLUMN && named != s.numbers[0])
        fail_between(t, named, s.numbers[0], "values", "--value");
    if (s.number_count == 1) return s.numbers[0];
    if (named != NO_COLUMN) return named;
    if (!is_assigned(p, t->column_count - 1)) return t->column_count - 1;
    fail("%s: no column holds the values; say which does with --value", t->file.name);
}

static size_t guess_label(const table *t, const column_roles *p) {
    size_t named = unassigned_column(t, p, "label");
    if (named == NO_COLUMN) named = unassigned_column(t, p, LABEL_WORDS);
    if (named != NO_COLUMN) return named;
    unassigned_columns s = find_unassigned(t, p);
    if (s.text_count) return s.texts[0];
    return s.numbers[0] > p->group && s.numbers[0] < p->value ? s.numbers[0] : NO_COLUMN;
}

/* With no header to go by, a row of another width has lost or gained a cell. */
static void check_widths(const table *t) {
    for (size_t row = 1; !t->has_header && !t->npy && row < t->row_count; row++) {
        size_t wide = row_width(t, row) > row_width(t, 0) ? row : 0;
        if (row_width(t, row) == row_width(t, 0) || row_width(t, wide) <= file_column(t, 0) + 3)
            continue;
        fail_at(t, row, NO_COLUMN,
                "there are %zu cells, but the first row has %zu; put quotes "
                "around a cell that holds the delimiter",
                row_width(t, row), row_width(t, 0));
    }
}

/* A first row whose value is mistyped looks like a header. */
static void check_header(const table *t, const column_roles *p, const read_options *options) {
    text heading = table_heading(t, p->value);
    cell_kind kind = cell_kind_of(heading);
    if (!t->has_header || options->header == YES) return;
    if (kind == CELL_TEXT && !same_text(table_heading(t, p->group), table_cell(t, 0, p->group)))
        return;
    fail("%s, line %u: %s is not a number; if this line is the header, add --header yes",
         t->file.name, t->rows[-1].line, quoted(heading));
}

static column_roles long_layout_roles(const table *t, column_roles p, const read_options *options) {
    p.layout = LAYOUT_LONG;
    check_columns(t);
    check_widths(t);
    if (p.group == NO_COLUMN) p.group = guess_group(t, &p);
    if (p.value == NO_COLUMN) p.value = guess_value(t, &p);
    if (p.label == NO_COLUMN) p.label = guess_label(t, &p);
    if (p.group == p.value) fail_usage("--group and --value must be different columns");
    check_header(t, &p, options);
    return p;
}

/* ---- The layout ---- */

static size_t first_row_starting_with(const table *t, cell_kind kind) {
    size_t row = 0;
    while (row < t->row_count && table_kind(t, row, 0) != kind) row++;
    return row;
}

static layout guess_without_header(const table *t, column_roles *p) {
    size_t text_row = first_row_starting_with(t, CELL_TEXT);
    size_t number_row = first_row_starting_with(t, CELL_NUMBER);
    bool named = text_row < t->row_count;
    if (t->column_count > 2 && !is_numeric_column(t, 1) && (named || has_repeats(t, 0)))
        return LAYOUT_LONG;
    if (named && number_row < t->row_count) {
        fail_at(t, text_row, 0,
                "%s is not a number, but line %u starts with one; if only some rows have "
                "names add --layout rows, and if all do --layout rows --group 1",
                quoted(table_cell(t, text_row, 0)), t->rows[number_row].line);
    }
    if (!named && t->commented_header) {
        notice("%s: each line is read as an array; if the comment above them heads columns, add "
               "--layout columns",
               t->file.name);
    }
    if (named) p->group = 0;
    if (!named || !has_repeats(t, 0)) return LAYOUT_ROWS;
    if (t->column_count == 2) return LAYOUT_LONG;
    fail("%s: names repeat in the first column, so a line could be an array or an option; add "
         "--layout rows or --layout long",
         t->file.name);
}

static layout guess_with_header(const table *t, const column_roles *p) {
    unassigned_columns s = find_unassigned(t, p);
    bool grouped = find_column(t, GROUP_WORDS) != NO_COLUMN;
    if (grouped && find_column(t, VALUE_WORDS) != NO_COLUMN) return LAYOUT_LONG;
    if (!grouped && s.text_count && s.numbers[0] < s.texts[0]) {
        fail("%s: %s could name the arrays, or be a remark beside them; add --layout long or "
             "--layout columns",
             t->file.name, column_title(t, s.texts[0]));
    }
    if (s.text_count > 1) return LAYOUT_LONG;
    if (s.text_count == 1 && has_repeats(t, s.texts[0])) return LAYOUT_LONG;
    if (s.text_count == 0 && !is_index(t, 0) && !(grouped && has_repeats(t, 0)) &&
        find_column(t, "group|label") == NO_COLUMN) {
        return LAYOUT_COLUMNS;
    }
    if (s.text_count == 0 && !is_index(t, 0)) {
        fail("%s: %s could be an array, or name the arrays; add --layout columns or --layout long",
             t->file.name, column_title(t, 0));
    }
    size_t names = s.text_count ? s.texts[0] : 0;
    fail("%s has names both across the top and down %s; add --layout rows if each line is an "
         "array, or --layout columns if each column is",
         t->file.name, column_title(t, names));
}

static layout guess_layout(const table *t, column_roles *p) {
    if (p->group != NO_COLUMN || p->value != NO_COLUMN || p->label != NO_COLUMN ||
        p->weight != NO_COLUMN)
        return LAYOUT_LONG;
    if (t->column_count == 1 && !(t->npy && !t->npy->flat)) return LAYOUT_COLUMNS;
    if (t->npy) return LAYOUT_ROWS;
    check_columns(t);
    return t->has_header ? guess_with_header(t, p) : guess_without_header(t, p);
}

static size_t optional_column(const table *t, const char *name, const char *flag_name) {
    return name ? require_column(t, name, flag_name) : NO_COLUMN;
}

column_roles choose_roles(const table *t, const read_options *options) {
    column_roles p = {options->layout, optional_column(t, options->group, "--group"),
                      optional_column(t, options->label, "--label"),
                      optional_column(t, options->value, "--value"),
                      optional_column(t, options->weight, "--weight")};
    if (p.layout == LAYOUT_AUTO) p.layout = guess_layout(t, &p);
    if (p.layout == LAYOUT_LONG) return long_layout_roles(t, p, options);
    if (options->weight) fail_usage("--weight needs the long layout");
    if (p.layout == LAYOUT_ROWS) {
        if (options->label || options->value) fail_usage("--layout rows has no --label or --value");
        check_headerless_rows(t, options);
        if (t->npy && t->npy->flat) p.layout = LAYOUT_COLUMNS;
        if (p.group == NO_COLUMN && t->has_header && (is_index(t, 0) || !is_numeric_column(t, 0)))
            p.group = 0;
        return p;
    }
    if (options->group) fail_usage("--layout columns has no --group");
    check_columns(t);
    if (p.label == NO_COLUMN && t->column_count > 1 && options->layout == LAYOUT_COLUMNS)
        p.label = is_index(t, 0) && p.value != 0 ? 0 : find_unassigned(t, &p).texts[0];
    return p;
}
