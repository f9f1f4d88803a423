/* Tables that are mostly blank, such as one long column beside many short ones, or records with
 * many optional keys. Reading one should cost as much as its filled cells, and not rows times
 * columns. Its rows store only those cells (see table.places), and its columns get an index. */
#ifndef CLI_READ_SPARSE_H
#define CLI_READ_SPARSE_H

#include "read/series.h"

/* Whether so many places have too few cells to be stored or visited one by one. A cell takes more
 * room and time in sparse form, and in a small table the blanks cost nothing worth saving. */
static inline bool is_sparse(double places, size_t cells) {
    enum { MAX_PLACES_PER_CELL = 4, SMALL_TABLE_PLACES = 1 << 16 };
    return places > MAX_PLACES_PER_CELL * (double)cells + SMALL_TABLE_PLACES;
}

/* Sets t->column_index if the table is sparse. Its rows and columns must be final. */
void note_if_sparse(table *t);

/* Of a whole column, or a row from some column on: in a sparse table the cells that aren't blank,
 * and in any other all of them. */
series without_sparse_blanks(series s);

/* In a sparse table, which of the series' cells is the first blank one. Otherwise, or if there is
 * none, its length. */
size_t first_sparse_blank(const series *s);

#endif
