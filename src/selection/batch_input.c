#include "selection/batch_input.h"

#include <stdio.h>

#include "base/memory.h"
#include "base/validate.h"

/* ---- Checking ---- */

static bool check_fields(cs_context *context, const cartsum_batch *batch) {
    if (!cs_check_struct(context, batch, sizeof *batch, "batch", "CARTSUM_BATCH_INIT"))
        return false;
    if ((unsigned)batch->element > CARTSUM_ELEMENT_F32) {
        return cs_fail(context, CARTSUM_BAD_ARGUMENT,
                       "batch.element is %d, which is none of its values", (int)batch->element);
    }
    if (batch->axis_count < 2 || batch->axis_count > CS_MAX_AXES) {
        return cs_fail(context, CARTSUM_BAD_ARGUMENT,
                       "batch.axis_count is %u, but must be from 2 to %d", batch->axis_count,
                       CS_MAX_AXES);
    }
    return batch->shape || cs_fail(context, CARTSUM_BAD_ARGUMENT, "batch.shape is NULL");
}

/* The products are unsigned because they may wrap: nothing bounds the stride of an axis that is
 * never stepped along. */
static void read_axes(const cartsum_batch *batch, cs_batch_input *input) {
    size_t element_bytes = input->is_float ? sizeof(float) : sizeof(cs_key);
    size_t packed_stride = 1;
    input->leading_count = batch->axis_count - 2;
    for (size_t i = batch->axis_count; i-- > 0; packed_stride *= batch->shape[i]) {
        size_t stride = batch->strides ? (size_t)batch->strides[i] : packed_stride;
        cs_axis axis = {batch->shape[i], (ptrdiff_t)(stride * element_bytes)};
        if (i < input->leading_count) {
            input->leading[i] = axis;
        } else {
            *(i == input->leading_count ? &input->arrays : &input->positions) = axis;
        }
    }
}

static bool count_problems(cs_context *context, cs_batch_input *input) {
    uint64_t count = 1;
    for (size_t i = 0; i < input->leading_count; i++)
        count = cs_count_multiply(count, input->leading[i].length);
    input->problem_count = count;
    return count < CS_TOO_MANY ||
           cs_fail(context, CARTSUM_OVERFLOW, "the batch has more than 2^63 - 1 problems");
}

bool cs_check_batch(cs_context *context, const cartsum_batch *batch, cs_batch_input *input) {
    if (!check_fields(context, batch)) return false;
    input->values = batch->values;
    input->is_float = batch->element == CARTSUM_ELEMENT_F32;
    read_axes(batch, input);
    cartsum_type type = batch->element == CARTSUM_ELEMENT_I64 ? CARTSUM_I64 : CARTSUM_F64;
    return cs_check_grid(context, type, input->arrays.length, input->positions.length,
                         &input->shape) &&
           count_problems(context, input) &&
           (input->values || input->problem_count == 0 ||
            cs_fail(context, CARTSUM_BAD_ARGUMENT, "batch.values is NULL"));
}

/* ---- Reading ---- */

bool cs_open_batch_reader(cs_context *context, const cs_batch_input *input,
                          cs_batch_reader *reader) {
    *reader =
        (cs_batch_reader){cs_alloc(context, input->arrays.length, sizeof(cartsum_array)), NULL};
    if (!reader->arrays) return false;
    if (!input->is_float && input->positions.stride == sizeof(cs_key)) return true;
    reader->copy = cs_alloc(context, input->shape.value_count, sizeof(cs_key));
    return reader->copy != NULL;
}

static const char *first_value(const cs_batch_input *input, size_t number) {
    const char *first = input->values;
    for (size_t i = input->leading_count; i-- > 0;) {
        cs_axis axis = input->leading[i];
        first += (ptrdiff_t)(i == 0 ? number : number % axis.length) * axis.stride;
        if (i > 0) number /= axis.length;
    }
    return first;
}

/* A loop of its own, which the compiler can vectorise. */
static void widen(const float *restrict from, size_t length, double *restrict to) {
    for (size_t i = 0; i < length; i++) to[i] = from[i];
}

static const cs_key *copy_array(const cs_batch_input *input, const char *from, cs_key *to) {
    cs_axis axis = input->positions;
    if (!input->is_float) {
        for (size_t i = 0; i < axis.length; i++)
            to[i] = *(const cs_key *)(from + (ptrdiff_t)i * axis.stride);
    } else if (axis.stride == sizeof(float)) {
        widen((const float *)from, axis.length, &to->real);
    } else {
        for (size_t i = 0; i < axis.length; i++)
            to[i].real = *(const float *)(from + (ptrdiff_t)i * axis.stride);
    }
    return to;
}

cs_problem cs_read_batch_problem(const cs_batch_input *input, const cs_batch_reader *reader,
                                 size_t number) {
    const char *first = first_value(input, number);
    size_t length = input->positions.length;
    for (size_t i = 0; i < input->arrays.length; i++) {
        const void *values = first + (ptrdiff_t)i * input->arrays.stride;
        if (reader->copy) values = copy_array(input, values, reader->copy + i * length);
        reader->arrays[i] = (cartsum_array){values, length};
    }
    cs_problem problem = input->shape;
    problem.arrays = reader->arrays;
    return problem;
}

/* ---- Errors ---- */

bool cs_fail_in_problem(cs_context *context, const cs_batch_input *input, size_t number,
                        const cartsum_error *cause) {
    /* Each axis takes a digit and a separator, and all share the 19 digits of the number. */
    char index[3 * CS_MAX_AXES + 20] = "";
    size_t used = 0;
    size_t inner = input->problem_count;
    for (size_t i = 0; i < input->leading_count; i++, number %= inner) {
        inner /= input->leading[i].length;
        used += (size_t)snprintf(index + used, sizeof index - used, i == 0 ? "%zu" : ", %zu",
                                 number / inner);
    }
    size_t axes = input->leading_count;
    const char *before = axes == 0 ? "" : axes == 1 ? "problem " : "problem (";
    const char *after = axes == 0 ? "" : axes == 1 ? ": " : "): ";
    return cs_fail_at(context, cause->status, cause->array, cause->position, "%s%s%s%s", before,
                      index, after, cause->message);
}
