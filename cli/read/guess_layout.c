/* The layout follows from which columns hold text, whether there is a header, and whether the
 * names in the first column of text repeat. Headings help only where they leave no doubt. */
#include "read/layout.h"

#include "read/column_patterns.h"
#include "read/headings.h"
#include "read/table_inside.h"

#define VALUE_WORDS "value|price|cost|score|probability"
#define SIDE_WORDS "|#|id|index|no|no.|nr|nr.|row"

/* The columns that have no role yet. */
typedef struct unassigned_columns {
    size_t text_count, number_count;
    size_t texts[2], numbers[2]; /* the first two of each, or NO_COLUMN */
} unassigned_columns;

/* Whether the first column after any index names the rows, by its heading, even with numbers. */
static bool names_rows(const table *t, size_t column) {
    if (!t->has_header || column != t->index_columns) return false;
    if (column == 0 && has_row_names(t)) return true;
    return is_one_of(table_heading(t, column), SIDE_WORDS) && column + 1 < t->column_count;
}

/* As is_assigned, but text that the command also reads, such as a supplier, may still be names. */
static bool is_taken(const table *t, const column_roles *p, size_t column) {
    column_roles own = *p;
    own.other_count = 0;
    return is_assigned(&own, column) || (is_assigned(p, column) && is_numeric_column(t, column));
}

static unassigned_columns find_unassigned(const table *t, const column_roles *p) {
    unassigned_columns s = {0, 0, {NO_COLUMN, NO_COLUMN}, {NO_COLUMN, NO_COLUMN}};
    for (size_t column = t->index_columns; column < t->column_count; column++) {
        if (is_taken(t, p, column)) continue;
        if (!is_numeric_column(t, column)) {
            if (s.text_count++ < 2) s.texts[s.text_count - 1] = column;
        } else if (!names_rows(t, column) && s.number_count++ < 2) {
            s.numbers[s.number_count - 1] = column;
        }
    }
    return s;
}

static size_t unassigned_column(const table *t, const column_roles *p, const char *words) {
    size_t column = find_column(t, words);
    return column == NO_COLUMN || is_taken(t, p, column) ? NO_COLUMN : column;
}

static _Noreturn void fail_between(const table *t, size_t a, size_t b, const char *job,
                                   const char *flag_name) {
    fail("%s: either %s or %s could hold the %s; say which with %s", t->file.name,
         column_title(t, a), column_title(t, b), job, flag_name);
}

/* ---- The columns of the long layout ---- */

/* With no column of text to name the groups, the numbers of the first column do. `rival` is a
 * later column whose heading suggests groups, or NO_COLUMN. */
static size_t first_column_as_group(const table *t, const column_roles *p, size_t rival) {
    size_t column = t->index_columns;
    if (is_assigned(p, column) || column + 1 == t->column_count)
        fail("%s: no column names the arrays; say which does with --group, or add --no-groups if "
             "the file is one array",
             t->file.name);
    if (rival != NO_COLUMN) {
        notice("%s: %s is taken to name the arrays, but %s could too; say which does with --group, "
               "or that none does with --no-groups",
               t->file.name, column_title(t, column), column_title(t, rival));
    }
    return column;
}

static size_t guess_group(const table *t, const column_roles *p, const read_options *options) {
    size_t named = unassigned_column(t, p, "group");
    if (named != NO_COLUMN) return named;
    unassigned_columns s = find_unassigned(t, p);
    size_t first = s.texts[0];
    named = unassigned_column(t, p, GROUP_WORDS);
    if (named != NO_COLUMN && (named <= first || is_one_of(table_heading(t, first), LABEL_WORDS)))
        return named;
    if (first == NO_COLUMN ||
        (s.numbers[0] < first && p->value == NO_COLUMN && s.number_count > 1)) {
        return first_column_as_group(t, p, options->loose_groups_ok ? NO_COLUMN : named);
    }
    if (first == 0 && has_row_names(t) && s.text_count > 1 && !has_repeats(t, 0) &&
        has_repeats(t, s.texts[1]) && (named == NO_COLUMN || named == s.texts[1]))
        return s.texts[1];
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
    if (named != NO_COLUMN && !is_assigned(p, named)) {
        notice_other_prices(t, p, named);
        return named;
    }
    column_roles with_label = *p;
    if (p->label == NO_COLUMN) with_label.label = unassigned_column(t, p, LABEL_WORDS);
    unassigned_columns s = find_unassigned(t, &with_label);
    size_t prices = find_price_column(t, p, NO_COLUMN);
    if (s.number_count > 1) {
        size_t likeliest = prices == NO_COLUMN ? s.numbers[0] : prices;
        fail_between(t, likeliest, s.numbers[likeliest == s.numbers[0]], "values", "--value");
    }
    if (s.number_count == 1) {
        check_only_numbers(t, p, s.numbers[0]);
        return s.numbers[0];
    }
    if (prices != NO_COLUMN) return prices;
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
    if (!t->has_header || t->header_known || t->index_columns || options->header == YES) return;
    bool names_a_group =
        p->group != NO_COLUMN && same_text(table_heading(t, p->group), table_cell(t, 0, p->group));
    bool stands_in = is_one_of(heading, "tbd|tba|tbc|poa|call|pending|unknown");
    if (kind == CELL_TEXT && !names_a_group && !stands_in) return;
    if (kind == CELL_NUMBER) return; /* find_header took it on other evidence */
    fail("%s: %s is not a number; if this %s is the header, add --header yes",
         line_place(t, t->header.line), quoted(heading), line_word(t));
}

/* Whether the lines are options with names of their own, and none of a group. */
static bool is_one_list(const table *t, const column_roles *p, const read_options *options) {
    if (!options->one_list_ok || t->npy || p->group != NO_COLUMN) return false;
    size_t named = unassigned_column(t, p, GROUP_WORDS);
    if (named != NO_COLUMN && has_repeats(t, named)) return false;
    size_t names = find_unassigned(t, p).texts[0];
    if (names == NO_COLUMN)
        return p->value != NO_COLUMN || p->weight != NO_COLUMN || p->label != NO_COLUMN ||
               p->other_count;
    bool could_be_rows = !t->has_header && t->column_count > t->index_columns + 2;
    return !has_repeats(t, names) && (!could_be_rows || p->value != NO_COLUMN);
}

static column_roles long_layout_roles(const table *t, column_roles p, const read_options *options) {
    p.layout = LAYOUT_LONG;
    check_columns(t);
    check_widths(t);
    bool one_list = is_one_list(t, &p, options);
    if (p.group == NO_COLUMN && !one_list && !options->no_groups)
        p.group = guess_group(t, &p, options);
    if (p.value == NO_COLUMN) p.value = guess_value(t, &p);
    if (one_list && !options->no_groups) notice_unused_groups(t, &p);
    if (p.label == NO_COLUMN) p.label = guess_label(t, &p);
    if (p.group == p.value) fail_usage("--group and --value must be different columns");
    check_header(t, &p, options);
    notice_split_values(t, p.value);
    notice_numeric_header(t, options, "");
    return p;
}

/* ---- The layout ---- */

static layout guess_without_header(const table *t, column_roles *p) {
    size_t first = t->index_columns;
    size_t text_row = first_row_of_kind(t, first, CELL_TEXT);
    bool named = text_row < t->row_count;
    size_t width = t->column_count - first;
    if (width > 2 && !is_numeric_column(t, first + 1) && (named || has_repeats(t, first)))
        return LAYOUT_LONG;
    if (!named) return LAYOUT_ROWS;
    size_t number_row = first_row_of_kind(t, first, CELL_NUMBER);
    if (number_row < t->row_count) {
        fail_at(t, text_row, first,
                "%s is not a number, but %s %u starts with one; if only some rows have "
                "names add --layout rows, and if all do --layout rows --group %s",
                quoted(table_cell(t, text_row, first)), line_word(t), t->rows[number_row].line,
                column_argument(t, first));
    }
    p->group = first;
    if (!has_repeats(t, first)) return LAYOUT_ROWS;
    if (width == 2) return LAYOUT_LONG;
    fail("%s: names repeat in the first column, so a line could be an array or an option; add "
         "--layout rows or --layout long",
         t->file.name);
}

#define ROWS_OR_COLUMNS                                                                            \
    "add --layout rows if each line is an array, or --layout columns if each column is"

/* pandas numbers both the rows and the columns of a bare matrix, which says nothing of either. */
static bool is_bare_matrix(const table *t) {
    if (t->index_columns != 1 || t->column_count < 3) return false;
    int64_t first = plain_count(table_heading(t, 1));
    return (first == 0 || first == 1) && plain_count(table_heading(t, 2)) == first + 1;
}

static layout guess_with_header(const table *t, const column_roles *p) {
    unassigned_columns s = find_unassigned(t, p);
    size_t first = t->index_columns;
    bool grouped = find_column(t, GROUP_WORDS) != NO_COLUMN;
    if (grouped && find_column(t, VALUE_WORDS) != NO_COLUMN) return LAYOUT_LONG;
    if (!grouped && s.text_count && s.numbers[0] < s.texts[0]) {
        fail("%s: %s could name the arrays, or be a remark beside them; add --layout long or "
             "--layout columns",
             t->file.name, column_title(t, s.texts[0]));
    }
    if (s.text_count > 1) return LAYOUT_LONG;
    if (first + 1 == t->column_count) return LAYOUT_COLUMNS;
    if (s.text_count == 1 && has_repeats(t, s.texts[0])) return LAYOUT_LONG;
    if (s.text_count || names_rows(t, 0)) {
        fail("%s has names both across the top and down %s; " ROWS_OR_COLUMNS, t->file.name,
             column_title(t, s.text_count ? s.texts[0] : 0));
    }
    if (is_bare_matrix(t))
        fail("%s has only numbers across the top and down the side; " ROWS_OR_COLUMNS,
             t->file.name);
    size_t names = grouped && has_repeats(t, first) ? first : find_column(t, "group|label");
    if (names != NO_COLUMN) {
        fail("%s: %s could be an array, or name the arrays; add --layout columns or --layout long",
             t->file.name, column_title(t, names));
    }
    return LAYOUT_COLUMNS;
}

static layout guess_layout(const table *t, column_roles *p) {
    if (p->group != NO_COLUMN || p->value != NO_COLUMN || p->label != NO_COLUMN ||
        p->weight != NO_COLUMN || p->probability != NO_COLUMN || p->other_count)
        return LAYOUT_LONG;
    if (t->known_layout) return t->known_layout;
    if (t->column_count == 1 && !(t->npy && !t->npy->flat)) return LAYOUT_COLUMNS;
    if (t->npy) return LAYOUT_ROWS;
    check_columns(t);
    return t->has_header ? guess_with_header(t, p) : guess_without_header(t, p);
}

/* ---- The columns of the other two layouts ---- */

/* The column that names each row under a header: text if there is any, and else the index. */
static size_t side_names(const table *t) {
    size_t first = t->index_columns;
    if (!is_numeric_column(t, first)) return first;
    if (!names_rows(t, first)) return first ? first - 1 : NO_COLUMN;
    return first + 2 < t->column_count && !is_numeric_column(t, first + 1) ? first + 1 : first;
}

static column_roles rows_layout_roles(const table *t, column_roles p, const read_options *options) {
    if (options->label || options->value) fail_usage("--layout rows has no --label or --value");
    check_headerless_rows(t, options);
    check_rows_under_header(t);
    if (t->npy && t->npy->flat) p.layout = LAYOUT_COLUMNS;
    if (p.group == NO_COLUMN && (t->has_header || t->index_columns)) p.group = side_names(t);
    p.first_values = p.group == NO_COLUMN ? 0 : p.group + 1;
    notice_doubtful_rows(t, &p, options);
    return p;
}

static column_roles columns_layout_roles(const table *t, column_roles p,
                                         const read_options *options) {
    if (options->group) fail_usage("--layout columns has no --group");
    check_columns(t);
    p.first_values = t->index_columns;
    size_t text_column = find_unassigned(t, &p).texts[0];
    bool has_side = names_rows(t, 0) && p.value != 0;
    if (p.label == NO_COLUMN && t->column_count > 1 && options->layout == LAYOUT_COLUMNS) {
        if (has_side) p.first_values++;
        bool text_first = text_column != NO_COLUMN && !(has_side && p.value != NO_COLUMN);
        p.label = text_first ? text_column : p.first_values ? p.first_values - 1 : NO_COLUMN;
        if (p.label == p.value) p.label = NO_COLUMN;
        if (text_first && p.value == NO_COLUMN) notice_values_as_labels(t, p.label);
    }
    notice_numeric_header(t, options, "");
    /* The flag confirms a reading only if the reading would be taken without it. */
    bool confirmed =
        options->layout == LAYOUT_COLUMNS && t->has_header && text_column == NO_COLUMN && !has_side;
    if (p.value == NO_COLUMN && !confirmed) notice_doubtful_arrays(t, &p);
    return p;
}

static size_t optional_column(const table *t, const char *name, const char *flag_name) {
    return name ? require_column(t, name, flag_name) : NO_COLUMN;
}

column_roles choose_roles(const table *t, const read_options *options) {
    if (options->no_groups && options->group)
        fail_usage("--no-groups and --group can't be used together");
    size_t *others = allocate(options->other_column_count, sizeof *others);
    for (size_t i = 0; i < options->other_column_count; i++)
        others[i] =
            require_column(t, options->other_columns[i].name, options->other_columns[i].flag);
    column_roles p = {.layout = options->layout,
                      .others = others,
                      .other_count = options->other_column_count,
                      .group = optional_column(t, options->group, "--group"),
                      .label = optional_column(t, options->label, "--label"),
                      .value = optional_column(t, options->value, "--value"),
                      .weight = optional_column(t, options->weight, "--weight"),
                      .probability = optional_column(t, options->probability, "--probability")};
    if (p.layout == LAYOUT_AUTO)
        p.layout =
            options->no_groups || is_one_list(t, &p, options) ? LAYOUT_LONG : guess_layout(t, &p);
    if (p.layout == LAYOUT_LONG) return long_layout_roles(t, p, options);
    if (options->no_groups) fail_usage("--no-groups needs the long layout");
    if (p.other_count) fail_usage("%s needs the long layout", options->other_columns->flag);
    if (options->weight) fail_usage("--weight needs the long layout");
    if (options->probability) fail_usage("--probability needs the long layout");
    return (p.layout == LAYOUT_ROWS ? rows_layout_roles : columns_layout_roles)(t, p, options);
}
