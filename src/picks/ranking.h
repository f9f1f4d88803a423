/* The sets that a search has found, in order, with their values and rows. */
#ifndef CS_PICKS_RANKING_H
#define CS_PICKS_RANKING_H

#include "picks/row_bytes.h"
#include "picks/row_lists.h"

/* Zero-initialise it, and read the search's question. */
typedef struct cs_ranking {
    cs_set_search search;
    cs_buffer sets;     /* by rank, a head's number and a tail's, as cs_cost_pairs has them */
    size_t count;       /* the ranks that are known */
    bool complete;      /* there are no others */
    bool rows_prepared; /* as bytes where those suit, and otherwise as lists */
    cs_row_bytes bytes;
    cs_row_lists lists;
} cs_ranking;

/* Makes the first `count` ranks known, as far as they exist. */
bool cs_rank_sets(cs_context *context, cs_ranking *ranking, uint64_t count);

/* Writes known ranks, from `first` on. `rows` may be NULL. */
bool cs_write_sets(cs_context *context, cs_ranking *ranking, size_t first, size_t count,
                   cs_key *values, uint32_t *rows);

#endif
