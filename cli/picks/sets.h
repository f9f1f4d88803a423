/* top --pick: the best sets, with several options from each array. */
#ifndef CLI_PICKS_SETS_H
#define CLI_PICKS_SETS_H

#include "select/listing.h"

/* For a problem whose values have been read. */
void list_sets(problem *p, const rank_request *asked);

#endif
