/* From rows of a batch to their bytes, in any format but the aligned table. Printing allocates
 * nothing and can't fail, so any thread may do it, with a cache of its own. */
#ifndef CLI_WRITE_ROW_PRINTER_H
#define CLI_WRITE_ROW_PRINTER_H

#include "write/cell_cache.h"

/* Some rows of a batch, and the buffer that they are printed to. */
typedef struct slice {
    size_t next_row, end_row;
    char *bytes;
    size_t length, capacity;
} slice;

/* The room that a row needs, besides the cells of long labels. */
size_t usual_row_room(const writer *w);

/* Fills the buffer with whole rows, from next_row on, and moves that past them. It stops before a
 * row that may not fit, or that has a cell too long for the cache. */
void print_slice(cell_cache *cache, const row_batch *rows, slice *s);

#endif
