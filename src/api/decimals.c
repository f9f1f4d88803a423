/* The public calls that restate doubles as whole units of 10^-decimals, and turn units back. */
#include "base/memory.h"
#include "base/validate.h"
#include "decimal/units.h"

static bool check_decimals(cs_context *context, unsigned decimals) {
    if (context->options.operation == CARTSUM_PRODUCT) {
        return cs_fail(context, CARTSUM_BAD_ARGUMENT, "decimals apply to sums, not to products");
    }
    return decimals <= CARTSUM_MAX_DECIMALS ||
           cs_fail(context, CARTSUM_BAD_ARGUMENT, "decimals is %u, but must be from 0 to %d",
                   decimals, CARTSUM_MAX_DECIMALS);
}

static bool to_units(cs_context *context, const cartsum_input *input, unsigned decimals,
                     cs_key *units, cartsum_type *type) {
    if (input->type != CARTSUM_F64) {
        return cs_fail(context, CARTSUM_BAD_ARGUMENT,
                       "rounding to decimals needs doubles; int64 values are exact already");
    }
    if (!units) return cs_fail(context, CARTSUM_BAD_ARGUMENT, "the units buffer is NULL");
    if (!type) return cs_fail(context, CARTSUM_BAD_ARGUMENT, "the place for the type is NULL");
    size_t count = input->array_count;
    cs_numbers *sources = cs_alloc(context, count, sizeof *sources);
    cs_unit_builder built = {.arrays = cs_alloc(context, count, sizeof(cartsum_array)),
                             .count = count};
    if (!sources || !built.arrays) return false;
    for (size_t i = 0; i < count; i++)
        sources[i] =
            (cs_numbers){.values = input->arrays[i].values, .length = input->arrays[i].length};
    if (!cs_read_numbers(context, sources, (int)decimals, units, &built)) return false;
    *type = built.type.type;
    return true;
}

cartsum_status cartsum_to_units(const cartsum_input *input, unsigned decimals,
                                const cartsum_options *options, void *units, cartsum_type *type,
                                cartsum_error *error) {
    cs_context context;
    cs_problem problem;
    if (cs_context_open(&context, options) && check_decimals(&context, decimals) &&
        cs_check_shape(&context, input, &problem)) {
        to_units(&context, input, decimals, units, type);
    }
    return cs_context_close(&context, error);
}

static bool from_units(cs_context *context, cartsum_type type, const cs_key *units, size_t count,
                       unsigned decimals, double *values) {
    if (type != CARTSUM_F64 && type != CARTSUM_I64) {
        return cs_fail(context, CARTSUM_BAD_ARGUMENT, "the type is %d, which is none of its values",
                       (int)type);
    }
    if (count == 0) return true;
    if (!units) return cs_fail(context, CARTSUM_BAD_ARGUMENT, "the units are NULL");
    if (!values) return cs_fail(context, CARTSUM_BAD_ARGUMENT, "the values buffer is NULL");
    context->total = count;
    while (context->done < count) {
        size_t begin = context->done;
        size_t end = begin + cs_min(count - begin, 4096);
        for (size_t i = begin; i < end; i++)
            values[i] = cs_double_of_units(units[i], (cs_number_type){type, (int)decimals});
        context->done = end;
        if (!cs_tick(context, end - begin)) return false;
    }
    return true;
}

cartsum_status cartsum_from_units(cartsum_type type, const void *units, size_t count,
                                  unsigned decimals, const cartsum_options *options, double *values,
                                  cartsum_error *error) {
    cs_context context;
    if (cs_context_open(&context, options) && check_decimals(&context, decimals)) {
        from_units(&context, type, units, count, decimals, values);
    }
    return cs_context_close(&context, error);
}
