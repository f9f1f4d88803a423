#include "os/command/signals.h"

#include <windows.h>

#include "os/command/windows/console.h"

static void (*volatile interrupt_handler)(void);

/* It runs on a thread of its own, for Ctrl-C, Ctrl-Break or a closed window. Declining the event
 * leaves it to the system, which ends the process with the status that shells expect. */
static BOOL WINAPI handle_and_decline(DWORD event) {
    (void)event;
    interrupt_handler();
    cs_restore_console();
    return FALSE;
}

void cs_on_interrupt(void (*handler)(void)) {
    interrupt_handler = handler;
    SetConsoleCtrlHandler(handle_and_decline, TRUE);
}

/* No failed write ends a process on Windows. */
void cs_survive_failed_writes(void) {}
