/* The vector loop of max-convolution: a few rows of pair sums, folded into a tile of results. */
#ifndef CS_INFERENCE_TILE_H
#define CS_INFERENCE_TILE_H

#include "base/key.h"

/* The same on every CPU, so that all break ties alike. */
enum { CS_TILE = 64, CS_TILE_ROWS = 8 };

/* Row r offers keys[r] combined with columns[t - places[r]] to result t of the tile. A column with
 * no key is NaN; integers have no NaN, so theirs is 0 in `masks` instead of all ones. */
typedef struct cs_rows {
    cs_kind kind;
    const cs_key *keys; /* as offsets: integers plus the carry that cs_combine would add */
    const uint32_t *places;
    size_t count;          /* a multiple of CS_TILE_ROWS */
    const cs_key *columns; /* as magnitudes, for a product */
    const int64_t *masks;  /* NULL when every column in reach has a key */
} cs_rows;

/* Sets after[t] to the least of before[t] and its offers, and returns the greatest of those. */
typedef cs_key (*cs_tile_loop)(const cs_rows *rows, const cs_key *before, cs_key *after);

/* The loop, compiled for the widest vectors that this CPU has. */
cs_tile_loop cs_choose_tile_loop(void);

#endif
