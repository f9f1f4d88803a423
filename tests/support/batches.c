#include "support/batches.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "support/check.h"

/* Sets the strides, and returns how many elements they span. */
static size_t lay_out(test_batch *test, layout order) {
    unsigned axes = test->batch.axis_count;
    size_t span = 1;
    for (unsigned i = 0; i < axes; i++) {
        unsigned axis = order == COLUMN_MAJOR ? i : axes - 1 - i;
        test->strides[axis] = order == BACKWARDS ? -(ptrdiff_t)span : (ptrdiff_t)span;
        span = span * test->shape[axis] + (order == GAPPED_ROWS ? 3 : 0);
    }
    return span;
}

void set_batch_value(test_batch *test, size_t problem, size_t array, size_t position,
                     value number) {
    unsigned axes = test->batch.axis_count;
    size_t rest = (problem * test->shape[axes - 2] + array) * test->shape[axes - 1] + position;
    ptrdiff_t offset = 0;
    for (unsigned i = axes; i-- > 0; rest /= test->shape[i])
        offset += (ptrdiff_t)(rest % test->shape[i]) * test->strides[i];
    if (test->batch.element == CARTSUM_ELEMENT_F32) {
        if (isfinite(number.real)) number.real = fmax(fmin(number.real, FLT_MAX), -FLT_MAX);
        number.real = ((float *)test->batch.values)[offset] = (float)number.real;
    } else {
        ((value *)test->batch.values)[offset] = number;
    }
    ((value *)test->problems[problem].input.arrays[array].values)[position] = number;
}

static void fill(test_batch *test, uint64_t seed) {
    size_t array_count = test->shape[test->batch.axis_count - 2];
    size_t length = test->shape[test->batch.axis_count - 1];
    cartsum_type type = test->batch.element == CARTSUM_ELEMENT_I64 ? CARTSUM_I64 : CARTSUM_F64;
    for (size_t i = 0; i < test->problem_count; i++) {
        pattern kind = (pattern)((seed + i) % PATTERN_COUNT);
        test->problems[i] = square_case(1000 * seed + i, kind, type, array_count, length);
        for (size_t array = 0; array < array_count; array++) {
            const value *values = test->problems[i].input.arrays[array].values;
            for (size_t at = 0; at < length; at++) set_batch_value(test, i, array, at, values[at]);
        }
    }
}

test_batch *new_batch(uint64_t seed, cartsum_element element, layout order, const size_t *shape,
                      unsigned axis_count) {
    test_batch *test = calloc(1, sizeof *test);
    CHECK(test && axis_count >= 2 && axis_count <= MOST_TEST_AXES);
    test->batch = (cartsum_batch)CARTSUM_BATCH_INIT;
    test->batch.element = element;
    test->batch.axis_count = axis_count;
    test->batch.shape = test->shape;
    test->batch.strides = order == ROW_MAJOR ? NULL : test->strides;
    test->problem_count = 1;
    for (unsigned i = 0; i < axis_count; i++) {
        test->shape[i] = shape[i];
        if (i + 2 < axis_count) test->problem_count *= shape[i];
    }
    size_t span = lay_out(test, order);
    size_t bytes = element == CARTSUM_ELEMENT_F32 ? sizeof(float) : sizeof(value);
    test->block = calloc(span, bytes);
    test->problems = calloc(test->problem_count, sizeof *test->problems);
    CHECK(test->block && test->problems);
    test->batch.values = (char *)test->block + (order == BACKWARDS ? (span - 1) * bytes : 0);
    fill(test, seed);
    return test;
}

void free_batch(test_batch *test) {
    for (size_t i = 0; i < test->problem_count; i++) free_case(&test->problems[i]);
    free(test->problems);
    free(test->block);
    free(test);
}
