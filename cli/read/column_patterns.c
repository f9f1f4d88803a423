#include "read/column_patterns.h"

#include "core/memory.h"
#include "core/name_index.h"
#include "read/numeral.h"
#include "read/sparse.h"

int64_t plain_count(text cell) {
    plain_numeral n;
    return scan_plain(cell, '\0', &n) && !n.scale && n.length <= MAX_SCALE && n.digits >= 0
               ? n.digits
               : -1;
}

static size_t pattern_rows(const table *t) { return min_size(table_rows(t), PATTERN_ROWS); }

bool rises_by_one(const table *t, size_t column) {
    int64_t first = plain_count(table_cell(t, 0, column));
    for (size_t row = 1; first >= 0 && row < pattern_rows(t); row++) {
        if (plain_count(table_cell(t, row, column)) != first + (int64_t)row) return false;
    }
    return first >= 0;
}

bool counts_rows(const table *t, size_t column) {
    return plain_count(table_cell(t, 0, column)) <= 1 && rises_by_one(t, column);
}

static bool holds_only(const table *t, size_t column, bool (*fits)(text cell)) {
    bool found = false;
    for (size_t row = 0; row < pattern_rows(t); row++) {
        text cell = table_cell(t, row, column);
        if (fits(cell)) {
            found = true;
        } else if (cell_kind_of(cell) > CELL_MISSING) {
            return false;
        }
    }
    return found;
}

/* pandas writes 7 as 7.0 in a column that has a missing value. */
static bool is_count(text cell) {
    take_suffix(&cell, ".0");
    return plain_count(cell) >= 0;
}

static bool starts_with_year(text cell) {
    bool fraction = cell.length > 4 && (cell.bytes[4] == '.' || cell.bytes[4] == ',');
    return is_year(plain_count(fraction ? (text){cell.bytes, 4} : cell));
}

bool holds_counts(const table *t, size_t column) { return holds_only(t, column, is_count); }
bool holds_years(const table *t, size_t column) { return holds_only(t, column, starts_with_year); }

bool has_repeats(const table *t, size_t column) {
    name_index names = {.loose = true};
    bool repeats = false;
    for (size_t row = 0; row < table_rows(t) && !repeats; row++) {
        text name = table_cell(t, row, column);
        repeats = !name.length || index_name(&names, name) < row;
    }
    release_index(&names);
    return repeats;
}

size_t first_row_of_kind(const table *t, size_t column, cell_kind kind) {
    series s = without_sparse_blanks(whole_column(t, column));
    for (size_t i = 0; i < s.length; i++) {
        if (table_kind(t, series_row(&s, i), column) == kind) return series_row(&s, i);
    }
    return table_rows(t);
}
