/* The public calls for max-convolution. */
#include <cartsum/inference.h>

#include "base/validate.h"
#include "inference/profile.h"

size_t cartsum_maxconv_length(const cartsum_input *input) {
    if (cartsum_tuple_count(input) == 0) return 0;
    size_t length = 1;
    for (size_t i = 0; i < input->array_count; i++) {
        if (input->arrays[i].length - 1 > CARTSUM_MAX_LENGTH - length) return 0;
        length += input->arrays[i].length - 1;
    }
    return length;
}

static bool check_call(cs_context *context, const cartsum_input *input, const void *values) {
    if (context->options.method != CARTSUM_AUTO) {
        return cs_fail(context, CARTSUM_BAD_ARGUMENT, "max-convolution has only the auto method");
    }
    if (cartsum_maxconv_length(input) == 0) {
        return cs_fail(context, CARTSUM_BAD_INPUT,
                       "the max-convolution would be longer than the limit of %d values",
                       CARTSUM_MAX_LENGTH);
    }
    return values || cs_fail(context, CARTSUM_BAD_ARGUMENT, "the buffer for the values is NULL");
}

cartsum_status cartsum_maxconv(const cartsum_input *input, const cartsum_options *options,
                               void *values, uint32_t *indices, cartsum_error *error) {
    cs_context context;
    cs_problem problem;
    if (cs_context_open(&context, options)) {
        context.options.direction = CARTSUM_LARGEST;
        if (cs_check_shape(&context, input, &problem) && check_call(&context, input, values) &&
            cs_copy_and_check_values(&context, &problem)) {
            cs_maxconv(&context, &problem, values, indices);
        }
    }
    return cs_context_close(&context, error);
}
