/* The library's rows as output: the columns, what each option shows, and the size of a batch. */
#include "core/memory.h"
#include "core/progress.h"
#include "os/clock.h"
#include "top/top.h"
#include "write/batch_writer.h"

enum {
    /* Larger batches of results cost the library less for each, and take more memory. */
    BATCH_BYTES = 16 << 20,
    /* Results in the first batch, which is small so that the first rows appear at once. */
    FIRST_BATCH = 1024
};

/* Rows are held back to line them up for at most this long, so that Ctrl-C loses none later. */
static const double max_held_seconds = 0.25;

static writer *waiting_writer; /* with rows to show, while a search of unknown length goes on */
static double waiting_since;

int watch_search(void *context, uint64_t done, uint64_t total) {
    if (waiting_writer && cs_clock_seconds() - waiting_since > max_held_seconds) {
        hurry_writer(waiting_writer);
        waiting_writer = NULL;
    }
    return report_progress(context, done, total);
}

typedef struct listing {
    const array_set *arrays;
    const cartsum_layout *shape;
    bool by_position;
} listing;

static size_t digit_count(uint64_t value) {
    size_t count = 1;
    for (; value >= 10; value /= 10) count++;
    return count;
}

static shown_option look_up_option(const void *context, size_t place, size_t position) {
    const listing *l = context;
    size_t array = array_of_row(
        l->shape->columns[FIRST_OPTION_COLUMN + place].first_option + position, &position);
    if (!l->by_position)
        return (shown_option){option_label(l->arrays, array, position),
                              number_at(&l->arrays->values, array, position)};
    /* A slot takes options of several groups, so it shows which row of the file each is. */
    if (request.slots) position = series_row(&l->arrays->cells[array], position);
    return (shown_option){{"", 0}, {.integer = (int64_t)position}};
}

static output_column option_column(const listing *l, size_t place) {
    const cartsum_result_column *column = &l->shape->columns[FIRST_OPTION_COLUMN + place];
    output_column c = {.name = column->name, .type = l->arrays->values.type};
    size_t position = 0;
    if (l->by_position) {
        c.type = INTEGER_TYPE;
        c.longest = digit_count(column->option_count - 1);
    } else if (has_labels(l->arrays, array_of_row(column->first_option, &position))) {
        c.kind = COLUMN_TEXT;
        for (size_t i = 0; i < column->option_count; i++)
            c.longest = max_size(c.longest, look_up_option(l, place, i).label.length);
    }
    return c;
}

static writer *open_columns(const listing *l, uint64_t rows) {
    const cartsum_layout *shape = l->shape;
    size_t count = FIRST_OPTION_COLUMN + shape->width + shape->total_count;
    output_column *columns = allocate(count, sizeof *columns);
    for (size_t i = 0; i < count; i++) {
        const cartsum_result_column *c = &shape->columns[i];
        bool is_option = is_within(i, FIRST_OPTION_COLUMN, FIRST_OPTION_COLUMN + shape->width - 1);
        columns[i] = is_option
                         ? option_column(l, i - FIRST_OPTION_COLUMN)
                         : (output_column){.name = c->name, .type = {c->type, (int)c->places}};
    }
    columns[RANK_COLUMN].longest =
        min_size(digit_count(rows == UNKNOWN_ROWS ? rows : request.skip + rows), 9);
    write_options options = writing;
    options.bare = request.detail == CARTSUM_SHOW_SUMS;
    writer *w = options.bare ? open_writer(columns + SUM_COLUMN, 1, rows, &options)
                             : open_writer(columns, count, rows, &options);
    release(columns);
    return w;
}

static option_columns describe_options(const listing *l) {
    size_t max_options = 0;
    for (size_t place = 0; place < l->shape->width; place++)
        max_options =
            max_size(max_options, l->shape->columns[FIRST_OPTION_COLUMN + place].option_count);
    return (option_columns){l->shape->width, max_options, look_up_option, l};
}

void list_rows(cartsum_rows *rows, const problem *p, bool by_position) {
    const cartsum_layout *shape = cartsum_rows_layout(rows);
    listing l = {&p->arrays, shape, by_position};
    if (shape->row_count == CARTSUM_ENDLESS_ROWS && chosen_format(&writing) == FORMAT_NPY)
        fail("there are over 2^63 - 1 sums, too many for npy; give -k or --limit");
    uint64_t count = shape->row_count == CARTSUM_ENDLESS_ROWS ? UNKNOWN_ROWS : shape->row_count;
    uint64_t wanted = min_size(count, request.k);
    size_t limit = p->options.memory_limit;
    size_t row_bytes = (1 + shape->total_count) * sizeof(number) + shape->width * sizeof(uint32_t);
    size_t capacity = max_size(
        1, min_size(wanted, min_size(BATCH_BYTES, limit ? limit / 8 : SIZE_MAX) / row_bytes));
    number *sums = resize(NULL, capacity, row_bytes);
    number *totals = sums + capacity;
    uint32_t *positions = (uint32_t *)(totals + capacity * shape->total_count);
    row_batch batch = {0, request.skip + 1, sums, positions, totals, shape->total_count};
    writer *w = open_columns(&l, count);
    batch_writer *batches = open_batch_writer(w, describe_options(&l), limit);
    for (uint64_t done = 0;; done += batch.count) {
        report_overall_progress(done, wanted == UNKNOWN_ROWS ? 0 : wanted);
        size_t k = min_size(capacity, max_size(FIRST_BATCH, done));
        cartsum_report report;
        check_rows(
            cartsum_rows_next(rows, k, sums, positions, &totals->integer, &batch.count, &report),
            &report);
        if (batch.count == 0) break;
        write_batch(batches, &batch);
        flush_writer(w);
        batch.first_rank += batch.count;
        if (done > 0 || count != UNKNOWN_ROWS) continue;
        waiting_writer = w;
        waiting_since = cs_clock_seconds();
    }
    close_writer(w);
}
