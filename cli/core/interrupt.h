/* Ending tidily on Ctrl-C or `kill`.
 *
 * The system may report an interrupt on any thread, and Windows always starts one for it. Ending
 * the process from there would stop the other threads wherever they are, even inside a write. */
#ifndef CLI_CORE_INTERRUPT_H
#define CLI_CORE_INTERRUPT_H

/* `clean_up` runs just before the end, and may only make calls that are safe in the handler of
 * cs_on_interrupt. */
void clean_up_on_interrupt(void (*clean_up)(void));

/* An interrupt that comes between these two calls takes effect in the second, so the step between
 * them is done whole or not begun. Such steps don't nest. A write to a pipe must not be one, since
 * its reader could keep Ctrl-C waiting for ever. */
void hold_interrupts(void);
void allow_interrupts(void);

#endif
