#include "os/threads.h"

#include <errno.h>
#include <signal.h>
#include <time.h>

#include "os/float_mode.h"

static void *run_thread(void *argument) {
    const cs_thread *thread = argument;
    cs_use_default_float_mode();
    thread->run(thread->argument);
    return NULL;
}

bool cs_thread_start(cs_thread *thread, void (*run)(void *argument), void *argument) {
    thread->run = run;
    thread->argument = argument;
    /* A thread inherits the signal mask of the one that starts it. */
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    bool started = pthread_create(&thread->handle, NULL, run_thread, thread) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return started;
}

void cs_thread_join(cs_thread *thread) { pthread_join(thread->handle, NULL); }

bool cs_thread_join_briefly(cs_thread *thread) {
#ifdef __linux__
    enum { MILLISECOND = 1000000, SECOND = 1000000000 };
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_nsec += MILLISECOND;
    until.tv_sec += until.tv_nsec / SECOND;
    until.tv_nsec %= SECOND;
    return pthread_timedjoin_np(thread->handle, NULL, &until) != ETIMEDOUT;
#else
    cs_thread_join(thread);
    return true;
#endif
}
