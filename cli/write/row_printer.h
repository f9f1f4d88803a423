/* From rows of a batch to their bytes, in any format but the aligned table. Printing allocates
 * nothing and can't fail, so any thread may do it, with a cache of its own. */
#ifndef CLI_WRITE_ROW_PRINTER_H
#define CLI_WRITE_ROW_PRINTER_H

#include "write/batch_writer.h"
#include "write/writer_inside.h"

/* ---- The cache of cells ---- */

/* The rendered cells of options, since a few options recur in millions of rows. A cell is rendered
 * when it is first asked for, and may be dropped for another, so the memory is fixed at the start.
 * Each thread has a cache of its own. */

typedef struct cached_cell {
    const char *bytes; /* padded text, with the punctuation before the cell */
    uint32_t length;
    uint32_t position; /* in an empty slot, one that belongs to another slot */
} cached_cell;

typedef struct cell_cache {
    const writer *writer;
    const option_columns *options;
    cached_cell *slots; /* a position has one slot, at place * stride + (position & mask) */
    size_t stride;
    uint32_t mask;
    char *bytes;
    size_t used, capacity;
    size_t longest; /* of its cells */
} cell_cache;

/* It takes about `bytes` of memory at most, but always two slots for each place. */
cell_cache open_cell_cache(const writer *w, const option_columns *options, size_t bytes);

/* Renders an option's cell into its slot. False if it may be too long to keep. */
bool fill_slot(cell_cache *cache, cached_cell *slot, size_t place, uint32_t position);

/* An option's cell, which lasts until the next call, or NULL if it may be too long to keep. */
static inline const cached_cell *find_cell(cell_cache *cache, size_t place, uint32_t position) {
    cached_cell *slot = &cache->slots[place * cache->stride + (position & cache->mask)];
    return slot->position == position || fill_slot(cache, slot, place, position) ? slot : NULL;
}

/* ---- Slices ---- */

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
