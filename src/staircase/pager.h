/* The pager writes a range of a union's ranks, on as many threads as that is worth.
 *
 * Unsorted, a page is one band as it lies. Sorted, it is cache-sized bands in turn. Either way a
 * thread's task is a range of the output, so the result doesn't depend on the number of threads. */
#ifndef CS_STAIRCASE_PAGER_H
#define CS_STAIRCASE_PAGER_H

#include "staircase/walk.h"

/* Ranks skip + 1 to skip + count of a union, and where they go. */
typedef struct cs_page_job {
    const cs_union *sums;
    const cs_cut *known; /* holds those ranks */
    uint64_t skip;
    size_t count;
    bool sorted;        /* a weighted union's page always is */
    bool may_end_early; /* a sorted page may end after one band, which saves it a search */
    bool is_list;       /* a sorted page for the engine itself: it gets keys, and is no result */
    cs_key *values;
    cs_key *companions; /* NULL, or gets each cell's */
    /* NULL, or writes a row of `row_width` numbers for each of some cells, which are the page's
     * results from `at` on. Any thread may call it. A weighted union has no rows. */
    void (*write_rows)(const void *owner, cs_cells cells, size_t count, size_t at);
    const void *owner;
    size_t row_width;
} cs_page_job;

/* What one thread keeps from page to page, so that the next page can go on where it stopped. */
typedef struct cs_page_worker {
    cs_walker walker;
    cs_cut cursor, end;
    uint64_t position; /* ranks written; under the cursor's count in the middle of a tie */
    cs_buffer cells;
} cs_page_worker;

/* Zero-initialise it. */
typedef struct cs_pager {
    cs_page_worker first; /* the calling thread's */
    cs_page_worker *others;
    size_t other_count;
} cs_pager;

size_t cs_page_workers(cs_context *context, const cs_page_job *job);

/* If the page ends early, this lowers the job's count. */
bool cs_write_page(cs_context *context, cs_pager *pager, cs_page_job *job);

/* Call it when the union has changed. */
void cs_pager_forget(cs_pager *pager);

#endif
