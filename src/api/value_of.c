/* The value of a given tuple, added up over the same tree as every result. */
#include <inttypes.h>

#include "base/validate.h"

typedef struct tuple {
    /* Volatile, so that the position that was checked is the one that is used. */
    const volatile uint32_t *positions;
    size_t row;
} tuple;

static bool element_key(cs_context *context, const cs_problem *problem, tuple chosen, size_t array,
                        cs_key *key) {
    uint32_t position = chosen.positions[array];
    size_t length = problem->arrays[array].length;
    if (position >= length) {
        return cs_fail_at(context, CARTSUM_BAD_ARGUMENT, array, position,
                          "row %zu of the indices: array %zu has no position %" PRIu32
                          "; its last is %zu",
                          chosen.row, array, position, length - 1);
    }
    *key = cs_problem_key(problem, array, position);
    return true;
}

static bool sum_key(cs_context *context, const cs_problem *problem, tuple chosen, size_t begin,
                    size_t end, cs_key *key) {
    if (end - begin == 1) return element_key(context, problem, chosen, begin, key);
    size_t middle = cs_middle(begin, end);
    cs_key left = {0};
    cs_key right = {0};
    if (!sum_key(context, problem, chosen, begin, middle, &left) ||
        !sum_key(context, problem, chosen, middle, end, &right)) {
        return false;
    }
    *key = cs_combine(problem->arithmetic, left, right);
    return true;
}

static bool write_values(cs_context *context, const cs_problem *problem, const uint32_t *indices,
                         size_t row_count, cs_key *values) {
    if (row_count == 0) return true;
    if (!indices) return cs_fail(context, CARTSUM_BAD_ARGUMENT, "the indices are NULL");
    if (!values) return cs_fail(context, CARTSUM_BAD_ARGUMENT, "the values buffer is NULL");
    size_t width = problem->array_count;
    context->total = row_count;
    for (size_t row = 0; row < row_count; row++) {
        cs_key key = {0};
        if (!sum_key(context, problem, (tuple){indices + row * width, row}, 0, width, &key)) {
            return false;
        }
        values[row] = cs_problem_value(problem, key);
        context->done = row + 1;
        if (!cs_tick(context, width)) return false;
    }
    return true;
}

cartsum_status cartsum_value_of(const cartsum_input *input, const uint32_t *indices,
                                size_t row_count, const cartsum_options *options, void *values,
                                cartsum_error *error) {
    cs_context context;
    cs_problem problem;
    if (cs_context_open(&context, options) && cs_check_shape(&context, input, &problem) &&
        cs_check_values(&context, &problem)) {
        write_values(&context, &problem, indices, row_count, values);
    }
    return cs_context_close(&context, error);
}
