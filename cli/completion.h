/* Scripts with which bash, zsh and fish complete a command line. They are made from the tables that
 * parse it, so a new command or flag needs nothing here. */
#ifndef CLI_COMPLETION_H
#define CLI_COMPLETION_H

/* Any other shell is bad usage. */
void print_completion(const char *shell);

#endif
