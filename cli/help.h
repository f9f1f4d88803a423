/* The list of commands, and the help, manual and completion scripts that are made from it. */
#ifndef CLI_HELP_H
#define CLI_HELP_H

#include "flags/command.h"

/* Every command, in the order of --help. The build lists those in commands/, and then NULL. */
extern const command *const commands[];
const char *command_names(const char *between);

/* The command's lists of flags, joined into one. */
const flag *all_flags(const command *c);

void print_overview(void);
void print_help(const command *chosen);

/* The command's help inside the rest of the manual, for where man can't find its page. */
void print_manual(const command *chosen);

/* Prints a script with which bash, zsh or fish completes a command line. It is made from the tables
 * that parse one, so a new command or flag needs nothing more. Any other shell is bad usage. */
void print_completion(const char *shell);

/* A paragraph, on one line. It may start a section, and may explain a term. */
typedef struct passage {
    const char *section, *term, *words;
} passage;

/* The parts of the manual that belong to no one command, for the man page and `cartsum help`: what
 * comes before the commands, and after their flags. Each is ended by NULL words. */
extern const passage opening_passages[], closing_passages[];

#endif
