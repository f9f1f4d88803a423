/* The lists of flags that several commands take, and the options that those flags set. */
#ifndef CLI_FLAGS_SHARED_FLAGS_H
#define CLI_FLAGS_SHARED_FLAGS_H

#include <cartsum/cartsum.h>

#include "flags/flags.h"
#include "read/options.h"
#include "write/writer.h"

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

/* Fails if --plot, which may be NULL, names where the rows go. */
void check_plot_path(const char *path);

/* Default options with --threads, --max-memory and the progress bar. */
cartsum_options library_options(void);

#endif
