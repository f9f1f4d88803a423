/* Starting the process alike on every system, and being stopped from outside, as by Ctrl-C. */
#ifndef CS_OS_COMMAND_PROCESS_H
#define CS_OS_COMMAND_PROCESS_H

#include <stdbool.h>

/* From then on main's arguments are UTF-8, the standard files pass bytes unchanged, and a terminal
 * takes UTF-8 and escape sequences. False if there is no memory for that. */
bool cs_start_process(int *argc, char ***argv);

/* Runs `handler` in place of such an end, with a cause that is never 0. It may run on any thread
 * and interrupt anything, so it can only make calls that are marked safe for it. */
void cs_on_interrupt(void (*handler)(int cause));

/* Ends the process as that interrupt would have. Safe in the handler of cs_on_interrupt. */
_Noreturn void cs_die_of_interrupt(int cause);

/* Makes a closed pipe, or a file past the size limit, fail the write instead of ending the process.
 */
void cs_survive_failed_writes(void);

#endif
