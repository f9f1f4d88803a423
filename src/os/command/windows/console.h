/* The console belongs to the shell, so whatever the command changes there it must put back. */
#ifndef CS_OS_COMMAND_WINDOWS_CONSOLE_H
#define CS_OS_COMMAND_WINDOWS_CONSOLE_H

/* Turns on UTF-8 and escape sequences. */
void cs_borrow_console(void);
void cs_restore_console(void);

#endif
