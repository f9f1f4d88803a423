/* What --help and `cartsum help` print. */
#ifndef CLI_HELP_H
#define CLI_HELP_H

#include "flags/command.h"

void print_overview(void);
void print_help(const command *chosen);

/* The command's help inside the rest of the manual, for where man can't find its page. */
void print_manual(const command *chosen);

#endif
