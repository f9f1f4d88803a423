#include "os/threads.h"

#include <signal.h>
#include <time.h>

#include "os/float_mode.h"

void cs_mutex_lock(cs_mutex *mutex) { pthread_mutex_lock(mutex); }
void cs_mutex_unlock(cs_mutex *mutex) { pthread_mutex_unlock(mutex); }
void cs_mutex_destroy(cs_mutex *mutex) { pthread_mutex_destroy(mutex); }

void cs_condition_wait(cs_condition *condition, cs_mutex *mutex) {
    pthread_cond_wait(condition, mutex);
}
void cs_condition_wake_all(cs_condition *condition) { pthread_cond_broadcast(condition); }
void cs_condition_destroy(cs_condition *condition) { pthread_cond_destroy(condition); }

static void *run_thread(void *argument) {
    cs_thread *thread = argument;
    cs_use_default_float_mode();
    thread->run(thread->argument);
    cs_mutex_lock(&thread->state.lock);
    thread->state.has_ended = true;
    cs_mutex_unlock(&thread->state.lock);
    cs_condition_wake_all(&thread->state.ending);
    return NULL;
}

/* musl gives a thread only 128 kB of stack, and a caller's allocator runs on it too. */
static bool create_thread(cs_thread *thread) {
    enum { MIN_STACK_BYTES = 1 << 20 };
    pthread_attr_t settings;
    if (pthread_attr_init(&settings) != 0) return false;
    size_t bytes = 0;
    if (pthread_attr_getstacksize(&settings, &bytes) == 0 && bytes < MIN_STACK_BYTES)
        pthread_attr_setstacksize(&settings, MIN_STACK_BYTES);
    bool created = pthread_create(&thread->state.handle, &settings, run_thread, thread) == 0;
    pthread_attr_destroy(&settings);
    return created;
}

bool cs_thread_start(cs_thread *thread, void (*run)(void *argument), void *argument) {
    *thread = (cs_thread){{.lock = CS_MUTEX_INIT, .ending = CS_CONDITION_INIT}, run, argument};
    /* A thread inherits the signal mask of the one that starts it. */
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    bool started = create_thread(thread);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return started;
}

void cs_thread_join(cs_thread *thread) {
    pthread_join(thread->state.handle, NULL);
    cs_condition_destroy(&thread->state.ending);
    cs_mutex_destroy(&thread->state.lock);
}

static struct timespec in_a_millisecond(void) {
    enum { MILLISECOND = 1000000, SECOND = 1000000000 };
    struct timespec time;
    clock_gettime(CLOCK_REALTIME, &time);
    time.tv_nsec += MILLISECOND;
    time.tv_sec += time.tv_nsec / SECOND;
    time.tv_nsec %= SECOND;
    return time;
}

bool cs_thread_join_briefly(cs_thread *thread) {
    cs_thread_state *state = &thread->state;
    struct timespec until = in_a_millisecond();
    cs_mutex_lock(&state->lock);
    while (!state->has_ended && pthread_cond_timedwait(&state->ending, &state->lock, &until) == 0)
        continue;
    bool has_ended = state->has_ended;
    cs_mutex_unlock(&state->lock);
    if (has_ended) cs_thread_join(thread);
    return has_ended;
}
