/* The public calls of counts.h that need no handle. */
#include <cartsum/counts.h>

#include "base/validate.h"
#include "counting/bounds.h"
#include "counting/exact.h"
#include "counting/methods.h"

size_t cartsum_big_length(const cartsum_input *input) {
    return input && input->arrays ? cs_big_length(input->arrays, input->array_count) : 1;
}

size_t cartsum_big_digits(const uint64_t *words, size_t length, char *digits) {
    return digits ? cs_big_digits(words, words ? length : 0, digits) : 0;
}

static bool count_bounds(cs_context *context, const cartsum_input *input, const cs_key *limit,
                         double bits, cs_bounds *bounds) {
    cs_problem problem;
    if (!(bits > 0)) {
        return cs_fail(context, CARTSUM_BAD_ARGUMENT, "bits is %g, but must be over 0, such as 0.1",
                       bits);
    }
    if (!bounds->low.words || !bounds->high.words)
        return cs_fail(context, CARTSUM_BAD_ARGUMENT, "the place for a bound is NULL");
    if (!cs_check_shape(context, input, &problem) || !cs_check_limit(context, &problem, limit) ||
        !cs_copy_and_check_values(context, &problem))
        return false;
    bounds->low.length = bounds->high.length = cs_big_length(problem.arrays, problem.array_count);
    return cs_count_bounds(context, &problem, cs_key_of_limit(&problem, *limit), bits, bounds);
}

cartsum_status cartsum_count_bounds(const cartsum_input *input, const void *limit, double bits,
                                    const cartsum_options *options, uint64_t *low, uint64_t *high,
                                    int *tied, cartsum_error *error) {
    cs_context context;
    cs_bounds bounds = {{low, 1}, {high, 1}, false};
    if (cs_context_open(&context, options)) count_bounds(&context, input, limit, bits, &bounds);
    if (tied) *tied = bounds.tied;
    return cs_context_close(&context, error);
}

static bool fitting_decimals(cs_context *context, const cartsum_input *input, int *decimals) {
    cs_problem problem;
    if (!decimals) return cs_fail(context, CARTSUM_BAD_ARGUMENT, "the place for decimals is NULL");
    if (context->options.operation == CARTSUM_PRODUCT)
        return cs_fail(context, CARTSUM_BAD_ARGUMENT, "decimals apply to sums, not to products");
    return cs_check_shape(context, input, &problem) && cs_check_values(context, &problem) &&
           cs_fitting_decimals(context, &problem, decimals);
}

cartsum_status cartsum_fitting_decimals(const cartsum_input *input, const cartsum_options *options,
                                        int *decimals, cartsum_error *error) {
    cs_context context;
    if (cs_context_open(&context, options)) fitting_decimals(&context, input, decimals);
    return cs_context_close(&context, error);
}
