/* Staircases: the sums of two sorted arrays, and the cuts through them.
 *
 * Cell (i, j) holds keys[0][i] combined with keys[1][j]; cells are ordered by (sum, i, j). A cut is
 * a prefix of that order. It is stored as the ends of lines that start on the diagonal:
 *
 *     0 0 0 0 0 0 0      side 0, line i: row i, from column i
 *     a 1 1 1            side 1, line j: column j, from row j + 1
 *     a b 2
 *     a b                Every cell is on one line, and a line's cells are in order.
 *     a
 *
 * A cut of k cells has at most 2 sqrt(k) lines whatever its shape, so cuts are cheap and the runs
 * to write are long. Whole rows would give one short run for each key of an array. */
#ifndef CS_KERNELS_GEOMETRY_H
#define CS_KERNELS_GEOMETRY_H

#include "base/key.h"

/* Vector loops may read this many keys past the end of a staircase's arrays. */
enum { CS_PADDING = 8 };

typedef struct cs_stair {
    cs_arithmetic arithmetic;
    const cs_key *keys[2]; /* ascending, with CS_PADDING keys of room after them */
    uint32_t lengths[2];   /* at least 1 */
    bool triangle;         /* both arrays are one array, and only cells with j >= i count */
    /* NULL, or for each array the running totals (from 0) of the tuples that its keys stand for.
     * A cut then counts tuples, not cells. */
    const uint64_t *weights[2];
} cs_stair;

/* Zero-initialised, a cut is ready to be written to. Its memory lasts as long as the context. */
typedef struct cs_cut {
    uint32_t *ends[2]; /* by side: one past each line's last cell, as a place in the other array */
    uint32_t lines[2]; /* by side: how many lines hold a cell */
    uint32_t capacity;
    uint64_t count;
    cs_key last; /* the greatest sum inside, if any is */
    cs_key next; /* the least sum outside, if any is */
} cs_cut;

/* Line `line` of `side` combines keys[side][line] with keys[!side][line + side ...]. */
static inline uint32_t cs_line_end(const cs_cut *cut, int side, uint32_t line) {
    return line < cut->lines[side] ? cut->ends[side][line] : line + (uint32_t)side;
}

/* A cell's origin orders it among equal sums. */
static inline uint64_t cs_origin(uint32_t i, uint32_t j) { return i * (UINT64_C(1) << 32) + j; }
static inline uint32_t cs_origin_rank(uint64_t origin, int side) {
    return (uint32_t)(side == 0 ? origin >> 32 : origin);
}

static inline cs_key cs_cell(const cs_stair *stair, uint32_t i, uint32_t j) {
    return cs_combine(stair->arithmetic, stair->keys[0][i], stair->keys[1][j]);
}

#endif
