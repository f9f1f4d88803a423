/* A set's row: the positions of its head, its tail and the settled options, merged in order.
 *
 * A head or tail recurs in many sets, so its sorted positions are kept while there is room. */
#ifndef CS_PICKS_ROW_LISTS_H
#define CS_PICKS_ROW_LISTS_H

#include "picks/search.h"

/* A stretch of `positions`, which has -1 before it and INT32_MAX after it. */
typedef struct cs_position_list {
    uint32_t first; /* 0 for a list that is not kept */
    uint32_t count;
} cs_position_list;

/* Zero-initialise it. */
typedef struct cs_row_lists {
    int32_t *positions;
    size_t position_count, position_capacity;
    cs_position_list settled;
    cs_buffer heads, tails; /* a cs_position_list for each */
    cs_buffer unsorted, merged;
    cs_sorter sorter;
} cs_row_lists;

/* Needed after each search. */
bool cs_prepare_row_lists(cs_context *context, const cs_set_search *search, cs_row_lists *rows);

/* Writes a row for each set, which is a head's number and a tail's as cs_cost_pairs has them. */
bool cs_merge_rows(cs_context *context, const cs_set_search *search, cs_row_lists *rows,
                   const uint64_t *sets, size_t count, uint32_t *out);

#endif
