/* The totals that the options from each position on can reach, whatever the counts.
 *
 * It costs the number of options times the range of totals over 64. That is slow beside a lucky
 * search, but it holds for any costs, and a search without counts then never backs up. */
#ifndef CS_RULES_SUBSET_BITSET_H
#define CS_RULES_SUBSET_BITSET_H

#include "rules/subset_graph.h"

/* Zero-initialise it. */
typedef struct cs_total_bitset {
    cs_cost_span goals;  /* it serves sets whose totals lie here */
    cs_cost_span totals; /* what their last options can add up to; bit 0 is the lowest */
    uint64_t *bits;      /* NULL until it is made */
    uint16_t *last; /* by bit, if set: the last position from which that total can be reached */
    int64_t credit; /* steps granted and not yet spent */
} cs_total_bitset;

/* Grants steps, and makes the bitset for these goals once they pay for it, if it fits. */
bool cs_fund_bitset(cs_context *context, cs_total_bitset *bitset, const cs_subset_graph *graph,
                    cs_cost_span goals, int64_t steps);

/* Whether the options from this position on can reach the window. It counts its steps. */
bool cs_bitset_meets(cs_context *context, const cs_total_bitset *bitset, size_t position,
                     cs_cost_span window);

/* Frees it. It may be funded again. */
void cs_close_bitset(cs_context *context, cs_total_bitset *bitset);

#endif
