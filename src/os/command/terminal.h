/* Whether a file is a terminal, and how wide it is. */
#ifndef CS_OS_COMMAND_TERMINAL_H
#define CS_OS_COMMAND_TERMINAL_H

#include "os/command/files.h"

bool cs_is_terminal(cs_file file);

/* False if the shell is running this process as a background job of that terminal. */
bool cs_is_in_foreground(cs_file terminal);

/* The characters in one of its lines, or 0 if it doesn't say. */
size_t cs_terminal_width(cs_file terminal);

#endif
