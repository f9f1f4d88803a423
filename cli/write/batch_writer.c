/* Rows are printed a slice at a time, and on several threads if there are many. A row that can't
 * be printed that way goes through the writer cell by cell. */
#include "write/batch_writer.h"

#include <cartsum/picks.h>

#include "os/limits.h"
#include "write/print_team.h"
#include "write/writer_inside.h"

enum {
    /* A slice should still be in the CPU's cache when the system copies it. */
    SLICE_BYTES = 256 << 10,
    /* The most memory for one thread's cells and slices, and the least that repays a thread. */
    MOST_PRINTER_BYTES = 7 << 20,
    LEAST_PRINTER_BYTES = 1 << 20,
    /* All the threads together take this fraction of a memory limit. */
    LIMIT_SHARE = 16,
    /* Fewer slices would not repay starting a thread. */
    SLICES_A_THREAD = 2
};

struct batch_writer {
    writer *writer;
    option_columns options;
    size_t cache_bytes, slice_bytes;
    size_t most_printers;
    size_t printers; /* that have their memory */
    cell_cache caches[MAX_PRINTERS];
    slice slices[MAX_PRINTERS * SLICES_A_PRINTER];
};

/* ---- Memory ---- */

static void add_printer(batch_writer *b) {
    b->caches[b->printers] = open_cell_cache(b->writer, &b->options, b->cache_bytes);
    for (size_t i = 0; i < SLICES_A_PRINTER; i++) {
        b->slices[b->printers * SLICES_A_PRINTER + i] =
            (slice){.bytes = resize(NULL, b->slice_bytes, 1), .capacity = b->slice_bytes};
    }
    b->printers++;
}

batch_writer *open_batch_writer(writer *w, option_columns options, size_t memory_limit) {
    size_t budget = memory_limit ? memory_limit / LIMIT_SHARE : SIZE_MAX;
    size_t threads = min_size(w->threads ? w->threads : cs_usable_cpus(), MAX_PRINTERS);
    batch_writer *b = allocate(1, sizeof *b);
    b->writer = w;
    b->options = options;
    b->most_printers = max_size(1, min_size(threads, budget / LEAST_PRINTER_BYTES));
    size_t own = min_size(budget / b->most_printers, MOST_PRINTER_BYTES);
    b->slice_bytes = min_size(max_size(SLICE_BYTES, 4 * usual_row_room(w)), own / 4);
    b->cache_bytes = own - SLICES_A_PRINTER * b->slice_bytes;
    add_printer(b);
    return b;
}

/* ---- Cell by cell ---- */

static void write_option(batch_writer *b, size_t place, uint32_t position) {
    writer *w = b->writer;
    const cached_cell *cell = find_cell(b->caches, place, position);
    if (cell) {
        size_t punctuation = w->before_cell[w->at].length;
        write_rendered(w, text_between(cell->bytes + punctuation, cell->bytes + cell->length));
    } else if (position == CARTSUM_NO_OPTION) {
        write_blank(w);
    } else {
        shown_option option = b->options.look_up(b->options.context, place, position);
        write_rendered(w, option.label.length ? render_text(w, w->at, option.label)
                                              : render_number(w, w->at, option.value));
    }
}

static void write_row(batch_writer *b, const row_batch *rows, size_t row) {
    writer *w = b->writer;
    if (w->column_count > 1) write_integer(w, (int64_t)(rows->first_rank + row));
    write_number(w, rows->sums[row]);
    for (size_t place = 0; place < b->options.count; place++)
        write_option(b, place, rows->positions[row * b->options.count + place]);
    for (size_t i = 0; i < rows->total_count; i++)
        write_number(w, rows->totals[row * rows->total_count + i]);
}

/* ---- Slice by slice ---- */

/* Writes a buffer's worth of the slice's rows, or else one row. */
static void write_some(batch_writer *b, const row_batch *rows, slice *s) {
    size_t first = s->next_row;
    print_slice(b->caches, rows, s);
    b->writer->steps->place_rows(b->writer, (text){s->bytes, s->length});
    if (s->next_row == first) write_row(b, rows, s->next_row++);
}

static void finish_slice(void *context, const row_batch *rows, slice *s) {
    batch_writer *b = context;
    b->writer->steps->place_rows(b->writer, (text){s->bytes, s->length});
    while (s->next_row < s->end_row) write_some(b, rows, s);
}

static void write_together(batch_writer *b, const row_batch *rows, size_t first_row,
                           size_t slice_rows, size_t printers) {
    while (b->printers < printers) add_printer(b);
    print_together(
        &(team_job){rows, first_row, slice_rows, printers, b->caches, b->slices, finish_slice, b});
}

/* The first buffer shows how many rows fit in one. A slice gets fewer, as later ones may be longer.
 */
static void write_slices(batch_writer *b, const row_batch *rows, size_t first_row) {
    slice *s = b->slices;
    s->next_row = first_row;
    s->end_row = rows->count;
    write_some(b, rows, s);
    size_t slice_rows = s->next_row - first_row;
    slice_rows -= slice_rows / 4;
    size_t useful = (rows->count - s->next_row) / slice_rows / SLICES_A_THREAD;
    if (b->most_printers > 1 && useful > 1) {
        write_together(b, rows, s->next_row, slice_rows, min_size(useful, b->most_printers));
    } else {
        while (s->next_row < s->end_row) write_some(b, rows, s);
    }
}

static bool is_plain_npy(const writer *w) {
    return w->format == FORMAT_NPY && w->column_count == 1 && w->columns->type.scale == 0;
}

void write_batch(batch_writer *b, const row_batch *rows) {
    writer *w = b->writer;
    uint64_t rows_before = w->rows_written;
    size_t row = 0;
    /* The very first row may start differently, as in a JSON list. */
    while (row < rows->count && (w->rows_written == 0 || !w->steps->place_rows))
        write_row(b, rows, row++);
    if (row == rows->count) return;
    if (is_plain_npy(w)) {
        size_t bytes = (rows->count - row) * sizeof *rows->sums;
        w->steps->place_rows(w, (text){(const char *)(rows->sums + row), bytes});
    } else {
        write_slices(b, rows, row);
    }
    w->rows_written = rows_before + rows->count;
}
