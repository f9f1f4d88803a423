/* Rows from bits, for when few options are in play.
 *
 * The open and settled options get a bit each, in the order of their positions. A set's bits are
 * those of its head and its tail, and a table lists those that are set a byte at a time. That takes
 * no comparison, and is several times quicker than merging lists. */
#ifndef CS_PICKS_ROW_BITS_H
#define CS_PICKS_ROW_BITS_H

#include "picks/search.h"

enum { CS_MOST_ROW_BITS = 256 }; /* so a bit's number fits in a byte */

/* Zero-initialise it. */
typedef struct cs_row_bits {
    size_t width;           /* of a row */
    size_t bytes;           /* of one set's bits */
    cs_buffer heads, tails; /* the bits of each; a tail's include the settled options */
    uint32_t positions[CS_MOST_ROW_BITS]; /* by bit */
    uint8_t bits_set[256][8]; /* for each value of a byte, the numbers of the bits that are set */
    uint8_t counts[256];      /* and how many those are */
} cs_row_bits;

bool cs_row_bits_suit(const cs_set_search *search);

/* Needed after each search. */
bool cs_prepare_row_bits(cs_context *context, const cs_set_search *search, cs_row_bits *bits);

/* Writes a row for each set, which is a head's number and a tail's as cs_cost_pairs has them. */
bool cs_expand_rows(cs_context *context, const cs_row_bits *bits, const uint64_t *sets,
                    size_t count, uint32_t *out);

#endif
