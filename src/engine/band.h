/* Bands: the cells between two cuts, written out as they lie or in order. */
#ifndef CS_ENGINE_BAND_H
#define CS_ENGINE_BAND_H

#include "engine/search.h"
#include "engine/sort.h"

/* A band, its sorted copy and the sort's scratch fit in a 512 kB cache. */
enum { CS_CACHED_BAND = 16384 };

/* Writes the high->count - low->count cells between two cuts, line by line (side 0 first), with no
 * comparison. `turn` writes values instead of keys. `origins` may be NULL. */
void cs_band_emit(const cs_stair *stair, const cs_cut *low, const cs_cut *high, bool turn,
                  cs_key *sums, uint64_t *origins);

/* Scratch space for one thread; zero-initialise it. */
typedef struct cs_bands {
    cs_search search;
    cs_sorter sorter;
    cs_cut ahead;
} cs_bands;

/* Writes the keys of the next cells after `cursor`, in order, and moves the cursor past them: a
 * cache-sized band, never past `end`, of at least one cell if any is left. The buffers have room
 * for cs_band_size(cursor, end) cells. `origins` may be NULL. The cursor's `next` may end up
 * under the true one. */
bool cs_band_next(cs_context *context, const cs_stair *stair, cs_bands *bands, cs_cut *cursor,
                  const cs_cut *end, cs_key *keys, uint64_t *origins);

size_t cs_band_size(const cs_cut *cursor, const cs_cut *end);

#endif
