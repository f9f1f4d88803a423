/* Walking a union in order: a cursor moves from cut to cut, and each band on the way is sorted
 * while it is in the cache. */
#ifndef CS_STAIRCASE_WALK_H
#define CS_STAIRCASE_WALK_H

#include "staircase/search.h"

/* Scratch space for one thread; zero-initialise it. */
typedef struct cs_walker {
    cs_search search;
    cs_cut ahead;
    /* A long tie is a band that needs no search and no sort. This is the time saved so far by
     * taking single ties as bands, which the walker does while it is above 0. */
    int64_t tie_credit;
} cs_walker;

/* What a walk writes. */
typedef enum cs_walk_output {
    CS_EVERY_CELL,
    /* A long tie is not written. The cursor passes all of it, even beyond the walk's stop. */
    CS_NO_LONG_TIES,
    /* The same, and the other cells are written as by cs_cell_sort_as_runs. */
    CS_RUNS
} cs_walk_output;

typedef struct cs_walk {
    const cs_union *sums; /* not weighted */
    cs_cut *cursor;       /* its `next` may end up under the true one */
    const cs_cut *end;    /* a cut that holds `stop` cells or more */
    uint64_t stop;        /* the cursor goes no farther */
    cs_walk_output output;
} cs_walk;

/* Has the walker try single ties as bands, for as long as that pays. */
void cs_expect_ties(cs_walker *walker);

/* The most cells in the band after a cut with this many lines. */
size_t cs_band_size(uint64_t lines);

static inline size_t cs_next_band_size(cs_walk walk) {
    return cs_min(cs_band_size(walk.cursor->lines), walk.stop - walk.cursor->count);
}

/* Moves a cursor that is short of its stop past one band, and writes the band in order. `out` has
 * room for cs_next_band_size cells, and *written is set to the number that it got. */
bool cs_walk_band(cs_context *context, cs_walker *walker, cs_walk walk, cs_cells out,
                  size_t *written);

/* How many tuples the cells inside the cursor stand for, in a union whose parts have weights. This
 * takes a step for each line, and so is the way to weigh a long tie. */
uint64_t cs_tuples_passed(cs_walk walk);

#endif
