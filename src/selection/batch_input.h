/* A caller's batch of shape (..., m, n), checked once and then read one problem at a time.
 * Problems are numbered in row-major order over the leading axes. */
#ifndef CS_SELECTION_BATCH_INPUT_H
#define CS_SELECTION_BATCH_INPUT_H

#include "base/context.h"
#include "base/problem.h"
#include "kernels/kernels.h"

enum { CS_MAX_AXES = 64 };

typedef struct cs_axis {
    size_t length;
    ptrdiff_t stride; /* in bytes */
} cs_axis;

typedef struct cs_batch_input {
    cs_problem shape; /* what every problem shares: all but its arrays */
    size_t problem_count;
    const char *values;
    bool is_float;
    cs_axis arrays, positions; /* the last two axes */
    size_t leading_count;
    cs_axis leading[CS_MAX_AXES - 2];
} cs_batch_input;

/* Checks the struct and the shape, and reads no values. */
bool cs_check_batch(cs_context *context, const cartsum_batch *batch, cs_batch_input *input);

/* One thread's memory for the current problem. */
typedef struct cs_batch_reader {
    cartsum_array *arrays;
    cs_key *copy;   /* NULL when the methods can read the values where they lie */
    uint64_t ranks; /* that each problem is asked for */
    /* NULL, or the positions of the values that each array was cut down to, if it was. */
    uint32_t (*picked)[CS_FEW_KEYS];
} cs_batch_reader;

bool cs_open_batch_reader(cs_context *context, const cs_batch_input *input, uint64_t ranks,
                          cs_batch_reader *reader);

/* The problem of this number. It is valid until the reader's next one. */
cs_problem cs_read_batch_problem(const cs_batch_input *input, const cs_batch_reader *reader,
                                 size_t number);

/* Turns a page's positions in the problem that was read last into positions in the batch. */
void cs_restore_positions(const cs_batch_input *input, const cs_batch_reader *reader,
                          const cs_page *page);

/* Fails as `cause` did, with the problem's index before the message. */
bool cs_fail_in_problem(cs_context *context, const cs_batch_input *input, size_t number,
                        const cartsum_error *cause);

#endif
