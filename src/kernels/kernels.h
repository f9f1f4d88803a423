/* The engine's inner loops. Each is written once, over the few vector operations that portable.c,
 * avx2.c and avx512.c define, and every level gives equal results. */
#ifndef CS_KERNELS_KERNELS_H
#define CS_KERNELS_KERNELS_H

#include <string.h>

#include "kernels/geometry.h"
#include "kernels/tuning.h"

/* Of an array's keys. `second` repeats `least` when two keys tie, and is unset for one key. */
typedef struct cs_extremes {
    cs_key least, second, greatest;
    bool has_nan;
} cs_extremes;

/* Keys, with a tag each unless `tags` is NULL. */
typedef struct cs_tagged {
    cs_key *keys;
    uint64_t *tags;
} cs_tagged;

/* A filter's progress through an array. It keeps the keys from `least` to `bound`. */
typedef struct cs_filter_state {
    cs_key least, bound;
    const cs_key *minima; /* NULL, or the array's from `summarise` */
    size_t position;
    cs_tagged kept; /* tagged with their positions */
    size_t count, capacity;
    cs_key next; /* the least key seen past the bound */
} cs_filter_state;

/* Maps keys, in order, to buckets: by value if `linear`, else by ordinal. */
typedef struct cs_buckets {
    cs_key least;
    bool linear;
    double scale;
    int shift;
} cs_buckets;

/* Buckets side by side: key i of bucket b is keys[i * width + b]. */
enum { CS_COLUMN_KEYS = 16 };
typedef struct cs_columns {
    cs_key *keys;
    uint16_t *sizes; /* a bucket may have more keys than its column holds */
    size_t width;
} cs_columns;

/* Where a band's next cell is: `offset` cells into a line's share of the band. */
typedef struct cs_place {
    int side;
    uint32_t line, offset;
} cs_place;

/* The cells of one staircase that lie between two edges. */
typedef struct cs_stair_band {
    const cs_stair *stair;
    const cs_edge *low, *high;
    bool as_values; /* write values, not keys */
} cs_stair_band;

/* A staircase's first cells: those within a limit, but only as many as it takes to hold the first
 * `max_count`. While there are fewer, the least of the others is noted too. */
typedef struct cs_corner {
    cs_key limit;
    uint64_t max_count;
    cs_key next;
    uint64_t next_origin;
} cs_corner;

/* Some keys that lie between a bin and the next, and each bin's share of their number. */
typedef struct cs_bin_term {
    int bin;
    float weights[2];
} cs_bin_term;

/* The tuples of a node's children; the right child is the wider, if either is. */
typedef struct cs_row_tables {
    const uint32_t *rows[2];
    size_t widths[2];
} cs_row_tables;

enum {
    CS_ROW_PADDING = 16, /* positions in the widest vector */
    CS_LINE_KEYS = 8,    /* in a cache line */
    CS_FLOAT_ROUND = 64  /* floats that are read at a time, one for each bit of a mask */
};

/* A tile is CS_TILE neighbouring totals of a convolution. Its size is the same on every CPU, so
 * that all break ties alike. */
enum { CS_TILE = 64, CS_TILE_ROWS = 8 };

/* Row r offers keys[r] combined with columns[t - places[r]] to result t of the tile. A column with
 * no key is NaN; integers have no NaN, so theirs is 0 in `masks` instead of all ones. */
typedef struct cs_tile_rows {
    cs_kind kind;
    const cs_key *keys; /* as offsets: integers plus the carry that cs_combine would add */
    const uint32_t *places;
    size_t count;          /* a multiple of CS_TILE_ROWS */
    const cs_key *columns; /* as magnitudes, for a product */
    const int64_t *masks;  /* NULL when every column in reach has a key */
} cs_tile_rows;

/* A weighted sum of shifted copies of some cells. Result t is the sum over j of
 * weights[j] * cells[t - shifts[j]], added in one order on every CPU. It is -0 if no term is in
 * reach, or all are -0. */
typedef struct cs_shifted_sum {
    const double *cells; /* with CS_TILE cells of -0 before and after them */
    size_t cell_count;
    const uint64_t *shifts; /* ascending, and far from wrapping */
    const double *weights;
    size_t shift_count;
} cs_shifted_sum;

typedef struct cs_kernels {
    const char *name;
    size_t lanes;

    /* Arrays of values. */
    cs_extremes (*scan)(cs_arithmetic, const cs_key *values, size_t count);
    /* Finds the least key of each block, of CS_VALUE_BLOCK values or more, and the greatest of all.
     * It is false if there may be a NaN. */
    bool (*summarise)(cs_arithmetic, const cs_key *values, size_t count, cs_key *minima,
                      cs_key *greatest);
    /* Values to keys, or keys to values. */
    void (*convert)(cs_arithmetic, const cs_key *from, size_t count, cs_key *to);
    void (*fill)(cs_key value, size_t count, cs_key *to);
    /* Assigns every stride-th cache line of keys to the groups in turn, and finds each group's
     * least. The groups are a whole number of lines, and each gets a key. */
    void (*group_minima)(cs_arithmetic, const cs_key *values, size_t count, size_t stride,
                         cs_key *minima, size_t groups);
    /* Goes on to position `end`, or until the buffer is nearly full. The array has CS_PADDING
     * values or more, and as many minima if it has any. */
    void (*filter)(cs_arithmetic, const cs_key *values, size_t end, cs_filter_state *state);
    size_t (*count_key)(cs_arithmetic, const cs_key *values, size_t count, cs_key key);
    /* The first position of a key, or `count`. */
    size_t (*find_key)(cs_arithmetic, const cs_key *values, size_t count, cs_key key);

    /* Arrays of floats. pick_floats lists, in order, the positions of every value up to a bound
     * that holds the `wanted` best, and returns their number. It takes CS_FLOAT_ROUND values or
     * more and wants no more than that. It gives up with 0 rather than pass CS_FEW_KEYS, or if a
     * value may not be finite. */
    void (*widen)(const float *from, size_t count, cs_key *to);
    size_t (*pick_floats)(bool largest, const float *values, size_t count, size_t wanted,
                          uint32_t *positions);

    /* Adds to some counts a shifted copy of them for each term. As many zeros lie before them. */
    void (*spread)(const cs_bin_term *terms, size_t term_count, float *counts, size_t bins);

    /* Staircases. find_ends needs the edge's `lines` set; emit moves the place on. */
    void (*find_ends)(const cs_stair *, cs_key limit, cs_edge *edge);
    void (*measure)(const cs_stair *, cs_edge *edge);
    void (*emit)(const cs_stair_band *, cs_place *place, size_t count, cs_tagged out);
    /* Moves an edge's ends out to the limit, emitting the cells that they pass. Returns how many,
     * or stops with more than `room`. It writes up to CS_PADDING past that. */
    size_t (*sweep)(const cs_stair *, cs_edge *edge, cs_key limit, size_t room, cs_tagged out);
    /* Writes a corner's cells as they lie. It returns and overruns as `sweep` does. */
    size_t (*list_corner)(const cs_stair *, cs_corner *corner, size_t room, cs_tagged out);
    /* Combines each key with one more, in place. */
    void (*shift)(cs_arithmetic, cs_key with, cs_key *keys, size_t count);

    /* Sorting. The first two read, and `bucket` writes, up to CS_PADDING items past the end. */
    void (*bucket)(cs_kind, const cs_buckets *, const cs_key *keys, size_t count,
                   uint64_t *buckets);
    void (*sort_short)(cs_kind, cs_tagged from, size_t count, cs_tagged to);
    void (*sort_few)(cs_kind, const cs_key *from, size_t count, cs_key *to); /* or in place */
    /* Writes some columns in turn, each sorted and followed by a gap for the keys that it lacks.
     * They are whole cache lines. It returns the sum of their sizes, and writes up to
     * CS_COLUMN_KEYS past that. */
    size_t (*sort_columns)(cs_kind, const cs_columns *, size_t begin, size_t end, cs_key *out);
    /* Sorts keys that are near their places, after some passes of exchanging neighbours. */
    void (*settle)(cs_kind, cs_tagged items, size_t count, int passes);
    /* The first place at or after `from` whose key equals the next one, or `count`. */
    size_t (*find_tie)(const cs_key *keys, size_t from, size_t count);
    /* The first place whose key is under the one before, or `count`, which is above 0. */
    size_t (*find_descent)(cs_kind, const cs_key *keys, size_t count);
    /* Merges the sorted keys before `middle`, which are CS_SHORT_SORT or more, with the rest. */
    void (*merge)(cs_kind, const cs_key *from, size_t middle, size_t count, cs_key *to);

    /* Copies row ranks[i] of a table to out + i * stride. */
    void (*copy_rows)(const uint32_t *table, size_t width, const uint32_t *ranks, size_t count,
                      uint32_t *out, size_t stride);
    /* Writes each origin's rows of two tables side by side, with no gaps. It reads and writes up
     * to CS_ROW_PADDING positions past the last row of each. */
    void (*join_rows)(const cs_row_tables *, const uint64_t *origins, size_t count, uint32_t *out);

    /* Sets after[t] to the least of before[t] and its offers, and returns the greatest of those. */
    cs_key (*fold_tile)(const cs_tile_rows *, const cs_key *before, cs_key *after);

    /* Tallies. Both take whole tiles. add_shifted writes results `begin` to `end` - 1 to the same
     * places in `out`. carry moves the multiples of a power of two from whole numbers under 2^53
     * to the next digits. */
    void (*add_shifted)(const cs_shifted_sum *, size_t begin, size_t end, double *out);
    void (*carry)(double base, double *digits, double *next_digits, size_t count);
} cs_kernels;

extern const cs_kernels cs_portable_kernels, cs_avx2_kernels, cs_avx512_kernels, cs_neon_kernels;

const cs_kernels *cs_best_kernels(void);

/* `scan` without vectors, which for a few values costs less than calling it. */
static inline cs_extremes cs_scan_scalar(cs_arithmetic arithmetic, const cs_key *values,
                                         size_t count) {
    cs_extremes found = {cs_worst_key(arithmetic), cs_worst_key(arithmetic),
                         cs_best_key(arithmetic), false};
    for (size_t at = 0; at < count; at++) {
        cs_key key = cs_to_key(arithmetic, values[at]);
        found.second =
            cs_lesser(arithmetic, found.second, cs_greater(arithmetic, found.least, key));
        found.least = cs_lesser(arithmetic, found.least, key);
        found.greatest = cs_greater(arithmetic, found.greatest, key);
        found.has_nan |= arithmetic.kind != CS_INTEGER_SUM && isnan(key.real);
    }
    return found;
}

static inline cs_tagged cs_tagged_at(cs_tagged items, size_t offset) {
    return (cs_tagged){items.keys + offset, items.tags ? items.tags + offset : NULL};
}

static inline void cs_copy_tagged(cs_tagged from, size_t count, cs_tagged to) {
    memcpy(to.keys, from.keys, count * sizeof *to.keys);
    if (to.tags && from.tags) memcpy(to.tags, from.tags, count * sizeof *to.tags);
}

#endif
