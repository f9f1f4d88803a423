/* Choosing the cells of a series. Their values are read in values.c. */
#include "read/series.h"

#include "read/table_inside.h"

/* ---- Sparse tables ---- */

/* The filled rows of the column at each place in the file are rows[starts[place]] up to
 * rows[starts[place + 1]]. Both are NULL until a column is asked for. */
struct column_index {
    uint32_t *starts, *rows;
};

void note_if_sparse(table *t) {
    size_t cells = t->rows[t->row_count].first_cell - t->rows[0].first_cell;
    if (is_sparse((double)t->row_count * (double)t->column_count, cells))
        t->column_index = allocate(1, sizeof *t->column_index);
}

/* Advances a column's counter at each filled cell, and unless `rows` is NULL notes the row there.
 */
static void deal_filled_cells(const table *t, uint32_t *counters, uint32_t *rows) {
    for (size_t row = 0; row < t->row_count; row++) {
        for (size_t place = 0; place < row_width(t, row); place = next_place(t, row, place)) {
            if (!file_cell(t, row, place).length) continue;
            if (rows) rows[counters[place]] = (uint32_t)row;
            counters[place]++;
        }
    }
}

/* A counting sort. The counts are taken two places on, and dealing from one place on then leaves
 * each column's start in its own. */
static void build_index(const table *t, struct column_index *index) {
    size_t width = max_size(t->widest_row, t->header.width);
    index->starts = allocate(width + 2, sizeof *index->starts);
    deal_filled_cells(t, index->starts + 2, NULL);
    for (size_t place = 0; place <= width; place++)
        index->starts[place + 1] += index->starts[place];
    index->rows = allocate(index->starts[width + 1], sizeof *index->rows);
    deal_filled_cells(t, index->starts + 1, index->rows);
}

static series filled_in_column(series s) {
    struct column_index *index = s.table->column_index;
    if (!index->starts) build_index(s.table, index);
    size_t place = file_column(s.table, s.fixed);
    s.picks = index->rows + index->starts[place];
    s.length = index->starts[place + 1] - index->starts[place];
    return s;
}

/* The column at this place in the file, or NO_COLUMN if it was left out. */
static size_t column_at(const table *t, size_t place) {
    size_t low = 0;
    for (size_t high = t->column_count - 1; low < high;) {
        size_t middle = (low + high) / 2;
        if (file_column(t, middle) < place) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return file_column(t, low) == place ? low : NO_COLUMN;
}

static series filled_in_row(series s) {
    const table *t = s.table;
    uint32_t *picks = allocate(stored_count(t, s.fixed), sizeof *picks);
    s.length = 0;
    for (size_t place = 0; place < row_width(t, s.fixed); place = next_place(t, s.fixed, place)) {
        size_t column = column_at(t, place);
        if (column >= s.first && table_cell(t, s.fixed, column).length)
            picks[s.length++] = (uint32_t)column;
    }
    s.picks = picks;
    return s;
}

series without_sparse_blanks(series s) {
    if (s.across) return s.table->places ? filled_in_row(s) : s;
    return s.table->column_index && s.fixed < s.table->column_count ? filled_in_column(s) : s;
}

size_t first_sparse_blank(const series *s) {
    size_t i = s->table->column_index ? 0 : s->length;
    while (i < s->length && series_cell(s, i).length) i++;
    return i;
}

/* ---- Series ---- */

size_t drop_missing(series *list, size_t count) {
    size_t length = list[0].length;
    uint32_t *kept = allocate(length, sizeof *kept);
    size_t kept_count = 0;
    for (size_t i = 0; i < length; i++) {
        bool present = true;
        for (size_t j = 0; j < count && present; j++)
            present = series_kind(&list[j], i) > CELL_MISSING;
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
    while (s.length && !s.table->npy && !series_cell(&s, s.length - 1).length) s.length--;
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
