#include "os/command/signals.h"

#include <signal.h>
#include <stddef.h>

static void (*volatile interrupt_handler)(void);

/* Dying of the signal itself, not by exit, is what stops a shell's loop too. */
static void handle_and_die(int signal_number) {
    interrupt_handler();
    signal(signal_number, SIG_DFL);
    raise(signal_number);
}

void cs_on_interrupt(void (*handler)(void)) {
    static const int fatal[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGXCPU};
    interrupt_handler = handler;
    for (size_t i = 0; i < sizeof fatal / sizeof *fatal; i++) {
        struct sigaction action;
        /* A signal that the parent ignores, as nohup does, stays ignored. */
        if (sigaction(fatal[i], NULL, &action) != 0 || action.sa_handler == SIG_IGN) continue;
        action.sa_handler = handle_and_die;
        sigaction(fatal[i], &action, NULL);
    }
}

void cs_survive_failed_writes(void) {
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}
