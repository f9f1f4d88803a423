/* Choosing the cells of a series. Their values are read in values.c. */
#include "read/series.h"

#include "core/memory.h"
#include "read/sparse.h"
#include "read/table_inside.h"

static cell_kind kind_at(const series *s, size_t i) {
    return table_kind(s->table, series_row(s, i), series_column(s, i));
}

size_t drop_missing(series *list, size_t count) {
    size_t length = list[0].length;
    uint32_t *kept = allocate(length, sizeof *kept);
    size_t kept_count = 0;
    for (size_t i = 0; i < length; i++) {
        bool present = true;
        for (size_t j = 0; j < count && present; j++) present = kind_at(&list[j], i) > CELL_MISSING;
        if (present) kept[kept_count++] = (uint32_t)i;
    }
    for (size_t j = 0; j < count && kept_count < length; j++) {
        uint32_t *picks = allocate(kept_count, sizeof *picks);
        for (size_t i = 0; i < kept_count; i++) picks[i] = (uint32_t)series_step(&list[j], kept[i]);
        list[j].picks = picks;
        list[j].length = kept_count;
    }
    release(kept);
    return length - kept_count;
}

static series without_blank_end(series s, const read_options *options) {
    if (options->drop_missing) {
        s = without_sparse_blanks(s);
    } else if (!s.across) {
        series filled = without_sparse_blanks(s);
        s.length = filled.length ? series_step(&filled, filled.length - 1) + 1 : 0;
    }
    while (s.length && !s.table->npy &&
           !table_cell(s.table, series_row(&s, s.length - 1), series_column(&s, s.length - 1))
                .length) {
        s.length--;
    }
    if (options->drop_missing) drop_missing(&s, 1);
    return s;
}

series whole_column(const table *t, size_t column) {
    return (series){.table = t, .fixed = column, .length = t->row_count};
}

series column_series(const table *t, size_t column, const read_options *options) {
    return without_blank_end(whole_column(t, column), options);
}

series row_series(const table *t, size_t row, size_t first_column, const read_options *options) {
    size_t end = t->npy ? t->column_count : min_size(t->column_count, row_width(t, row));
    series s = {.table = t, .across = true, .fixed = row, .first = first_column};
    s.length = end - min_size(end, first_column);
    return without_blank_end(s, options);
}

uint32_t lines_skipped(const series *s, size_t i) {
    if (s->table->npy || table_columns(s->table) > 1) return 0;
    return s->table->rows[series_row(s, i)].line - s->table->rows[series_row(s, i - 1)].line - 1;
}
