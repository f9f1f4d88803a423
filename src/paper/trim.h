/* Trimming the input to the k + m - 1 elements that the k least sums could use: each array's
 * least, and the k - 1 others that cost least to swap in. */
#ifndef CS_PAPER_TRIM_H
#define CS_PAPER_TRIM_H

#include "paper/method.h"

/* Returns one view for each array, of the items that it keeps, or NULL. */
cs_items *cs_trim(const cs_selection *selection);

#endif
