/* Threads and locks. */
#ifndef CS_OS_THREADS_H
#define CS_OS_THREADS_H

#include <pthread.h>
#include <stdbool.h>

typedef struct cs_thread {
    pthread_t handle;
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

typedef pthread_mutex_t cs_mutex;

#define CS_MUTEX_INIT PTHREAD_MUTEX_INITIALIZER

static inline void cs_mutex_lock(cs_mutex *mutex) { pthread_mutex_lock(mutex); }
static inline void cs_mutex_unlock(cs_mutex *mutex) { pthread_mutex_unlock(mutex); }
static inline void cs_mutex_destroy(cs_mutex *mutex) { pthread_mutex_destroy(mutex); }

typedef pthread_cond_t cs_condition;

#define CS_CONDITION_INIT PTHREAD_COND_INITIALIZER

/* Lets go of the mutex while it waits. It may return with no cause, so call it in a loop. */
static inline void cs_condition_wait(cs_condition *condition, cs_mutex *mutex) {
    pthread_cond_wait(condition, mutex);
}
static inline void cs_condition_wake_all(cs_condition *condition) {
    pthread_cond_broadcast(condition);
}
static inline void cs_condition_destroy(cs_condition *condition) {
    pthread_cond_destroy(condition);
}

#endif
