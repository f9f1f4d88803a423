/* What a command is, and the flags that commands share.
 *
 * The file commands/NAME.c defines `const command NAME_command`, and the build lists it. */
#ifndef CLI_FLAGS_COMMAND_H
#define CLI_FLAGS_COMMAND_H

#include <cartsum/cartsum.h>

#include "flags/flags.h"
#include "read/options.h"
#include "write/writer.h"

enum { MAX_FLAG_LISTS = 8 };

typedef struct command {
    const char *name;
    const char *summary;     /* one line for `cartsum --help` */
    const char *usage;       /* lines like "cartsum kth FILE... -k K\n" */
    const char *description; /* a paragraph, in lines of up to 80 columns that end in \n */
    const char *examples;    /* lines like "cartsum kth quotes.csv -k 1e6\n" */
    /* Its own list, then any of the shared lists below. Every command also has --format, -o,
     * --threads, --max-memory, --help and --version. */
    const flag *flags[MAX_FLAG_LISTS];
    /* Returning is success: output files then take their names, and the status is 0. */
    void (*run)(char **operands, size_t operand_count);
} command;

extern const flag file_flags[];     /* for read_table: --delimiter, --decimal, --encoding... */
extern const flag number_flags[];   /* for read_numbers: --type, --drop-missing */
extern const flag layout_flags[];   /* for gather_arrays: --layout, --group, --label, --value... */
extern const flag rounding_flags[]; /* for read_array_values: --decimals */
extern const flag common_flags[];

/* What the shared flags said. */
extern read_options reading;
extern write_options writing;

/* Settles reading.type from --type, --decimals and whether values are to be multiplied. */
void choose_number_type(bool product);

/* Default options with --threads, --max-memory and the progress bar. */
cartsum_options library_options(void);

#endif
