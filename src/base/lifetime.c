/* Opening and closing the contexts of context.h, which takes their options and their memory. */
#include <string.h>

#include "base/memory.h"
#include "base/tagged.h"

static bool check_choice(cs_context *context, const char *name, unsigned value, unsigned last) {
    return value <= last ||
           cs_fail(context, CARTSUM_BAD_ARGUMENT, "options.%s is %d, which is none of its values",
                   name, (int)value);
}

static bool check_options(cs_context *context) {
    cartsum_options *options = &context->options;
    if (!options->allocator.allocate != !options->allocator.release) {
        return cs_fail(context, CARTSUM_BAD_ARGUMENT,
                       "options.allocator needs both allocate and release, or neither");
    }
    if (options->alpha != 0 && !(options->alpha > 1 && options->alpha <= 2)) {
        return cs_fail(context, CARTSUM_BAD_ARGUMENT, "alpha is %g, but must be in (1, 2]",
                       options->alpha);
    }
    return check_choice(context, "method", options->method, CARTSUM_FAST_SOFT_TREE) &&
           check_choice(context, "direction", options->direction, CARTSUM_LARGEST) &&
           check_choice(context, "order", options->order, CARTSUM_UNSORTED) &&
           check_choice(context, "operation", options->operation, CARTSUM_PRODUCT);
}

bool cs_context_open(cs_context *context, const cartsum_options *options) {
    memset(context, 0, offsetof(cs_context, error));
    context->callers_mode = cs_use_default_float_mode();
    context->options.size = sizeof context->options;
    context->error.status = CARTSUM_OK;
    return !options || (cs_read_tagged(context, CS_OPTIONS, options, &context->options) &&
                        check_options(context));
}

cartsum_status cs_context_close(cs_context *context, cartsum_error *error) {
    cartsum_status status = cs_leave(context, error);
    cs_free_all(context);
    return status;
}

void cs_close_handle(cs_context *context) {
    cs_enter(context);
    cs_context_close(context, NULL);
}

void cs_step_open(cs_context *step, const cs_context *job) {
    *step = *job;
    step->blocks = NULL;
    step->arena = NULL;
    step->arena_bytes = 0;
}

void cs_step_close(cs_context *step, cs_context *job) {
    cs_free_all(step);
    job->options = step->options;
    job->work = step->work;
    job->past_work = step->past_work;
    job->error = step->error;
}
