/* What happens when the command is stopped from outside, as by Ctrl-C or `kill`. */
#ifndef CS_OS_COMMAND_SIGNALS_H
#define CS_OS_COMMAND_SIGNALS_H

/* Runs `handler` in place of such an end, with a cause that is never 0. It may run on any thread
 * and interrupt anything, so it can only make calls that are marked safe for it. */
void cs_on_interrupt(void (*handler)(int cause));

/* Ends the process as that interrupt would have. Safe in the handler of cs_on_interrupt. */
_Noreturn void cs_die_of_interrupt(int cause);

/* Makes a closed pipe, or a file past the size limit, fail the write instead of ending the process.
 */
void cs_survive_failed_writes(void);

#endif
