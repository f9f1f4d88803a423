#include "selection/batch_input.h"

#include <stdio.h>

#include "base/memory.h"
#include "base/validate.h"

/* ---- Checking ---- */

static bool check_fields(cs_context *context, const cartsum_batch *batch) {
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

/* Only an array's first values can be in the first tuples. Finding those among the floats costs
 * less than widening them all. Products and the paper's methods look at every value. */
static bool can_pick(const cs_context *context, const cs_batch_input *input, uint64_t ranks) {
    return input->is_float && input->positions.stride == sizeof(float) && ranks > 0 &&
           ranks <= CS_FLOAT_ROUND * 3 / 4 && input->positions.length >= CS_FEW_KEYS &&
           input->shape.arithmetic.kind == CS_REAL_SUM && context->options.method == CARTSUM_AUTO;
}

bool cs_open_batch_reader(cs_context *context, const cs_batch_input *input, uint64_t ranks,
                          cs_batch_reader *reader) {
    size_t array_count = input->arrays.length;
    *reader =
        (cs_batch_reader){cs_alloc(context, array_count, sizeof(cartsum_array)), .ranks = ranks};
    if (!reader->arrays) return false;
    if (!input->is_float && input->positions.stride == sizeof(cs_key)) return true;
    reader->copy = cs_alloc(context, input->shape.value_count, sizeof(cs_key));
    if (!reader->copy || !can_pick(context, input, ranks)) return reader->copy != NULL;
    reader->picked = cs_alloc(context, array_count, sizeof *reader->picked);
    return reader->picked != NULL;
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

static const cs_key *copy_array(const cs_batch_input *input, const char *from, cs_key *to) {
    cs_axis axis = input->positions;
    if (!input->is_float) {
        for (size_t i = 0; i < axis.length; i++)
            to[i] = *(const cs_key *)(from + (ptrdiff_t)i * axis.stride);
    } else if (axis.stride == sizeof(float)) {
        cs_best_kernels()->widen((const float *)from, axis.length, to);
    } else {
        for (size_t i = 0; i < axis.length; i++)
            to[i].real = *(const float *)(from + (ptrdiff_t)i * axis.stride);
    }
    return to;
}

static cartsum_array read_array(const cs_batch_input *input, const cs_batch_reader *reader,
                                const char *from, size_t array, cs_key *to) {
    size_t length = input->positions.length;
    const float *floats = (const float *)from;
    size_t count = !reader->picked ? 0
                                   : cs_best_kernels()->pick_floats(input->shape.arithmetic.largest,
                                                                    floats, length, reader->ranks,
                                                                    reader->picked[array]);
    if (count == 0) return (cartsum_array){copy_array(input, from, to), length};
    const uint32_t *positions = reader->picked[array];
    for (size_t i = 0; i < count; i++) to[i].real = floats[positions[i]];
    return (cartsum_array){to, count};
}

cs_problem cs_read_batch_problem(const cs_batch_input *input, const cs_batch_reader *reader,
                                 size_t number) {
    const char *first = first_value(input, number);
    cs_problem problem = input->shape;
    problem.arrays = reader->arrays;
    problem.value_count = 0;
    problem.tuple_count = 1;
    for (size_t i = 0; i < input->arrays.length; i++) {
        const char *values = first + (ptrdiff_t)i * input->arrays.stride;
        reader->arrays[i] =
            reader->copy ? read_array(input, reader, values, i, reader->copy + problem.value_count)
                         : (cartsum_array){values, input->positions.length};
        problem.value_count += reader->arrays[i].length;
        problem.tuple_count = cs_count_multiply(problem.tuple_count, reader->arrays[i].length);
    }
    return problem;
}

void cs_restore_positions(const cs_batch_input *input, const cs_batch_reader *reader,
                          const cs_page *page) {
    size_t width = input->arrays.length;
    uint32_t *indices = page->indices;
    for (size_t i = 0; indices && reader->picked && i < width; i++) {
        const uint32_t *positions = reader->picked[i];
        if (reader->arrays[i].length == input->positions.length) continue;
        for (size_t at = i, end = page->count * width; at < end; at += width)
            indices[at] = positions[indices[at]];
    }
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
