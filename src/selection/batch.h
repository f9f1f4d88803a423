/* The same page of every problem of a batch, with threads across the problems. */
#ifndef CS_SELECTION_BATCH_H
#define CS_SELECTION_BATCH_H

#include "selection/batch_input.h"

/* `first_page` is that of problem 0, and the others follow it in its buffers. If a problem fails,
 * the error is that of the first to, and *failed is set to its number. */
bool cs_select_batch(cs_context *context, const cs_batch_input *input, const cs_page *first_page,
                     size_t *failed);

#endif
