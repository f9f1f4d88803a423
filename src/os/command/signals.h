/* What happens when the command is stopped from outside, as by Ctrl-C or `kill`. */
#ifndef CS_OS_COMMAND_SIGNALS_H
#define CS_OS_COMMAND_SIGNALS_H

/* Runs `handler` just before such an end, which then takes its course. The handler may interrupt
 * anything, so it can only make calls that are marked safe for it. */
void cs_on_interrupt(void (*handler)(void));

/* Makes a closed pipe, or a file past the size limit, fail the write instead of ending the process.
 */
void cs_survive_failed_writes(void);

#endif
