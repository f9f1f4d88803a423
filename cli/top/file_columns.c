/* The other columns of the files, each converted when a flag or a rule first needs it. */
#include "core/memory.h"
#include "top/top.h"

cartsum_column number_column(text name, const number_arrays *values, size_t first_array) {
    return (cartsum_column){.name = name,
                            .numbers = values->arrays[first_array].values,
                            .form =
                                values->type.type == CARTSUM_I64 ? CARTSUM_UNITS : CARTSUM_DOUBLES,
                            .places = (unsigned)values->type.scale};
}

/* For each array, the cells beside its values. Files may have the column in different places. */
static series *cells_beside(const array_set *arrays, named_column name) {
    series *cells = allocate(arrays->count, sizeof *cells);
    for (size_t array = 0; array < arrays->count; array++) {
        cells[array] = arrays->cells[array];
        if (cells[array].across)
            fail_usage("%s needs one option a line; add --layout long", name.flag);
        bool is_known = array > 0 && cells[array].table == cells[array - 1].table;
        cells[array].fixed = is_known ? cells[array - 1].fixed
                                      : require_column(cells[array].table, name.name, name.flag);
    }
    return cells;
}

static cell_kind kind_at(const series *s, size_t i) {
    return table_kind(s->table, series_row(s, i), s->fixed);
}

static size_t count_cells(const array_set *arrays, const series *cells, cell_kind first,
                          cell_kind last) {
    size_t count = 0;
    for (const series *s = cells; s < cells + arrays->count; s++) {
        for (size_t i = 0; i < s->length; i++) count += is_within(kind_at(s, i), first, last);
    }
    return count;
}

static number_arrays read_exactly(const array_set *arrays, const series *cells) {
    read_options exactly = reading;
    exactly.type = TYPE_AUTO;
    return read_numbers(cells, arrays->count, &exactly);
}

/* Only numerals can show a gap beside exact numbers. */
static const text *numerals_with_gaps(const array_set *arrays, const series *cells,
                                      size_t row_count) {
    series *present =
        memcpy(allocate(arrays->count, sizeof *cells), cells, arrays->count * sizeof *cells);
    for (size_t array = 0; array < arrays->count; array++) drop_missing(&present[array], 1);
    number_arrays values = read_exactly(arrays, present);
    const number *next = values.arrays->values;
    text *numerals = allocate(row_count, sizeof *numerals + NUMBER_BYTES);
    char *digits = (char *)(numerals + row_count);
    for (size_t array = 0, row = 0; array < arrays->count; array++) {
        for (size_t i = 0; i < cells[array].length; i++, row++, digits += NUMBER_BYTES) {
            if (kind_at(&cells[array], i) > CELL_MISSING)
                numerals[row] = text_between(digits, print_number(digits, *next++, values.type));
        }
    }
    return numerals;
}

/* A blank in the column of groups stands for the name above it. */
static const text *read_texts(const array_set *arrays, const series *cells, size_t row_count) {
    text *texts = allocate(row_count, sizeof *texts);
    for (size_t array = 0, row = 0; array < arrays->count; array++) {
        const series *s = &cells[array];
        for (size_t i = 0; i < s->length; i++) {
            texts[row++] = s->fixed == arrays->origins[array].groups
                               ? array_name(arrays, array)
                               : cell_as_name(s->table, series_row(s, i), s->fixed);
        }
    }
    return texts;
}

size_t load_column(const array_set *arrays, const cartsum_table *options, named_column name,
                   column_use use) {
    const series *cells = cells_beside(arrays, name);
    cartsum_column *column = (cartsum_column *)&options->columns[cells->fixed];
    size_t row_count = options->row_count;
    if (use != AS_NUMBERS && use != AS_NUMBERS_OR_GAPS)
        column->texts = read_texts(arrays, cells, row_count);
    size_t gaps = use == AS_NUMBERS ? 0 : count_cells(arrays, cells, CELL_BLANK, CELL_MISSING);
    bool holds_text =
        use == AS_FOUND &&
        (gaps == row_count || count_cells(arrays, cells, CELL_MALFORMED, CELL_TEXT) > 0);
    if (use == AS_TEXT || holds_text) return cells->fixed;
    cartsum_column numbers = {.form = CARTSUM_NUMERALS};
    if (gaps > 0) {
        numbers.numbers = numerals_with_gaps(arrays, cells, row_count);
    } else {
        number_arrays values = read_exactly(arrays, cells);
        numbers = number_column(column->name, &values, 0);
    }
    *column = (cartsum_column){column->name, column->texts, numbers.numbers, numbers.form,
                               numbers.places};
    return cells->fixed;
}
