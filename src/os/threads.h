/* Threads and locks. */
#ifndef CS_OS_THREADS_H
#define CS_OS_THREADS_H

#include <stdbool.h>

#ifdef _WIN32
#include "os/windows/thread_types.h"
#else
#include "os/posix/thread_types.h"
#endif

void cs_mutex_lock(cs_mutex *mutex);
void cs_mutex_unlock(cs_mutex *mutex);
void cs_mutex_destroy(cs_mutex *mutex);

/* Lets go of the mutex while it waits. It may return with no cause, so call it in a loop. */
void cs_condition_wait(cs_condition *condition, cs_mutex *mutex);
void cs_condition_wake_all(cs_condition *condition);
void cs_condition_destroy(cs_condition *condition);

typedef struct cs_thread {
    cs_thread_state state;
    void (*run)(void *argument);
    void *argument;
} cs_thread;

/* Runs a function on a new thread, in the default floating-point mode and with signals blocked, so
 * that they reach the program's own threads. `thread` must stay in place until it is joined. False
 * when the system refuses. */
bool cs_thread_start(cs_thread *thread, void (*run)(void *argument), void *argument);
void cs_thread_join(cs_thread *thread);

/* Joins the thread if it ends within about a millisecond. False means that it is still running. */
bool cs_thread_join_briefly(cs_thread *thread);

#endif
