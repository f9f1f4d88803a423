#include "base/validate.h"

#include <string.h>

#include "base/memory.h"

static const cs_key *values_of(const cs_problem *problem, size_t array) {
    return problem->arrays[array].values;
}

static inline bool check_length(cs_context *context, size_t length, size_t index) {
    if (length == 0) {
        return cs_fail_at(context, CARTSUM_BAD_INPUT, index, CARTSUM_NOWHERE,
                          "array %zu is empty, so there is no tuple", index);
    }
    return length <= CARTSUM_MAX_LENGTH ||
           cs_fail_at(context, CARTSUM_BAD_INPUT, index, CARTSUM_NOWHERE,
                      "array %zu has %zu values; the limit is %d", index, length,
                      CARTSUM_MAX_LENGTH);
}

static bool check_array(cs_context *context, const cartsum_array *array, size_t index) {
    if (!check_length(context, array->length, index)) return false;
    return array->values || cs_fail_at(context, CARTSUM_BAD_ARGUMENT, index, CARTSUM_NOWHERE,
                                       "the values of array %zu are NULL", index);
}

static inline bool check_type_and_count(cs_context *context, const cartsum_input *input) {
    if (input->type != CARTSUM_F64 && input->type != CARTSUM_I64) {
        return cs_fail(context, CARTSUM_BAD_ARGUMENT,
                       "input.type is %d, which is none of its values", (int)input->type);
    }
    if (input->array_count == 0) {
        return cs_fail(context, CARTSUM_BAD_INPUT, "there are no arrays; at least one is needed");
    }
    if (input->array_count > CARTSUM_MAX_ARRAYS) {
        return cs_fail(context, CARTSUM_BAD_INPUT, "there are %zu arrays; the limit is %d",
                       input->array_count, CARTSUM_MAX_ARRAYS);
    }
    if (context->options.operation == CARTSUM_PRODUCT && input->type != CARTSUM_F64) {
        return cs_fail(context, CARTSUM_BAD_ARGUMENT,
                       "ranking by product needs doubles, not int64");
    }
    return true;
}

static cs_arithmetic arithmetic_of(const cartsum_options *options, cartsum_type type) {
    cs_kind real_kind = options->operation == CARTSUM_PRODUCT ? CS_REAL_PRODUCT : CS_REAL_SUM;
    return (cs_arithmetic){type == CARTSUM_I64 ? CS_INTEGER_SUM : real_kind,
                           options->direction == CARTSUM_LARGEST};
}

uint64_t cs_tuple_count(const cartsum_input *input) {
    if (!input || !input->arrays || input->array_count == 0) return 0;
    uint64_t count = 1;
    for (size_t i = 0; i < input->array_count; i++) {
        if (__builtin_mul_overflow(count, input->arrays[i].length, &count)) count = UINT64_MAX;
    }
    return count;
}

/* ---- Products of probabilities ---- */

static double greatest_real(const cartsum_array *array) {
    const double *values = array->values;
    double greatest = 0;
    for (size_t i = 0; i < array->length; i++)
        greatest = values[i] > greatest ? values[i] : greatest;
    return greatest;
}

static bool probabilities_may_underflow(const cs_problem *problem) {
    double product = 1;
    for (size_t i = 0; i < problem->array_count; i++) {
        double greatest = greatest_real(&problem->arrays[i]);
        if (greatest > 1 || greatest == 0) return false;
        product *= greatest;
    }
    return product < 0x1p-256;
}

/* The best product of a thousand probabilities is below the least double, and all would tie at 0.
 * Scaling each array up by a power of two changes no digit and keeps the best products near 1. */
static bool rescale(cs_context *context, cs_problem *problem) {
    if (!cs_check_values(context, problem)) return false;
    cartsum_array *arrays = cs_alloc(context, problem->array_count, sizeof *arrays);
    if (!arrays) return false;
    double product = 1;
    for (size_t i = 0; i < problem->array_count; i++) {
        size_t length = problem->arrays[i].length;
        double *scaled = cs_arena_grow(context, NULL, 0, length * sizeof *scaled);
        if (!scaled) return false;
        int own = 0;
        int carry = 0;
        product = frexp(product * frexp(greatest_real(&problem->arrays[i]), &own), &carry);
        if (own + carry > 0) { /* only at a probability of 1; scaling down could lose digits */
            product = ldexp(product, own + carry);
            own = carry = 0;
        }
        for (size_t j = 0; j < length; j++)
            scaled[j] = ldexp(values_of(problem, i)[j].real, -own - carry);
        arrays[i] = (cartsum_array){scaled, length};
        problem->exponent += own + carry;
    }
    problem->arrays = arrays;
    return true;
}

bool cs_scale_products(cs_context *context, cs_problem *problem) {
    return problem->arithmetic.kind != CS_REAL_PRODUCT || !probabilities_may_underflow(problem) ||
           rescale(context, problem);
}

/* ---- Shapes and requests ---- */

bool cs_check_shape(cs_context *context, const cartsum_input *input, cs_problem *problem) {
    if (!input) return cs_fail(context, CARTSUM_BAD_ARGUMENT, "the input is NULL");
    if (!check_type_and_count(context, input)) return false;
    if (!input->arrays) return cs_fail(context, CARTSUM_BAD_ARGUMENT, "input.arrays is NULL");
    uint64_t value_count = 0;
    for (size_t i = 0; i < input->array_count; i++) {
        if (!check_array(context, &input->arrays[i], i)) return false;
        value_count += input->arrays[i].length;
    }
    *problem = (cs_problem){
        .arithmetic = arithmetic_of(&context->options, input->type),
        .arrays = input->arrays,
        .array_count = input->array_count,
        .value_count = value_count,
        .tuple_count = cs_min(cs_tuple_count(input), CS_TOO_MANY),
    };
    return cs_scale_products(context, problem);
}

bool cs_check_grid(cs_context *context, cartsum_type type, size_t array_count, size_t length,
                   cs_problem *problem) {
    if (!check_type_and_count(context, &(cartsum_input){type, NULL, array_count}) ||
        !check_length(context, length, 0))
        return false;
    *problem = (cs_problem){
        .arithmetic = arithmetic_of(&context->options, type),
        .array_count = array_count,
        .value_count = (uint64_t)array_count * length,
        .tuple_count = 1,
    };
    for (size_t i = 0; i < array_count; i++)
        problem->tuple_count = cs_count_multiply(problem->tuple_count, length);
    return true;
}

bool cs_check_page(cs_context *context, const cs_problem *problem, uint64_t skip, size_t k,
                   void *values, uint32_t *indices, cs_page *page) {
    uint64_t tuples = problem->tuple_count;
    size_t count = skip < tuples ? cs_min(k, tuples - skip) : 0;
    *page =
        (cs_page){skip, count, context->options.order == CARTSUM_SORTED, values, indices, false};
    context->done = 0;
    context->total = count;
    if (tuples == CS_TOO_MANY && k > 0 && cs_count_add(skip, k) > CARTSUM_MAX_RANK) {
        return cs_fail(context, CARTSUM_OVERFLOW, "skip + k passes the highest rank, 2^63 - 1");
    }
    return values || count == 0 ||
           cs_fail(context, CARTSUM_BAD_ARGUMENT, "the values buffer is NULL");
}

bool cs_check_limit(cs_context *context, const cs_problem *problem, const cs_key *limit) {
    if (!limit) return cs_fail(context, CARTSUM_BAD_ARGUMENT, "the limit is NULL");
    return problem->arithmetic.kind == CS_INTEGER_SUM || !isnan(limit->real) ||
           cs_fail(context, CARTSUM_BAD_ARGUMENT, "the limit is NaN");
}

/* ---- Values ---- */

/* The least or greatest sum of some arrays, and the element most to blame for it. */
typedef struct extreme {
    cs_key value;
    size_t array, position;
} extreme;

typedef struct range {
    extreme low, high;
} range;

static bool check_real(cs_context *context, cs_kind kind, double value, size_t array,
                       size_t position) {
    if (isnan(value)) {
        return cs_fail_at(context, CARTSUM_BAD_INPUT, array, position,
                          "array %zu, position %zu: the value is NaN", array, position);
    }
    if (kind == CS_REAL_PRODUCT && value < 0) {
        return cs_fail_at(context, CARTSUM_BAD_INPUT, array, position,
                          "array %zu, position %zu: %g is negative, and ranking by product needs "
                          "values of zero or more",
                          array, position, value);
    }
    return true;
}

static bool array_range(cs_context *context, const cs_problem *problem, size_t array, range *out) {
    const cs_key *values = values_of(problem, array);
    cs_arithmetic arithmetic = problem->arithmetic;
    out->low = out->high = (extreme){values[0], array, 0};
    for (size_t i = 0; i < problem->arrays[array].length; i++) {
        if (arithmetic.kind != CS_INTEGER_SUM &&
            !check_real(context, arithmetic.kind, values[i].real, array, i)) {
            return false;
        }
        if (cs_less(arithmetic, values[i], out->low.value))
            out->low = (extreme){values[i], array, i};
        if (cs_less(arithmetic, out->high.value, values[i]))
            out->high = (extreme){values[i], array, i};
    }
    return true;
}

static bool check_pair(cs_context *context, cs_kind kind, extreme a, extreme b) {
    static const char *const causes[] = {
        [CS_REAL_SUM] = "a sum would add opposite infinities",
        [CS_INTEGER_SUM] = "a sum would overflow int64; use doubles or rescale",
        [CS_REAL_PRODUCT] = "a product would multiply zero by infinity; use logarithms"};
    return cs_can_combine(kind, a.value, b.value) ||
           cs_fail_at(context, kind == CS_INTEGER_SUM ? CARTSUM_OVERFLOW : CARTSUM_BAD_INPUT,
                      b.array, b.position,
                      "array %zu, position %zu, with array %zu, position %zu: %s", b.array,
                      b.position, a.array, a.position, causes[kind]);
}

static extreme join(cs_kind kind, extreme a, extreme b, bool low) {
    cs_arithmetic plain = {kind, false};
    extreme blamed = cs_less(plain, a.value, b.value) == low ? a : b;
    blamed.value = cs_combine(plain, a.value, b.value);
    return blamed;
}

static bool tree_range(cs_context *context, const cs_problem *problem, size_t begin, size_t end,
                       range *out) {
    if (end - begin == 1) return array_range(context, problem, begin, out);
    size_t middle = cs_middle(begin, end);
    cs_kind kind = problem->arithmetic.kind;
    range a;
    range b;
    if (!tree_range(context, problem, begin, middle, &a) ||
        !tree_range(context, problem, middle, end, &b) ||
        !check_pair(context, kind, a.low, b.high) || !check_pair(context, kind, a.high, b.low) ||
        !check_pair(context, kind, a.low, b.low) || !check_pair(context, kind, a.high, b.high)) {
        return false;
    }
    *out = (range){join(kind, a.low, b.low, true), join(kind, a.high, b.high, false)};
    return true;
}

bool cs_check_values(cs_context *context, const cs_problem *problem) {
    range whole;
    return tree_range(context, problem, 0, problem->array_count, &whole);
}

bool cs_fail_changed(cs_context *context) {
    return cs_fail(context, CARTSUM_BAD_INPUT, "an array changed while it was being read");
}

bool cs_fail_values(cs_context *context, const cs_problem *problem) {
    return cs_check_values(context, problem) && cs_fail_changed(context);
}

bool cs_copy_and_check_values(cs_context *context, cs_problem *problem) {
    cartsum_array *arrays = cs_alloc(context, problem->array_count, sizeof *arrays);
    cs_key *values = arrays ? cs_alloc(context, problem->value_count, sizeof *values) : NULL;
    if (!values) return false;
    for (size_t i = 0; i < problem->array_count; values += arrays[i++].length) {
        cartsum_array from = problem->arrays[i];
        arrays[i] =
            (cartsum_array){memcpy(values, from.values, from.length * sizeof *values), from.length};
    }
    problem->arrays = arrays;
    return cs_check_values(context, problem);
}
