/* What one call or handle carries everywhere: its options, its memory and its first failure.
 *
 * Internal functions return false or NULL after recording a failure here. The context owns every
 * block, so an error path only returns: cs_context_close frees what is left. */
#ifndef CS_BASE_CONTEXT_H
#define CS_BASE_CONTEXT_H

#include <cartsum/cartsum.h>
#include <pthread.h>
#include <stdbool.h>

typedef struct cs_block cs_block;

typedef struct cs_context {
    cartsum_options options; /* checked, with every field present */
    cs_block *blocks;
    size_t used_bytes;
    char *arena; /* the free end of the newest arena chunk */
    size_t arena_bytes;
    uint64_t done, total;  /* what the progress callback is told */
    uint64_t work;         /* steps since the last callback */
    pthread_mutex_t *lock; /* set while workers run */
    cartsum_error error;
} cs_context;

/* Checks and copies the options (NULL for defaults). The context can be closed either way.
 * A context may be moved by assignment, for example into a handle that it allocated. */
bool cs_context_open(cs_context *context, const cartsum_options *options);

/* Frees every block, then reports. The context may live in one of its own blocks. */
cartsum_status cs_context_close(cs_context *context, cartsum_error *error);

/* The status so far; after a failure it also fills `error`, which may be NULL. */
cartsum_status cs_report(const cs_context *context, cartsum_error *error);

/* Record a failure, unless one is recorded already. Both return false. */
bool cs_fail(cs_context *context, cartsum_status status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
bool cs_fail_at(cs_context *context, cartsum_status status, size_t array, size_t position,
                const char *format, ...) __attribute__((format(printf, 5, 6)));

/* Runs the progress callback now. False when it cancels. Calling thread only. */
bool cs_poll(cs_context *context);

/* Counts work, in steps of a few nanoseconds, and polls about once a millisecond. */
static inline bool cs_tick(cs_context *context, uint64_t steps) {
    context->work += steps;
    return context->work < (UINT64_C(1) << 18) || cs_poll(context);
}

/* Workers hold the lock to allocate or fail. Both do nothing outside cs_parallel. */
static inline void cs_lock(cs_context *context) {
    if (context->lock) pthread_mutex_lock(context->lock);
}

static inline void cs_unlock(cs_context *context) {
    if (context->lock) pthread_mutex_unlock(context->lock);
}

#endif
