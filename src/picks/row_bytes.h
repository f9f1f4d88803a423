/* Rows merged as bytes, for when few options are in play.
 *
 * The open and settled options are numbered in the order of their positions. A head keeps its
 * numbers rising from the left of a line of bytes, and a tail keeps its own rising from the right.
 * Laid over each other they rise and then fall, so Batcher's bitonic merge sorts them. That takes a
 * few vector operations and no branch, and is several times quicker than merging lists. */
#ifndef CS_PICKS_ROW_BYTES_H
#define CS_PICKS_ROW_BYTES_H

#include "picks/search.h"

/* Zero-initialise it. */
typedef struct cs_row_bytes {
    size_t width;                      /* of a row */
    size_t line;                       /* bytes for one head or tail: a power of two */
    cs_buffer heads, tails;            /* a line for each; a tail's includes the settled options */
    uint32_t positions[UINT8_MAX + 1]; /* by number; the last number marks an empty place */
} cs_row_bytes;

bool cs_row_bytes_suit(const cs_set_search *search);

/* Needed after each search. */
bool cs_prepare_row_bytes(cs_context *context, const cs_set_search *search, cs_row_bytes *bytes);

/* Writes a row for each set, which is a head's number and a tail's as cs_cost_pairs has them. */
bool cs_expand_rows(cs_context *context, const cs_row_bytes *bytes, const uint64_t *sets,
                    size_t count, uint32_t *out);

#endif
