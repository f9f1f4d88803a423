/* The rows that top prints: rank, sum, and the options chosen from each array. */
#ifndef CLI_SELECT_LISTING_H
#define CLI_SELECT_LISTING_H

#include "select/problem.h"

typedef enum row_detail { SHOW_OPTIONS, SHOW_POSITIONS, SHOW_SUMS } row_detail;

/* What was asked for: ranks skip + 1 to skip + k, as far as they are within the limit. */
typedef struct rank_request {
    uint64_t skip, k;
    const char *limit; /* or NULL */
    row_detail detail;
} rank_request;

/* Buffers for the library to fill. */
typedef struct batch {
    number *sums;
    uint32_t *positions; /* NULL if only sums are shown */
    size_t capacity;
} batch;

batch allocate_batch(const problem *p, row_detail shown, uint64_t capacity);

/* How many results keep a batch to a few megabytes. */
size_t batch_capacity(const problem *p, row_detail shown);

/* The size of the next batch of a stream: small at first, so that the first rows come at once. */
size_t next_batch_size(const batch *b, uint64_t done, uint64_t wanted);

typedef struct listing listing;

/* `rows` is as for open_writer. With `weights`, one list an array, a last column has their total.
 */
listing *open_listing(const problem *p, const rank_request *asked, uint64_t rows,
                      const int64_t *const *weights);

/* The columns after the rank and the sum. An array has one for each of its places, and a batch a
 * position for each of those, which is CARTSUM_NO_OPTION where the place is empty. */
typedef struct row_layout {
    const int64_t *const *weights; /* as for open_listing */
    const size_t *places;          /* by array; NULL means one each */
} row_layout;

listing *open_listing_of(const problem *p, const rank_request *asked, uint64_t rows,
                         row_layout columns);

/* A batch for this listing's rows, of a few megabytes or `wanted` results, whichever is less. */
batch allocate_batch_for(const listing *l, uint64_t wanted);

/* Writes results begin to end - 1 of the batch, at the next ranks, and sends them on. */
void list_batch(listing *l, const batch *b, size_t begin, size_t end);

void close_listing(listing *l);

/* Says why nothing was listed, unless nothing was asked for. */
void explain_no_rows(const rank_request *asked);

#endif
