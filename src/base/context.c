#include "base/context.h"

#include <stdarg.h>
#include <stdio.h>

#include "base/key.h"

bool cs_enter(cs_context *context) {
    context->callers_mode = cs_use_default_float_mode();
    context->done = context->total = 0;
    return context->error.status == CARTSUM_OK;
}

cartsum_status cs_leave(cs_context *context, cartsum_error *error) {
    cs_restore_float_mode(context->callers_mode);
    if (error && context->error.status != CARTSUM_OK) *error = context->error;
    return context->error.status;
}

cartsum_status cs_refuse(cartsum_status status, const char *cause, cartsum_error *error) {
    if (error) {
        *error = (cartsum_error){status, CARTSUM_NOWHERE, CARTSUM_NOWHERE, ""};
        snprintf(error->message, sizeof error->message, "%s", cause);
    }
    return status;
}

CS_PRINTF(5, 0)
static void record(cs_context *context, cartsum_status status, size_t array, size_t position,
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

void cs_set_deadline(cs_context *context, uint64_t deadline) {
    uint64_t done = cs_work_done(context);
    uint64_t left = deadline - cs_min(deadline, done);
    context->deadline = deadline;
    if (deadline == 0 || left >= CS_STEPS_PER_POLL) return;
    context->work = cs_max(context->work, CS_STEPS_PER_POLL - left);
    context->past_work = done - context->work; /* it may wrap, and their sum wraps back */
}

bool cs_has_time(cs_context *context, double steps) {
    return context->deadline == 0 ||
           (double)cs_work_done(context) + steps < (double)context->deadline ||
           cs_fail(context, CS_OUT_OF_TIME, "a method on trial ran out of time");
}

bool cs_poll(cs_context *context) {
    const cartsum_options *options = &context->options;
    context->past_work += context->work;
    context->work = 0;
    if (!cs_has_time(context, 0)) return false;
    cs_set_deadline(context, context->deadline);
    if (!options->progress) return true;
    cs_restore_float_mode(context->callers_mode);
    bool cancelled = options->progress(options->progress_context, context->done, context->total);
    cs_use_default_float_mode();
    return !cancelled || cs_fail(context, CARTSUM_CANCELLED, "cancelled by the progress callback");
}
