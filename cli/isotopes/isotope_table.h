/* The file behind --table: one isotope a row, with its abundance. */
#ifndef CLI_ISOTOPES_ISOTOPE_TABLE_H
#define CLI_ISOTOPES_ISOTOPE_TABLE_H

#include <cartsum/isotopes.h>

#include "read/table.h"

typedef struct isotope_table {
    const table *file; /* its rows are these rows */
    cartsum_isotope *rows;
    size_t length;
} isotope_table;

/* The library checks what the rows say; this fails only if they can't be read. */
isotope_table parse_isotope_table(source file, const read_options *options);

#endif
