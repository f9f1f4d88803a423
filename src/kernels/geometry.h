/* A staircase is the sums of two sorted arrays, and an edge is where a cut crosses it.
 *
 * Cell (i, j) holds keys[0][i] combined with keys[1][j]; cells are ordered by (sum, i, j). The
 * cells inside an edge are a prefix of that order. It is stored as the ends of lines that start on
 * the diagonal:
 *
 *     0 0 0 0 0 0 0      side 0, line i: row i, from column i
 *     a 1 1 1            side 1, line j: column j, from row j + 1
 *     a b 2
 *     a b                Every cell is on one line, and a line's cells are in order.
 *     a
 *
 * An edge around k cells has at most 2 sqrt(k) lines whatever its shape, so it is cheap to find and
 * the runs to write are long. Whole rows would give one short run for each key of an array. */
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
    /* NULL, or for each array the running totals (from 0) of how many tuples its keys stand for. */
    const uint64_t *weights[2];
} cs_stair;

/* Zero-initialised, an edge is ready to be written to. Its memory lasts as long as the context. */
typedef struct cs_edge {
    uint32_t *ends[2]; /* by side: one past each line's last cell, as a place in the other array */
    uint32_t lines[2]; /* by side: how many lines hold a cell */
    uint32_t capacity;
    uint64_t count; /* of the cells inside */
    cs_key last;    /* the greatest sum inside, if any is */
    cs_key next;    /* the least sum outside, if any is */
} cs_edge;

/* Line `line` of `side` combines keys[side][line] with keys[!side][line + side ...]. */
static inline uint32_t cs_line_end(const cs_edge *edge, int side, uint32_t line) {
    return line < edge->lines[side] ? edge->ends[side][line] : line + (uint32_t)side;
}

/* A cell's origin is its row and column in one word, which orders it among equal sums. */
static inline uint64_t cs_origin(uint32_t i, uint32_t j) { return i * (UINT64_C(1) << 32) + j; }
static inline uint32_t cs_origin_rank(uint64_t origin, int side) {
    return (uint32_t)(side == 0 ? origin >> 32 : origin);
}

static inline cs_key cs_cell_key(const cs_stair *stair, uint32_t i, uint32_t j) {
    return cs_combine(stair->arithmetic, stair->keys[0][i], stair->keys[1][j]);
}

/* Moves an edge past the next cell in order. It has room for that cell's line. */
static inline void cs_edge_take(cs_edge *edge, uint64_t origin) {
    uint32_t i = cs_origin_rank(origin, 0);
    uint32_t j = cs_origin_rank(origin, 1);
    int side = i > j;
    uint32_t line = side ? j : i;
    edge->ends[side][line] = (side ? i : j) + 1;
    edge->lines[side] += line == edge->lines[side];
    edge->count++;
}

#endif
