/* A layout says which columns are added up, and any column of numbers will do for that: IDs, years
 * and quantities too. These checks look at what was chosen and at what was passed over. They keep
 * a reading that could be meant, with a notice that names the other, and refuse one that can't. */
#include "read/layout.h"

#include "read/column_patterns.h"
#include "read/headings.h"
#include "read/table_inside.h"

/* ---- Prices that were passed over ---- */

size_t find_price_column(const table *t, const column_roles *p, size_t except) {
    for (size_t column = t->index_columns; column < inspected_columns(t); column++) {
        if (column != except && !is_assigned(p, column) && suggests_prices(t, column))
            return column;
    }
    return NO_COLUMN;
}

static size_t first_text_row(const table *t, size_t column) {
    return min_size(first_row_of_kind(t, column, CELL_TEXT),
                    first_row_of_kind(t, column, CELL_MALFORMED));
}

static bool has_digits(const table *t, size_t column) {
    for (size_t row = 0; row < min_size(t->row_count, PATTERN_ROWS); row++) {
        if (has_any(table_cell(t, row, column), "0123456789")) return true;
    }
    return false;
}

void notice_other_prices(const table *t, const column_roles *p, size_t value) {
    size_t prices = find_price_column(t, p, value);
    if (prices == NO_COLUMN || is_one_of(table_heading(t, prices), "probability")) return;
    if (is_numeric_column(t, prices)) {
        notice("%s: the values are read from %s; for those in %s add --value %s, and otherwise "
               "--value %s",
               t->file.name, column_title(t, value), column_title(t, prices),
               column_argument(t, prices), column_argument(t, value));
        return;
    }
    size_t row = first_text_row(t, prices);
    notice("%s: %s is not a number, and the values are read from %s; --value %s confirms that",
           cell_place(t, row, prices), quoted(table_cell(t, row, prices)), column_title(t, value),
           column_argument(t, value));
}

void check_only_numbers(const table *t, const column_roles *p, size_t value) {
    doubt found = doubt_about(t, value);
    if (found == SUMMARIES) found = NO_DOUBT;
    size_t prices = find_price_column(t, p, value);
    size_t row = prices == NO_COLUMN ? t->row_count : first_text_row(t, prices);
    if (row == t->row_count) {
        if (!found) return;
        notice("%s: the values are read from %s, which looks like %s; --value %s confirms that",
               t->file.name, column_title(t, value), doubt_names[found], column_argument(t, value));
        return;
    }
    bool plainly_prices = is_one_of(table_heading(t, prices), "price|cost|score|probability");
    if (!found && !plainly_prices && (suggests_prices(t, value) || !has_digits(t, prices))) {
        notice_other_prices(t, p, value);
        return;
    }
    fail_at(t, row, prices, "%s is not a number; correct the column%s",
            quoted(table_cell(t, row, prices)),
            found ? ""
                  : formatted(", or if %s holds the values add --value %s", column_title(t, value),
                              column_argument(t, value)));
}

void notice_values_as_labels(const table *t, size_t column) {
    size_t row = first_text_row(t, column);
    bool has_numbers =
        column > t->index_columns && first_row_of_kind(t, column, CELL_NUMBER) < t->row_count;
    if (row == t->row_count || !(has_numbers || suggests_prices(t, column))) return;
    notice("%s: %s is not a number, so the column is read as labels; --label %s confirms that",
           cell_place(t, row, column), quoted(table_cell(t, row, column)),
           column_argument(t, column));
}

/* ---- Columns beside the values ---- */

/* Any attribute, such as a colour, splits a list into groups. So a guess is in doubt if it groups
 * nothing, if the options' names come before it, or if the files could be the groups. */
void notice_guessed_groups(const table *t, const column_roles *p, size_t group_count,
                           const read_options *options) {
    if (t->npy || is_one_of(table_heading(t, p->group), GROUP_WORDS)) return;
    bool all_single = group_count == t->row_count;
    bool follows_labels = options->label && p->label < p->group;
    if (!all_single && !follows_labels && !(options->several_files && t->has_header)) return;
    const char *value =
        options->value ? "" : formatted(" --value %s", column_argument(t, p->value));
    notice("%s: %s is taken to name the arrays%s; --group %s confirms that, and if the file is one "
           "array add --no-groups%s",
           t->file.name, column_title(t, p->group), all_single ? ", so each has one option" : "",
           column_argument(t, p->group), value);
}

/* Notes have blanks among them, and one name throughout would give the same single list. */
static bool could_name_groups(const table *t, size_t column) {
    bool varies = false;
    for (size_t row = 0; row < t->row_count; row++) {
        if (!table_cell(t, row, column).length) return false;
        varies |= !same_text(table_cell(t, row, column), table_cell(t, 0, column));
    }
    return varies && has_repeats(t, column);
}

void notice_unused_groups(const table *t, const column_roles *p) {
    for (size_t column = t->index_columns; column < inspected_columns(t); column++) {
        if (is_assigned(p, column) || is_numeric_column(t, column) || !could_name_groups(t, column))
            continue;
        notice("%s: the options are read as one list; if %s names their groups add --group %s, and "
               "otherwise --no-groups",
               t->file.name, column_title(t, column), column_argument(t, column));
        return;
    }
}

static bool holds_only_ones(const table *t, size_t column) {
    for (size_t row = 0; row < t->row_count; row++) {
        if (table_kind(t, row, column) > CELL_MISSING &&
            plain_count(table_cell(t, row, column)) != 1)
            return false;
    }
    return true;
}

void notice_unused_quantities(const table *t, const column_roles *p, const read_options *options) {
    if (heading_has_word(table_heading(t, p->value), "total|subtotal|extended")) return;
    column_roles used = *p;
    if (!options->label) used.label = NO_COLUMN;
    for (size_t column = 0; column < inspected_columns(t); column++) {
        if (is_assigned(&used, column) || !names_quantities(table_heading(t, column)) ||
            holds_only_ones(t, column))
            continue;
        const char *name = column_argument(t, column);
        bool can_multiply = options->has_times_flag && p->layout == LAYOUT_LONG;
        notice("%s: %s is not used, so each value in %s counts once; multiply them %s, or add "
               "--skip-column %s to confirm",
               t->file.name, column_title(t, column), column_title(t, p->value),
               can_multiply ? formatted("with --times %s", name) : "in the file", name);
        return;
    }
}

/* ---- Columns that are all taken as values ---- */

typedef struct doubt_list {
    size_t count, columns[PATTERN_COLUMNS];
    doubt doubts[PATTERN_COLUMNS];
    size_t other_count, last_other; /* of the columns that are taken and not in doubt */
} doubt_list;

/* Doubts after `last_kind` are ignored. If all columns are alike, as IDs of two things or totals of
 * two years are, nothing else could be meant. */
static doubt_list list_doubts(const table *t, const bool *taken, doubt last_kind) {
    doubt_list list = {0};
    for (size_t column = 0; column < inspected_columns(t); column++) {
        if (!taken[column]) continue;
        doubt found = doubt_about(t, column);
        if (found && found <= last_kind) {
            list.columns[list.count] = column;
            list.doubts[list.count++] = found;
        } else {
            list.other_count++;
            list.last_other = column;
        }
    }
    if (!list.other_count && list.count)
        list.count = list.doubts[0] != list.doubts[list.count - 1] ? list.count - 1 : 0;
    return list;
}

static const char *doubts_in_words(const table *t, const doubt_list *list) {
    const char *columns = "";
    const char *kinds = "";
    size_t shown = min_size(list->count, LISTED_DOUBTS);
    for (size_t i = 0; i < shown; i++) {
        const char *joint = i == 0 ? "" : i + 1 == list->count ? " and " : ", ";
        columns = formatted("%s%s%s", columns, joint, column_title(t, list->columns[i]));
        const char *kind = doubt_names[list->doubts[i]];
        if (!strstr(kinds, kind)) kinds = formatted("%s%s%s", kinds, i ? " or " : "", kind);
    }
    return formatted(list->count == 1 ? "%s%s looks like %s, but is read as values"
                                      : "%s%s look like %s, but are read as values",
                     columns, shown < list->count ? " and more" : "", kinds);
}

static const char *skipping_advice(const table *t, const doubt_list *list) {
    const char *flags = "";
    for (size_t i = 0; i < list->count; i++)
        flags = formatted("%s --skip-column %s", flags, column_argument(t, list->columns[i]));
    return formatted("to leave %s out, add%s", list->count == 1 ? "it" : "them", flags);
}

/* IDs that repeat beside one column of values are the groups of the long layout. */
static const char *other_reading(const table *t, const doubt_list *list) {
    size_t first = list->columns[0];
    if (list->other_count != 1 || list->doubts[0] > DATES || !has_repeats(t, first))
        return skipping_advice(t, list);
    return formatted("if %s names the arrays, add --group %s --value %s", column_title(t, first),
                     column_argument(t, first), column_argument(t, list->last_other));
}

static void notice_shuffled_index(const table *t) {
    if (!t->index_columns || counts_rows(t, 0)) return;
    notice("%s: %s is left out as row numbers; if it names the arrays, add --layout rows",
           t->file.name, column_title(t, 0));
}

void notice_doubtful_arrays(const table *t, const column_roles *p) {
    if (t->npy || t->column_count == 1) return;
    bool taken[PATTERN_COLUMNS];
    for (size_t column = 0; column < inspected_columns(t); column++)
        taken[column] = is_array_column(p, column);
    if (p->label == NO_COLUMN) notice_shuffled_index(t);
    doubt_list list = list_doubts(t, taken, SUMMARIES);
    if (!list.count) return;
    notice("%s: %s; %s%s", t->file.name, doubts_in_words(t, &list), other_reading(t, &list),
           p->label == NO_COLUMN && t->has_header ? "; --layout columns confirms the reading" : "");
}

/* As sqlite3 prints a query's columns. Typed arrays are seldom all of one length. */
static bool is_from_shell(const table *t) {
    if (t->delimiter != DELIMITER_PIPE || t->row_count < 2) return false;
    for (size_t row = 0; row < min_size(t->row_count, PATTERN_ROWS); row++) {
        if (row_width(t, row) != row_width(t, 0)) return false;
    }
    return true;
}

static void notice_unnamed_rows(const table *t) {
    const char *other = NULL;
    doubt side = doubt_about(t, 0);
    if (t->commented_header.width > 1) {
        other = "if the comment above them heads columns, add --header yes --layout columns";
    } else if (side) {
        const char *column = column_argument(t, 0);
        other = formatted("if %s holds %s, add --skip-column %s --layout columns, or to name the "
                          "arrays by them --layout rows --group %s",
                          column_title(t, 0), doubt_names[side], column, column);
    } else if (is_from_shell(t)) {
        other = "if each column is one, add --layout columns";
    }
    if (other) {
        notice("%s: each %s is read as an array; %s; --layout rows confirms the reading",
               t->file.name, line_word(t), other);
    }
}

static void notice_columns_before_names(const table *t, size_t names) {
    for (size_t column = t->index_columns; column < names; column++) {
        if (!is_numeric_column(t, column) || doubt_about(t, column)) continue;
        notice("%s: %s is left out, as a row's values follow its --group; --skip-column %s "
               "confirms that",
               t->file.name, column_title(t, column), column_argument(t, column));
        return;
    }
}

void notice_doubtful_rows(const table *t, const column_roles *p, const read_options *options) {
    if (t->npy) return;
    if (options->group) notice_columns_before_names(t, p->group);
    bool guessed = options->layout == LAYOUT_AUTO;
    notice_numeric_header(t, options, guessed && p->group != NO_COLUMN ? " --layout rows" : "");
    if (!t->has_header) {
        if (guessed && p->group == NO_COLUMN && !t->known_layout) notice_unnamed_rows(t);
        return;
    }
    bool taken[PATTERN_COLUMNS];
    for (size_t column = 0; column < inspected_columns(t); column++)
        taken[column] = column >= p->first_values;
    doubt_list list = list_doubts(t, taken, SUMMARIES);
    if (list.count)
        notice("%s: %s; %s", t->file.name, doubts_in_words(t, &list), skipping_advice(t, &list));
}

/* Quantities and totals are fair samples, as each sample has a result of its own. */
void notice_doubtful_samples(const table *t, const bool *is_sample) {
    doubt_list list = list_doubts(t, is_sample, DATES);
    if (list.count) {
        notice("%s: %s; %s, or name the samples with --column", t->file.name,
               doubts_in_words(t, &list), skipping_advice(t, &list));
    }
    for (size_t column = t->index_columns; column < inspected_columns(t); column++) {
        if (is_sample[column] || !suggests_prices(t, column) || !has_digits(t, column)) continue;
        size_t row = first_text_row(t, column);
        if (row == t->row_count) continue;
        notice("%s: %s is not a number, so the column is left out; --skip-column %s confirms that",
               cell_place(t, row, column), quoted(table_cell(t, row, column)),
               column_argument(t, column));
        return;
    }
}
