/* A table's cells, its columns and sheets by name, and places in it for messages. */
#include <math.h>

#include "read/numeral.h"
#include "read/table_inside.h"

const char *table_name(const table *t) { return t->file.name; }
size_t table_rows(const table *t) { return t->row_count; }
size_t table_columns(const table *t) { return t->column_count; }
bool table_has_header(const table *t) { return t->has_header; }
size_t table_index_columns(const table *t) { return t->index_columns; }

text table_cell(const table *t, size_t row, size_t column) {
    return t->npy || column >= t->column_count ? text_of("") : text_table_cell(t, row, column);
}

cell_kind table_kind(const table *t, size_t row, size_t column) {
    if (!t->npy || column >= t->column_count) return cell_kind_of(table_cell(t, row, column));
    number value;
    bool real = npy_element(t->npy, row, column, &value) == CARTSUM_F64;
    return real && isnan(value.real) ? CELL_MISSING : CELL_NUMBER;
}

text table_heading(const table *t, size_t column) {
    bool present = column < t->column_count && file_column(t, column) < t->header.width;
    return present ? span_text(t, t->header.cells[file_column(t, column)]) : text_of("");
}

bool is_numeric_column(const table *t, size_t column) {
    ptrdiff_t lead = 0;
    size_t rows = min_size(t->row_count,
                           max_size(3, min_size(PATTERN_ROWS, PATTERN_CELLS / t->column_count)));
    for (size_t row = 0; row < rows; row++) {
        cell_kind kind = table_kind(t, row, column);
        lead += (kind == CELL_NUMBER) - (kind == CELL_TEXT || kind == CELL_MALFORMED);
    }
    return lead >= 0;
}

row_contents contents_of_row(const table *t, size_t row) {
    row_contents p = {.width = row_width(t, row)};
    for (size_t column = 0; column < p.width && p.filled < INSPECTED_CELLS; column++) {
        text cell = file_cell(t, row, column);
        cell_kind kind = cell_kind_of(cell);
        if (kind != CELL_BLANK && p.filled++ == 0) p.first = cell;
        p.numbers += kind == CELL_NUMBER;
        p.is_text |= kind == CELL_TEXT;
    }
    p.is_text &= p.numbers == 0;
    return p;
}

size_t find_column(const table *t, const char *words) {
    for (size_t column = 0; t->has_header && column < t->column_count; column++) {
        if (is_one_of(table_heading(t, column), words)) return column;
    }
    return NO_COLUMN;
}

const char *list_names(const text *names, size_t count) {
    const char *list = "";
    for (size_t i = 0; i < min_size(count, LISTED_NAMES); i++)
        list = formatted("%s%s%s", list, i ? ", " : "", quoted(names[i]));
    return count > LISTED_NAMES ? formatted("%s...", list) : list;
}

const char *list_headings(const table *t) {
    text headings[LISTED_NAMES];
    for (size_t column = 0; column < LISTED_NAMES; column++)
        headings[column] = table_heading(t, column);
    return list_names(headings, t->column_count);
}

static size_t match_heading(const table *t, text name, bool (*same)(text, text)) {
    size_t found = NO_COLUMN;
    for (size_t column = 0; t->has_header && column < t->column_count; column++) {
        if (!same(table_heading(t, column), name)) continue;
        if (found != NO_COLUMN) {
            fail("%s: columns %zu and %zu are both headed %s; give the one you mean by its number",
                 t->file.name, file_column(t, found) + 1, file_column(t, column) + 1, quoted(name));
        }
        found = column;
    }
    return found;
}

/* Numbers count the blank columns too, as a spreadsheet shows them. */
static size_t match_number(const table *t, text name) {
    for (size_t column = 0; column < t->column_count; column++) {
        if ((int64_t)file_column(t, column) + 1 == plain_count(name)) return column;
    }
    return NO_COLUMN;
}

size_t require_column(const table *t, const char *name, const char *flag_name) {
    text wanted = trimmed(text_of(name));
    size_t column = match_heading(t, wanted, same_text);
    if (column == NO_COLUMN) column = match_heading(t, wanted, cs_same_letters);
    if (column == NO_COLUMN) column = match_number(t, wanted);
    if (column != NO_COLUMN) return column;
    if (t->has_header) {
        fail("%s has no column %s for %s; its columns are %s", t->file.name, quoted(wanted),
             flag_name, list_headings(t));
    }
    bool in_first_row = false;
    for (column = 0; column < t->column_count; column++)
        in_first_row |= cs_same_letters(table_cell(t, 0, column), wanted);
    fail("%s has no column %s for %s; it has no header, so give a number from 1 to %zu%s",
         t->file.name, quoted(wanted), flag_name, file_column(t, t->column_count - 1) + 1,
         in_first_row ? ", or if the first row is one add --header yes" : "");
}

size_t find_sheet(const char *file_name, const char *wanted, const text *names, size_t count,
                  const char *word) {
    text name = text_of(wanted);
    for (size_t i = 0; i < count; i++) {
        if (same_text(names[i], name)) return i;
    }
    for (size_t i = 0; i < count; i++) {
        if (cs_same_letters(trimmed(names[i]), trimmed(name))) return i;
    }
    int64_t place = plain_count(name);
    if (place > 0 && (uint64_t)place <= count) return (size_t)place - 1;
    fail("%s has no %s %s for --sheet; it has %s", file_name, word, quoted(name),
         count ? list_names(names, count) : "none");
}

const char *column_title(const table *t, size_t column) {
    text heading = table_heading(t, column);
    return heading.length ? quoted(heading) : formatted("column %zu", file_column(t, column) + 1);
}

/* Whether the heading comes through single quotes, a message and require_column unchanged. */
static bool can_be_typed(const table *t, size_t column) {
    text heading = table_heading(t, column);
    if (!heading.length || *heading.bytes == '-' || has_any(heading, "'\\\t\n") ||
        strlen(quoted(heading)) != heading.length + 2) {
        return false;
    }
    for (size_t other = 0; other < t->column_count; other++) {
        if (other != column && same_text(table_heading(t, other), heading)) return false;
    }
    return true;
}

/* A heading that is a number comes before the column of that number, but 01 is still column 1. */
const char *column_argument(const table *t, size_t column) {
    if (!can_be_typed(t, column)) {
        const char *digits = formatted("%zu", file_column(t, column) + 1);
        return find_column(t, digits) == NO_COLUMN ? digits : formatted("0%s", digits);
    }
    text heading = table_heading(t, column);
    for (size_t i = 0; i < heading.length; i++) {
        char c = heading.bytes[i];
        if (!is_letter(c) && !is_digit(c) && c != '_' && c != '.') return quoted(heading);
    }
    return string_of(heading);
}

const char *line_place(const table *t, size_t line) {
    return formatted("%s, %s %zu", t->file.name, line_word(t), line);
}

const char *flag_advice(const table *t, const char *format, ...) {
    if (t->side_file) return "";
    va_list arguments;
    va_start(arguments, format);
    const char *advice = formatted_list(format, arguments);
    va_end(arguments);
    return advice;
}

const char *cell_place(const table *t, size_t row, size_t column) {
    if (t->npy) {
        bool flat = t->npy->flat || column == NO_COLUMN;
        return formatted(flat ? "%s, element [%zu]" : "%s, element [%zu, %zu]", t->file.name, row,
                         column);
    }
    const char *line = line_place(t, t->rows[row].line);
    if (column >= t->column_count || t->column_count == 1) return line;
    return formatted("%s, %s%s", line, table_heading(t, column).length ? "column " : "",
                     column_title(t, column));
}

void fail_at(const table *t, size_t row, size_t column, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *cause = formatted_list(format, arguments);
    va_end(arguments);
    fail("%s: %s", cell_place(t, row, column), cause);
}

void fail_without_numbers(const table *t) { fail("%s has no rows of numbers", t->file.name); }
