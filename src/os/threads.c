#include "os/threads.h"

#include <signal.h>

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
