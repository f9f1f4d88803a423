/* What os/threads.h keeps in its callers' memory. */
#ifndef CS_OS_POSIX_THREAD_TYPES_H
#define CS_OS_POSIX_THREAD_TYPES_H

#include <pthread.h>
#include <stdbool.h>

typedef pthread_mutex_t cs_mutex;
typedef pthread_cond_t cs_condition;

#define CS_MUTEX_INIT PTHREAD_MUTEX_INITIALIZER
#define CS_CONDITION_INIT PTHREAD_COND_INITIALIZER

/* POSIX has no join with a time limit, so a thread announces its own end. */
typedef struct cs_thread_state {
    pthread_t handle;
    cs_mutex lock;
    cs_condition ending;
    bool has_ended;
} cs_thread_state;

#endif
