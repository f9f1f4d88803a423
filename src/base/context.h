/* What one call or handle carries everywhere: its options, its memory and its first failure.
 *
 * Internal functions return false or NULL after recording a failure here. The context owns every
 * block, so an error path only returns: cs_context_close frees what is left.
 *
 * The thread is in the default floating-point mode from cs_context_open or cs_enter until
 * cs_context_close or cs_leave, except inside the caller's callbacks. */
#ifndef CS_BASE_CONTEXT_H
#define CS_BASE_CONTEXT_H

#include <cartsum/cartsum.h>
#include <stdbool.h>

#include "os/compiler.h"
#include "os/float_mode.h"
#include "os/threads.h"

typedef struct cs_block cs_block;

typedef struct cs_context {
    cartsum_options options; /* checked, with every field present */
    cs_block *blocks;
    size_t used_bytes;
    char *arena; /* the free end of the newest arena chunk */
    size_t arena_bytes;
    uint64_t done, total; /* what the progress callback is told */
    uint64_t work;        /* steps since the last callback */
    uint64_t past_work;   /* steps before it */
    uint64_t deadline;    /* 0, or the work at which a method that is on trial gives up */
    cs_mutex *lock;       /* set while workers run */
    cs_float_mode callers_mode;
    cartsum_error error;
} cs_context;

/* Checks and copies the options (NULL for defaults). The context can be closed either way.
 * A context may be moved by assignment, for example into a handle that it allocated. */
bool cs_context_open(cs_context *context, const cartsum_options *options);

/* Frees every block, then reports. The context may live in one of its own blocks. */
cartsum_status cs_context_close(cs_context *context, cartsum_error *error);

/* A handle's context outlives the call that opened it. That call ends with cs_leave, and each later
 * one starts with cs_enter, which is false if the handle has failed. cs_leave returns the status so
 * far, and after a failure also fills `error`, which may be NULL. */
bool cs_enter(cs_context *context);
cartsum_status cs_leave(cs_context *context, cartsum_error *error);

/* Frees a handle with its context. */
void cs_close_handle(cs_context *context);

/* Reports a caller's mistake without recording it anywhere, so that a handle stays usable. */
cartsum_status cs_refuse(cartsum_status status, const char *cause, cartsum_error *error);

/* A context for one step of a job, so that the step's memory can be freed at once. It shares the
 * job's options, limit and progress, and closing it passes any failure on. */
void cs_step_open(cs_context *step, const cs_context *job);
void cs_step_close(cs_context *step, cs_context *job);

/* Record a failure, unless one is recorded already. Both return false. */
bool cs_fail(cs_context *context, cartsum_status status, const char *format, ...) CS_PRINTF(3, 4);
bool cs_fail_at(cs_context *context, cartsum_status status, size_t array, size_t position,
                const char *format, ...) CS_PRINTF(5, 6);

/* Runs the progress callback now. False when it cancels, or at the deadline. Calling thread only.
 */
bool cs_poll(cs_context *context);

enum { CS_STEPS_PER_POLL = 1 << 18 };

/* Counts work, in steps of a few nanoseconds, and polls about once a millisecond. */
static inline bool cs_tick(cs_context *context, uint64_t steps) {
    context->work += steps;
    return context->work < CS_STEPS_PER_POLL || cs_poll(context);
}

static inline uint64_t cs_work_done(const cs_context *context) {
    return context->past_work + context->work;
}

/* Work that passes the deadline fails with this status, which no public call returns. */
#define CS_OUT_OF_TIME ((cartsum_status)7)

/* Sets the deadline, or with 0 lifts it. It brings the next poll forward if that would be late. */
void cs_set_deadline(cs_context *context, uint64_t deadline);

/* Fails at once unless so many more steps end by the deadline. */
bool cs_has_time(cs_context *context, double steps);

/* Workers hold the lock to allocate or fail. Both do nothing outside cs_parallel. */
static inline void cs_lock(cs_context *context) {
    if (context->lock) cs_mutex_lock(context->lock);
}

static inline void cs_unlock(cs_context *context) {
    if (context->lock) cs_mutex_unlock(context->lock);
}

#endif
