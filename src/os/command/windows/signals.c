#include "os/command/signals.h"

#include <windows.h>

#include "os/command/windows/console.h"

static void (*volatile interrupt_handler)(int cause);

/* It runs on a thread of its own, for Ctrl-C, Ctrl-Break or a closed window. For the last,
 * returning would end the process at once. */
static BOOL WINAPI handle_event(DWORD event) {
    (void)event;
    interrupt_handler((int)STATUS_CONTROL_C_EXIT);
    Sleep(INFINITE);
    return TRUE;
}

void cs_on_interrupt(void (*handler)(int cause)) {
    interrupt_handler = handler;
    SetConsoleCtrlHandler(handle_event, TRUE);
}

/* Shells know this status, and stop a batch file for it. */
void cs_die_of_interrupt(int cause) {
    cs_restore_console();
    ExitProcess((UINT)cause);
}

/* No failed write ends a process on Windows. */
void cs_survive_failed_writes(void) {}
