/* Many bare numbers at once. Printing a double takes ten times as long as finding it, so slices of
 * the list are printed on several threads, and a repeated value is copied, not printed again. */
#include "os/limits.h"
#include "os/threads.h"
#include "write/writer_inside.h"

enum {
    /* A slice takes about a millisecond, which repays starting a thread. More takes more memory. */
    SLICE_VALUES = 1 << 14,
    /* One thread writes all the slices out, so more would mostly wait for it. */
    MAX_THREADS = 8,
    /* Holds any printed number. Copying a fixed size is faster than copying its own length. */
    COPY_BYTES = 32
};

typedef struct slice {
    const writer *writer;
    const number *values;
    size_t count;
    char *begin, *end;
} slice;

static void print_slice(void *argument) {
    slice *s = argument;
    output_format format = s->writer->format;
    char *out = s->begin;
    for (size_t i = 0, length = 0; i < s->count; i++, out += length) {
        if (i && s->values[i].integer == s->values[i - 1].integer) {
            memmove(out, out - length, COPY_BYTES);
            continue;
        }
        char *end = print_cell(out, format, s->writer->columns, s->values[i]);
        *end = '\n';
        length = (size_t)(end - out) + (format != FORMAT_NPY);
    }
    s->end = out;
}

static size_t usable_threads(writer *w) {
    if (w->threads == 0) w->threads = cs_usable_cpus();
    return min_size(w->threads, MAX_THREADS);
}

/* The caller takes the first slice, and any whose thread can't start. */
static void print_slices(output *out, slice *slices, size_t count) {
    cs_thread threads[MAX_THREADS];
    bool started[MAX_THREADS] = {false};
    for (size_t i = 1; i < count; i++)
        started[i] = cs_thread_start(&threads[i], print_slice, &slices[i]);
    for (size_t i = 0; i < count; i++) {
        if (started[i]) {
            cs_thread_join(&threads[i]);
        } else {
            print_slice(&slices[i]);
        }
    }
    for (size_t i = 0; i < count; i++) put_text(out, text_between(slices[i].begin, slices[i].end));
}

static void print_numbers(writer *w, const number *values, size_t count) {
    size_t threads = count > SLICE_VALUES && w->format != FORMAT_NPY ? usable_threads(w) : 1;
    size_t slice_bytes = min_size(count, SLICE_VALUES) * NUMBER_BYTES;
    w->cell.bytes = reserve(w->cell.bytes, &w->cell.capacity, threads * slice_bytes, 1);
    for (size_t done = 0; done < count;) {
        slice slices[MAX_THREADS];
        size_t used = 0;
        for (; used < threads && done < count; done += slices[used++].count) {
            slices[used] = (slice){w, values + done, min_size(count - done, SLICE_VALUES),
                                   w->cell.bytes + used * slice_bytes, NULL};
        }
        print_slices(w->out, slices, used);
    }
}

void write_number_list(writer *w, const number *values, size_t count) {
    if (w->format == FORMAT_NPY ? w->rows == UNKNOWN_ROWS : !w->bare || w->format == FORMAT_JSON) {
        for (size_t i = 0; i < count; i++) write_number(w, values[i]);
        return;
    }
    w->rows_written += count;
    if (w->format == FORMAT_NPY && w->columns->type.scale == 0) {
        put_text(w->out, (text){(const char *)values, count * sizeof *values});
    } else {
        print_numbers(w, values, count);
    }
}
