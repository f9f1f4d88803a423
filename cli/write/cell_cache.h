/* The rendered cells of options, since a few options recur in millions of rows. A cell is rendered
 * when it is first asked for, and may be dropped for another, so the memory is fixed at the start.
 * Each thread has a cache of its own. */
#ifndef CLI_WRITE_CELL_CACHE_H
#define CLI_WRITE_CELL_CACHE_H

#include "write/batch_writer.h"
#include "write/padded_text.h"

typedef struct cached_cell {
    uint32_t key; /* of its position, or 0 while the slot is empty */
    uint32_t offset, length;
} cached_cell;

typedef struct cached_column {
    cached_cell *slots; /* a key has one slot, at key & mask */
    uint32_t mask;
} cached_column;

typedef struct cell_cache {
    const writer *writer;
    const option_columns *options;
    cached_column *columns;
    cached_cell *slots; /* of all the columns */
    size_t slot_count;
    char *bytes;
    size_t used, capacity;
} cell_cache;

/* It takes about `bytes` of memory at most, but always a slot for each column. */
cell_cache open_cell_cache(const writer *w, const option_columns *options, size_t bytes);

/* Never 0, even for CARTSUM_NO_OPTION. */
static inline uint32_t key_of(uint32_t position) { return position + 2; }

/* Renders a cell into its slot. False if it may be too long to keep. */
bool fill_slot(cell_cache *cache, cached_cell *slot, size_t place, uint32_t position);

/* Sets *cell to an option's cell, with the punctuation before it, as padded text that lasts until
 * the next call. False if it is too long to keep. */
static inline bool find_cell(cell_cache *cache, size_t place, uint32_t position, text *cell) {
    cached_column column = cache->columns[place];
    cached_cell *slot = &column.slots[key_of(position) & column.mask];
    if (__builtin_expect(slot->key != key_of(position), 0) &&
        !fill_slot(cache, slot, place, position))
        return false;
    *cell = (text){cache->bytes + slot->offset, slot->length};
    return true;
}

#endif
