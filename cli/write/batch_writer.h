/* Many rows at once, with the same bytes as writer.h gives for one cell at a time.
 *
 * A row is a bare sum, or else a rank, a sum, some options and perhaps totals. The writer's
 * columns must be just those. */
#ifndef CLI_WRITE_BATCH_WRITER_H
#define CLI_WRITE_BATCH_WRITER_H

#include "write/writer.h"

enum { RANK_COLUMN, SUM_COLUMN, FIRST_OPTION_COLUMN };

/* A cell shows the label, or the value if the label is blank. npy can't have labels. */
typedef struct shown_option {
    text label;
    number value;
} shown_option;

/* The columns of options. A place is the number of one, from 0. */
typedef struct option_columns {
    size_t count;
    size_t max_options;                                                          /* of any place */
    shown_option (*look_up)(const void *context, size_t place, size_t position); /* on any thread */
    const void *context;
} option_columns;

typedef struct row_batch {
    size_t count;
    uint64_t first_rank;
    const number *sums;
    const uint32_t *positions; /* one a place in each row; CARTSUM_NO_OPTION gives a blank */
    const number *totals;
    size_t total_count; /* in each row */
} row_batch;

typedef struct batch_writer batch_writer;

/* It takes a small share of `memory_limit`, unless that is 0. */
batch_writer *open_batch_writer(writer *w, option_columns options, size_t memory_limit);

void write_batch(batch_writer *b, const row_batch *rows);

#endif
