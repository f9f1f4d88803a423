/* Which value of one sample goes with which of the other, for --paired. */
#ifndef CLI_STATS_PAIRS_H
#define CLI_STATS_PAIRS_H

#include "stats/samples.h"

/* Gives the samples one length, with partners at one position: those that share a label if there
 * is a --label, and otherwise in order. `label_flags` is what --label would need beside it. */
void pair_up(sample *x, sample *y, const char *label_flags, const read_options *options);

#endif
