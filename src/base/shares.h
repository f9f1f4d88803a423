/* Dividing a range of items among workers, when a worker pays to start at a new place. Each starts
 * with an equal share, and one that runs out takes the end of the longest that is left. So they
 * finish together after few starts, even if their speeds differ. */
#ifndef CS_BASE_SHARES_H
#define CS_BASE_SHARES_H

#include "base/parallel.h"

/* Items from `begin` to `end` - 1. */
typedef struct cs_work_range {
    size_t begin, end;
} cs_work_range;

typedef struct cs_shares {
    cs_mutex lock;
    size_t count;
    size_t start_cost; /* in items */
    cs_work_range unclaimed[CS_MAX_WORKERS];
} cs_shares;

void cs_shares_open(cs_shares *shares, size_t count, size_t items, size_t start_cost);
void cs_shares_close(cs_shares *shares);

/* Takes up to `most` items from the front of a share, for its own worker. */
cs_work_range cs_claim(cs_shares *shares, size_t index, size_t most);

/* Refills an empty share from another, or is false if that would not repay a start. */
bool cs_take_over(cs_shares *shares, size_t index);

#endif
