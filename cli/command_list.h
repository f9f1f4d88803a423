/* Every command, in the order of --help. The build makes the list from the files in commands/. */
#ifndef CLI_COMMAND_LIST_H
#define CLI_COMMAND_LIST_H

#include "flags/command.h"

/* Ended by NULL. */
extern const command *const commands[];

/* The command's lists of flags, joined into one. */
const flag *all_flags(const command *c);

#endif
