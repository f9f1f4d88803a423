/* Making the process alike on every system. */
#ifndef CS_OS_COMMAND_PROCESS_H
#define CS_OS_COMMAND_PROCESS_H

#include <stdbool.h>

/* From then on main's arguments are UTF-8, the standard files pass bytes unchanged, and a terminal
 * takes UTF-8 and escape sequences. False if there is no memory for that. */
bool cs_start_process(int *argc, char ***argv);

#endif
