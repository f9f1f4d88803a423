/* Seeded batches: a block for cartsum_top_batch, and the same problems one by one. */
#ifndef TESTS_BATCHES_H
#define TESTS_BATCHES_H

#include "support/cases.h"

typedef enum layout { ROW_MAJOR, COLUMN_MAJOR, BACKWARDS, GAPPED_ROWS, LAYOUT_COUNT } layout;

enum { MOST_TEST_AXES = 5 };

typedef struct test_batch {
    cartsum_batch batch;
    size_t shape[MOST_TEST_AXES];
    ptrdiff_t strides[MOST_TEST_AXES];
    void *block;
    size_t problem_count;
    test_case *problems; /* floats are widened here */
} test_batch;

/* Valid problems, which go through the patterns. The shape has no 0. */
test_batch *new_batch(uint64_t seed, cartsum_element element, layout order, const size_t *shape,
                      unsigned axis_count);

/* Sets a value in the block and in its problem. In a batch of floats it is rounded to one. */
void set_batch_value(test_batch *test, size_t problem, size_t array, size_t position, value number);

void free_batch(test_batch *test);

#endif
