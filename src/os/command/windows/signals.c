#include "os/command/signals.h"

#include <windows.h>

#include "os/command/windows/console.h"

static void (*volatile interrupt_handler)(void);

/* It runs on a thread of its own, for Ctrl-C, Ctrl-Break or a closed window. Shells know this
 * status, and stop a batch file for it. */
static BOOL WINAPI handle_and_die(DWORD event) {
    (void)event;
    interrupt_handler();
    cs_restore_console();
    ExitProcess(STATUS_CONTROL_C_EXIT);
}

void cs_on_interrupt(void (*handler)(void)) {
    interrupt_handler = handler;
    SetConsoleCtrlHandler(handle_and_die, TRUE);
}

/* No failed write ends a process on Windows. */
void cs_survive_failed_writes(void) {}
