/* A band is the cells between two cuts. It can be written as it lies, part by part and line by
 * line, which takes no comparison, or in order, which takes one sort. */
#ifndef CS_STAIRCASE_BAND_H
#define CS_STAIRCASE_BAND_H

#include "staircase/cut.h"
#include "staircase/sort.h"

typedef struct cs_band {
    const cs_union *sums;
    const cs_cut *low, *high;
} cs_band;

/* Cells, column by column. Where they came from is optional. */
typedef struct cs_cells {
    cs_key *keys;
    uint64_t *origins;
    uint32_t *parts; /* goes with `origins`, but is NULL when the union is one staircase */
} cs_cells;

static inline cs_cell cs_cell_in(cs_cells cells, size_t at) {
    return (cs_cell){cells.parts ? cells.parts[at] : 0, cells.origins[at]};
}

static inline cs_cells cs_cells_from(cs_cells cells, size_t first) {
    return (cs_cells){cells.keys + first, cells.origins ? cells.origins + first : NULL,
                      cells.parts ? cells.parts + first : NULL};
}

/* Finds room in a buffer for the origins and parts of `count` cells, and for their keys unless
 * those have a place already. */
bool cs_cells_reserve(cs_context *context, const cs_union *sums, cs_buffer *buffer, size_t count,
                      cs_cells *cells);

/* ---- As it lies ---- */

typedef struct cs_band_place {
    size_t part;
    uint64_t passed; /* cells of the band in that part */
    cs_place place;
} cs_band_place;

/* The place of the cell that has `offset` others before it. Zero-initialised, it is the first. */
cs_band_place cs_band_find_place(cs_band band, uint64_t offset);

/* Writes the next `count` cells, with values for keys if asked, and moves the place on.
 * `companions` is NULL, or gets each cell's. */
void cs_band_emit(cs_band band, cs_band_place *at, size_t count, bool as_values, cs_cells out,
                  cs_key *companions);

/* Writes the keys of `count` cells that lie evenly through a band. Its high cut has its edges. */
void cs_band_sample(cs_band band, size_t count, cs_key *keys);

/* Lifts cells that were just emitted from one part's staircase, and notes their part. */
void cs_lift_cells(const cs_union *sums, size_t part, cs_cells cells, size_t count);

/* ---- In order ---- */

/* Scratch space for one thread; zero-initialise it. */
typedef struct cs_cell_sorter {
    cs_sorter key_sorter;
    cs_buffer unsorted;
} cs_cell_sorter;

/* Writes all the cells of a band in order. */
bool cs_band_sort(cs_context *context, cs_band band, cs_cell_sorter *scratch, cs_cells out);

/* The same in two steps, for cells that are found some other way: fill `space`, then sort it. Its
 * keys lie from `least` to `greatest`. */
bool cs_cell_sort_space(cs_context *context, const cs_union *sums, cs_cell_sorter *scratch,
                        size_t count, bool with_origins, cs_cells *space);
void cs_cell_sort(const cs_union *sums, cs_cell_sorter *scratch, cs_cells space, size_t count,
                  cs_key least, cs_key greatest, cs_cells out);

/* In place of each origin, this writes the number of tuples that the cell stands for. Equal cells
 * may become one, so it returns how many it wrote. */
size_t cs_cell_sort_as_runs(const cs_union *sums, cs_cell_sorter *scratch, cs_cells space,
                            size_t count, cs_key least, cs_key greatest, cs_cells out);

#endif
