/* What a command is: its name, its help, its flags and the function that runs it.
 *
 * The file commands/NAME.c defines `const command NAME_command`, and the build lists it. */
#ifndef CLI_FLAGS_COMMAND_H
#define CLI_FLAGS_COMMAND_H

#include "flags/shared_flags.h"

enum { MAX_FLAG_LISTS = 12 };

typedef struct command {
    const char *name;
    const char *summary;     /* one line for `cartsum --help` */
    const char *usage;       /* lines like "cartsum kth FILE... -k K\n" */
    const char *description; /* a paragraph, in lines of up to 80 columns that end in \n */
    const char *examples;    /* lines like "cartsum kth quotes.csv -k 1e6\n" */
    /* Its own list, then any of those in shared_flags.h. Every command also has --format, -o,
     * --threads, --max-memory, --verbose, --quiet, --help and --version. */
    const flag *flags[MAX_FLAG_LISTS];
    /* Returning is success: output files then take their names, and the status is 0. */
    void (*run)(char **operands, size_t operand_count);
} command;

/* Its lists of flags by number, with common_flags as the last; after that, NULL. */
static inline const flag *flag_list(const command *c, size_t place) {
    size_t own = 0;
    while (own < MAX_FLAG_LISTS && c->flags[own]) own++;
    if (place == own) return common_flags;
    return place < own ? c->flags[place] : NULL;
}

#endif
