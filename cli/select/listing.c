/* The columns of a listing, what each option shows, and the size of a batch. */
#include "select/listing.h"

#include <cartsum/picks.h>

#include "core/memory.h"
#include "write/batch_writer.h"

enum {
    /* Larger batches of results cost the library less for each, and take more memory. */
    BATCH_BYTES = 16 << 20,
    /* Results in the first batch, which is small so that the first rows appear at once. */
    FIRST_BATCH = 1024
};

struct listing {
    const array_set *arrays;
    row_layout columns;
    size_t width; /* the places of all the arrays */
    size_t memory_limit;
    row_detail detail;
    writer *writer;
    batch_writer *batches;
    uint64_t rank;
    size_t *array_of; /* by place */
    number *totals;   /* of a batch, if there are weights */
    size_t totals_capacity;
};

static size_t row_bytes(size_t width, row_detail shown) {
    return sizeof(number) + (shown == SHOW_SUMS ? 0 : width * sizeof(uint32_t));
}

static batch allocate_rows(size_t width, row_detail shown, uint64_t capacity) {
    batch b = {resize(NULL, capacity, row_bytes(width, shown)), NULL, capacity};
    if (shown != SHOW_SUMS) b.positions = (uint32_t *)(b.sums + capacity);
    return b;
}

static size_t rows_that_fit(size_t width, row_detail shown, size_t memory_limit) {
    size_t bytes = memory_limit ? min_size(BATCH_BYTES, memory_limit / 8) : BATCH_BYTES;
    return max_size(1, bytes / row_bytes(width, shown));
}

batch allocate_batch(const problem *p, row_detail shown, uint64_t capacity) {
    return allocate_rows(p->arrays.count, shown, capacity);
}

size_t batch_capacity(const problem *p, row_detail shown) {
    return rows_that_fit(p->arrays.count, shown, p->options.memory_limit);
}

batch allocate_batch_for(const listing *l, uint64_t wanted) {
    size_t capacity = min_size(wanted, rows_that_fit(l->width, l->detail, l->memory_limit));
    return allocate_rows(l->width, l->detail, capacity);
}

size_t next_batch_size(const batch *b, uint64_t done, uint64_t wanted) {
    return min_size(min_size(b->capacity, wanted - done), max_size(FIRST_BATCH, done));
}

/* ---- Columns ---- */

static size_t digit_count(uint64_t value) {
    size_t count = 1;
    for (; value >= 10; value /= 10) count++;
    return count;
}

static output_column array_column(const array_set *arrays, size_t array, row_detail shown) {
    output_column c = {.name = array_name(arrays, array), .type = arrays->values.type};
    size_t length = arrays->cells[array].length;
    if (shown == SHOW_POSITIONS) {
        c.type = INTEGER_TYPE;
        c.longest = digit_count(length - 1);
    } else if (has_labels(arrays, array)) {
        c.kind = COLUMN_TEXT;
        for (size_t i = 0; i < length; i++)
            c.longest = max_size(c.longest, option_label(arrays, array, i).length);
    }
    return c;
}

static size_t places_of(const listing *l, size_t array) {
    return l->columns.places ? l->columns.places[array] : 1;
}

/* Several places are numbered, as in RB_1 and RB_2. */
static size_t add_array_columns(const listing *l, size_t array, output_column *columns) {
    output_column c = array_column(l->arrays, array, l->detail);
    size_t places = places_of(l, array);
    for (size_t place = 0; place < places; place++) {
        columns[place] = c;
        if (places > 1)
            columns[place].name = text_of(formatted("%s_%zu", string_of(c.name), place + 1));
    }
    return places;
}

static writer *open_columns(const listing *l, uint64_t rows) {
    size_t count = 0;
    output_column *columns = allocate(l->width + 3, sizeof *columns);
    columns[count++] = (output_column){.name = text_of("rank"), .type = INTEGER_TYPE};
    columns[0].longest = min_size(digit_count(rows == UNKNOWN_ROWS ? rows : l->rank + rows), 9);
    columns[count++] = (output_column){.name = text_of("sum"), .type = l->arrays->values.type};
    for (size_t i = 0; i < l->arrays->count; i++) count += add_array_columns(l, i, columns + count);
    if (l->columns.weights)
        columns[count++] = (output_column){.name = text_of("total"), .type = INTEGER_TYPE};
    writer *w = open_writer(columns, count, rows, &writing);
    release(columns);
    return w;
}

static shown_option look_up_option(const void *context, size_t place, size_t position) {
    const listing *l = context;
    if (l->detail == SHOW_POSITIONS) return (shown_option){{"", 0}, {.integer = (int64_t)position}};
    size_t array = l->array_of[place];
    return (shown_option){option_label(l->arrays, array, position),
                          number_at(&l->arrays->values, array, position)};
}

static option_columns describe_options(listing *l) {
    size_t most_options = 0;
    l->array_of = allocate(l->width, sizeof *l->array_of);
    for (size_t array = 0, place = 0; array < l->arrays->count; array++) {
        most_options = max_size(most_options, l->arrays->cells[array].length);
        for (size_t end = place + places_of(l, array); place < end; place++)
            l->array_of[place] = array;
    }
    return (option_columns){l->width, most_options, look_up_option, l};
}

listing *open_listing(const problem *p, const rank_request *asked, uint64_t rows,
                      const int64_t *const *weights) {
    return open_listing_of(p, asked, rows, (row_layout){weights, NULL});
}

listing *open_listing_of(const problem *p, const rank_request *asked, uint64_t rows,
                         row_layout columns) {
    listing *l = allocate(1, sizeof *l);
    *l = (listing){.arrays = &p->arrays,
                   .columns = columns,
                   .memory_limit = p->options.memory_limit,
                   .detail = asked->detail,
                   .rank = asked->skip};
    for (size_t array = 0; array < p->arrays.count; array++) l->width += places_of(l, array);
    if (l->detail == SHOW_SUMS) {
        write_options bare = writing;
        bare.bare = true;
        output_column sums = {.name = text_of("sum"), .type = p->arrays.values.type};
        l->writer = open_writer(&sums, 1, rows, &bare);
        l->batches = open_batch_writer(l->writer, (option_columns){0}, l->memory_limit);
    } else {
        l->writer = open_columns(l, rows);
        l->batches = open_batch_writer(l->writer, describe_options(l), l->memory_limit);
    }
    return l;
}

/* ---- Rows ---- */

static number total_weight(const listing *l, const uint32_t *positions) {
    uint64_t total = 0; /* it fits in the end, but might not on the way */
    for (size_t place = 0; place < l->width; place++) {
        if (positions[place] != CARTSUM_NO_OPTION)
            total += (uint64_t)l->columns.weights[l->array_of[place]][positions[place]];
    }
    return (number){.integer = (int64_t)total};
}

static const number *total_weights(listing *l, const row_batch *rows) {
    l->totals = reserve(l->totals, &l->totals_capacity, rows->count, sizeof *l->totals);
    for (size_t i = 0; i < rows->count; i++)
        l->totals[i] = total_weight(l, rows->positions + i * l->width);
    return l->totals;
}

void list_batch(listing *l, const batch *b, size_t begin, size_t end) {
    row_batch rows = {.count = end - begin, .first_rank = l->rank + 1, .sums = b->sums + begin};
    if (l->detail != SHOW_SUMS) {
        rows.positions = b->positions + begin * l->width;
        if (l->columns.weights) rows.totals = total_weights(l, &rows);
    }
    write_batch(l->batches, &rows);
    l->rank += rows.count;
    flush_writer(l->writer);
}

void close_listing(listing *l) { close_writer(l->writer); }

void explain_no_rows(const rank_request *asked) {
    if (asked->k == 0) return;
    notice("no sum%s is %s", asked->limit && asked->skip ? " after those skipped" : "",
           asked->limit ? "within the limit" : "left after those skipped");
}
