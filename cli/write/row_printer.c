/* Nearly every cell is a copy: an option's from the cache, and a rank or a repeated sum from a row
 * above it in the buffer. */
#include "write/row_printer.h"

#include "write/writer_inside.h"

/* What is carried from row to row. Its cells lie in the buffer, with their punctuation. */
typedef struct row_printer {
    const writer *writer;
    text rank_cell, sum_cell; /* blank before the first row */
    number sum;
} row_printer;

size_t usual_row_room(const writer *w) {
    size_t bytes = w->row_end.length + PADDED_BYTES;
    for (size_t at = 0; at < w->column_count; at++)
        bytes += w->before_cell[at].length + NUMBER_BYTES;
    return bytes;
}

static text print_column(char *out, const writer *w, size_t at, number value) {
    char *cell = copy_padded(out, w->before_cell[at]);
    return text_between(out, print_cell(cell, w->format, &w->columns[at], value));
}

/* Within a hundred, ranks differ only in their last two digits. */
static inline char *print_rank(char *out, row_printer *p, uint64_t rank) {
    uint32_t last_two = (uint32_t)(rank % 100);
    if (last_two == 0 || rank < 100 || !p->rank_cell.length || p->writer->format == FORMAT_NPY) {
        p->rank_cell = print_column(out, p->writer, RANK_COLUMN, (number){.integer = (int64_t)rank});
        return out + p->rank_cell.length;
    }
    out = copy_padded(out, p->rank_cell);
    out[-2] = (char)('0' + last_two / 10);
    out[-1] = (char)('0' + last_two % 10);
    return out;
}

/* Comparing the bits tells 0 from -0. */
static inline char *print_sum(char *out, row_printer *p, size_t at, number sum) {
    if (p->sum_cell.length && sum.integer == p->sum.integer) return copy_padded(out, p->sum_cell);
    p->sum = sum;
    p->sum_cell = print_column(out, p->writer, at, sum);
    return out + p->sum_cell.length;
}

/* NULL if a cell is too long. `spare` is the room beyond the usual, which long cells draw on. */
static inline char *print_options(char *out, size_t spare, cell_cache *cache,
                                  const uint32_t *positions, size_t count) {
    for (size_t place = 0; place < count; place++) {
        text cell;
        if (!find_cell(cache, place, positions[place], &cell)) return NULL;
        if (cell.length > PADDED_BYTES) {
            if (cell.length > spare) return NULL;
            spare -= cell.length;
        }
        out = copy_padded(out, cell);
    }
    return out;
}

/* Returns the end of the cells, or NULL as print_options does. */
static inline char *print_cells(char *out, size_t spare, row_printer *p, cell_cache *cache,
                                const row_batch *rows, size_t row) {
    const writer *w = p->writer;
    if (w->column_count == 1) return print_sum(out, p, 0, rows->sums[row]);
    size_t count = cache->options->count;
    out = print_rank(out, p, rows->first_rank + row);
    out = print_sum(out, p, SUM_COLUMN, rows->sums[row]);
    out = print_options(out, spare, cache, rows->positions + row * count, count);
    if (!out || !rows->totals) return out;
    return out + print_column(out, w, w->column_count - 1, rows->totals[row]).length;
}

void print_slice(cell_cache *cache, const row_batch *rows, slice *s) {
    row_printer printer = {.writer = cache->writer};
    size_t room = usual_row_room(cache->writer);
    text row_end = cache->writer->row_end;
    char *out = s->bytes;
    const char *end = out + s->capacity;
    size_t row = s->next_row;
    for (; row < s->end_row && (size_t)(end - out) >= room; row++) {
        char *cells_end = print_cells(out, (size_t)(end - out) - room, &printer, cache, rows, row);
        if (!cells_end) break;
        out = copy_padded(cells_end, row_end);
    }
    s->next_row = row;
    s->length = (size_t)(out - s->bytes);
}
