/* The build defines COMMAND_NAMES as X(NAME) for each file commands/NAME.c. */
#include "command_list.h"

#define X(name) extern const command name##_command;
COMMAND_NAMES
#undef X

#define X(name) &name##_command,
const command *const commands[] = {COMMAND_NAMES NULL};
#undef X
