#include "base/context.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"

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

/* A program built against a later header may run here if it leaves the later fields at zero. */
static bool check_size(cs_context *context, const cartsum_options *options) {
    enum { LARGEST_PLAUSIBLE = 4096 };
    if (options->size < sizeof *options || options->size > LARGEST_PLAUSIBLE) {
        return cs_fail(context, CARTSUM_BAD_ARGUMENT,
                       "options.size is %zu: start from CARTSUM_OPTIONS_INIT", options->size);
    }
    for (size_t at = sizeof *options; at < options->size; at++) {
        if (((const unsigned char *)options)[at] != 0) {
            return cs_fail(context, CARTSUM_BAD_ARGUMENT,
                           "the options set a field that cartsum " CARTSUM_VERSION " lacks");
        }
    }
    return true;
}

bool cs_context_open(cs_context *context, const cartsum_options *options) {
    memset(context, 0, offsetof(cs_context, error));
    context->options.size = sizeof context->options;
    context->error.status = CARTSUM_OK;
    if (!options) return true;
    if (!check_size(context, options)) return false;
    context->options = *options;
    context->options.size = sizeof context->options;
    return check_options(context);
}

cartsum_status cs_report(const cs_context *context, cartsum_error *error) {
    if (error && context->error.status != CARTSUM_OK) *error = context->error;
    return context->error.status;
}

cartsum_status cs_context_close(cs_context *context, cartsum_error *error) {
    cartsum_status status = cs_report(context, error);
    cs_free_all(context);
    return status;
}

__attribute__((format(printf, 5, 0))) static void record(cs_context *context, cartsum_status status,
                                                         size_t array, size_t position,
                                                         const char *format, va_list arguments) {
    cs_lock(context);
    cartsum_error *error = &context->error;
    if (error->status == CARTSUM_OK) {
        *error = (cartsum_error){status, array, position, ""};
        vsnprintf(error->message, sizeof error->message, format, arguments);
    }
    cs_unlock(context);
}

bool cs_fail(cs_context *context, cartsum_status status, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    record(context, status, CARTSUM_NOWHERE, CARTSUM_NOWHERE, format, arguments);
    va_end(arguments);
    return false;
}

bool cs_fail_at(cs_context *context, cartsum_status status, size_t array, size_t position,
                const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    record(context, status, array, position, format, arguments);
    va_end(arguments);
    return false;
}

bool cs_poll(cs_context *context) {
    const cartsum_options *options = &context->options;
    context->work = 0;
    if (options->progress &&
        options->progress(options->progress_context, context->done, context->total)) {
        return cs_fail(context, CARTSUM_CANCELLED, "cancelled by the progress callback");
    }
    return true;
}
