/* The sets that a search has found, in order, with their values and rows. */
#ifndef CS_PICKS_RANKING_H
#define CS_PICKS_RANKING_H

#include "picks/search.h"

/* ---- row_bytes.c ---- */

/* Zero-initialise it. */
typedef struct cs_row_bytes {
    bool is_prepared;                  /* clear it after each search */
    size_t width;                      /* of a row */
    size_t line;                       /* bytes for one head or tail: a power of two */
    cs_buffer heads, tails;            /* a line for each; a tail's includes the settled options */
    uint32_t positions[UINT8_MAX + 1]; /* by number; the last number marks an empty place */
} cs_row_bytes;

bool cs_row_bytes_suit(const cs_set_search *search);

/* Writes a row for each set, which is a head's number and a tail's as cs_cost_pairs has them. */
bool cs_expand_rows(cs_context *context, const cs_set_search *search, cs_row_bytes *bytes,
                    const uint64_t *sets, size_t count, uint32_t *out);

/* ---- row_lists.c ---- */

/* A stretch of `positions`, which has -1 before it and INT32_MAX after it. */
typedef struct cs_position_list {
    uint32_t first; /* 0 for a list that is not kept */
    uint32_t count;
} cs_position_list;

/* Zero-initialise it. */
typedef struct cs_row_lists {
    bool is_prepared; /* clear it after each search */
    int32_t *positions;
    size_t position_count, position_capacity;
    cs_position_list settled;
    cs_buffer heads, tails; /* a cs_position_list for each */
    cs_buffer unsorted, merged;
    cs_sorter sorter;
} cs_row_lists;

/* As cs_expand_rows, for any search. */
bool cs_merge_rows(cs_context *context, const cs_set_search *search, cs_row_lists *rows,
                   const uint64_t *sets, size_t count, uint32_t *out);

/* ---- ranking.c ---- */

/* Zero-initialise it, and read the search's question. */
typedef struct cs_ranking {
    cs_set_search search;
    cs_buffer sets; /* by rank, a head's number and a tail's, as cs_cost_pairs has them */
    size_t count;   /* the ranks that are known */
    bool complete;  /* there are no others */
    cs_row_bytes bytes;
    cs_row_lists lists;
} cs_ranking;

/* Makes the first `count` ranks known, as far as they exist. */
bool cs_rank_sets(cs_context *context, cs_ranking *ranking, uint64_t count);

/* Writes known ranks, from `first` on. `rows` may be NULL. */
bool cs_write_sets(cs_context *context, cs_ranking *ranking, size_t first, size_t count,
                   cs_key *values, uint32_t *rows);

#endif
