/* What --help, `cartsum help` and `cartsum completion` print. */
#ifndef CLI_HELP_H
#define CLI_HELP_H

#include "command_list.h"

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
