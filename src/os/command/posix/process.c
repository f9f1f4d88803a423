#include "os/command/process.h"

#include <signal.h>
#include <stddef.h>
#include <unistd.h>

/* NOLINTNEXTLINE(readability-non-const-parameter): Windows changes both */
bool cs_start_process(int *argc, char ***argv) {
    (void)argc;
    (void)argv;
    return true;
}

void cs_on_interrupt(void (*handler)(int cause)) {
    static const int fatal[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGXCPU};
    for (size_t i = 0; i < sizeof fatal / sizeof *fatal; i++) {
        struct sigaction action;
        /* A signal that the parent ignores, as nohup does, stays ignored. */
        if (sigaction(fatal[i], NULL, &action) != 0 || action.sa_handler == SIG_IGN) continue;
        action.sa_handler = handler;
        sigaction(fatal[i], &action, NULL);
    }
}

/* Dying of the signal itself, not by exit, is what stops a shell's loop too. */
void cs_die_of_interrupt(int cause) {
    enum { SIGNALLED_STATUS = 128 }; /* what shells add to a signal's number */
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, cause);
    signal(cause, SIG_DFL);
    pthread_sigmask(SIG_UNBLOCK, &signals, NULL); /* it is blocked while its handler runs */
    raise(cause);
    _exit(SIGNALLED_STATUS + cause); /* a container's first process outlives its own signals */
}

void cs_survive_failed_writes(void) {
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}
