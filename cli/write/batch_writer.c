/* Rows are printed a slice at a time, and on several threads if there are many. A row that can't
 * be printed that way goes through the writer cell by cell. */
#include "write/batch_writer.h"

#include <cartsum/picks.h>

#include "os/limits.h"
#include "write/row_printer.h"

struct batch_writer {
    writer *writer;
    option_columns options;
    size_t cache_bytes, slice_bytes;
    size_t max_printers;
    size_t printers; /* that have their memory */
    cell_cache caches[MAX_PRINTERS];
    slice slices[MAX_PRINTERS * SLICES_PER_PRINTER];
};

/* ---- Memory ---- */

static void add_printer(batch_writer *b) {
    b->caches[b->printers] = open_cell_cache(b->writer, &b->options, b->cache_bytes);
    for (size_t i = 0; i < SLICES_PER_PRINTER; i++) {
        b->slices[b->printers * SLICES_PER_PRINTER + i] =
            (slice){.bytes = resize(NULL, b->slice_bytes, 1), .capacity = b->slice_bytes};
    }
    b->printers++;
}

batch_writer *open_batch_writer(writer *w, option_columns options, size_t memory_limit) {
    size_t budget = memory_limit ? memory_limit / MEMORY_LIMIT_DIVISOR : SIZE_MAX;
    size_t threads = min_size(w->threads ? w->threads : cs_usable_cpus(), MAX_PRINTERS);
    batch_writer *b = allocate(1, sizeof *b);
    b->writer = w;
    b->options = options;
    b->max_printers = max_size(1, min_size(threads, budget / MIN_PRINTER_BYTES));
    size_t own = min_size(budget / b->max_printers, MAX_PRINTER_BYTES);
    b->slice_bytes = min_size(max_size(SLICE_BYTES, 4 * usual_row_room(w)), own / 4);
    b->cache_bytes = own - SLICES_PER_PRINTER * b->slice_bytes;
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

/* ---- On several threads ---- */

/* Threads print slices a little ahead of the main thread, which writes them in order, so a failure
 * or a signal is handled as without them. The slices' buffers form a ring, and any thread claims
 * the next slice once its buffer is free. */
typedef struct print_job {
    batch_writer *batch;
    const row_batch *rows;
    size_t first_row, slice_rows;
    size_t slice_count, ring_size;
    cs_mutex lock; /* for all below */
    cs_condition changed;
    size_t claimed, finished; /* slices */
    bool printed[MAX_PRINTERS * SLICES_PER_PRINTER];
} print_job;

typedef struct print_thread {
    print_job *job;
    cell_cache *cache;
    cs_thread thread;
} print_thread;

/* Prints the next slice if it can be claimed, or else waits for a change. The caller holds the
 * lock, which is let go meanwhile. */
static void print_or_wait(print_job *job, cell_cache *cache) {
    if (job->claimed == job->slice_count || job->claimed == job->finished + job->ring_size) {
        cs_condition_wait(&job->changed, &job->lock);
        return;
    }
    size_t turn = job->claimed++;
    cs_mutex_unlock(&job->lock);
    slice *s = &job->batch->slices[turn % job->ring_size];
    s->next_row = job->first_row + turn * job->slice_rows;
    s->end_row = min_size(s->next_row + job->slice_rows, job->rows->count);
    print_slice(cache, job->rows, s);
    cs_mutex_lock(&job->lock);
    job->printed[turn % job->ring_size] = true;
    cs_condition_wake_all(&job->changed);
}

static void run_print_thread(void *argument) {
    const print_thread *own = argument;
    print_job *job = own->job;
    cs_mutex_lock(&job->lock);
    while (job->claimed < job->slice_count) print_or_wait(job, own->cache);
    cs_mutex_unlock(&job->lock);
}

static void write_in_order(print_job *job) {
    batch_writer *b = job->batch;
    cs_mutex_lock(&job->lock);
    while (job->finished < job->slice_count) {
        size_t at = job->finished % job->ring_size;
        while (!job->printed[at]) print_or_wait(job, b->caches);
        cs_mutex_unlock(&job->lock);
        slice *s = &b->slices[at];
        b->writer->steps->place_rows(b->writer, (text){s->bytes, s->length});
        while (s->next_row < s->end_row) write_some(b, job->rows, s);
        cs_mutex_lock(&job->lock);
        job->printed[at] = false;
        job->finished++;
        cs_condition_wake_all(&job->changed);
    }
    cs_mutex_unlock(&job->lock);
}

/* `printers` counts the main thread. A thread that can't start only costs time. */
static void write_together(batch_writer *b, const row_batch *rows, size_t first_row,
                           size_t slice_rows, size_t printers) {
    while (b->printers < printers) add_printer(b);
    print_job job = {b,
                     rows,
                     first_row,
                     slice_rows,
                     .slice_count = (rows->count - first_row + slice_rows - 1) / slice_rows,
                     .ring_size = printers * SLICES_PER_PRINTER,
                     .lock = CS_MUTEX_INIT,
                     .changed = CS_CONDITION_INIT};
    print_thread threads[MAX_PRINTERS];
    size_t started = 0;
    for (; started + 1 < printers; started++) {
        threads[started] = (print_thread){.job = &job, .cache = &b->caches[started + 1]};
        if (!cs_thread_start(&threads[started].thread, run_print_thread, &threads[started])) break;
    }
    write_in_order(&job);
    for (size_t i = 0; i < started; i++) cs_thread_join(&threads[i].thread);
    cs_condition_destroy(&job.changed);
    cs_mutex_destroy(&job.lock);
}

/* ---- Batches ---- */

/* The first buffer shows how many rows fit in one. A slice gets fewer, as later ones may be longer.
 */
static void write_slices(batch_writer *b, const row_batch *rows, size_t first_row) {
    slice *s = b->slices;
    s->next_row = first_row;
    s->end_row = rows->count;
    write_some(b, rows, s);
    size_t slice_rows = s->next_row - first_row;
    slice_rows -= slice_rows / 4;
    size_t useful = (rows->count - s->next_row) / slice_rows / MIN_SLICES_PER_THREAD;
    if (b->max_printers > 1 && useful > 1) {
        write_together(b, rows, s->next_row, slice_rows, min_size(useful, b->max_printers));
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
