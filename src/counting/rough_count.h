/* A bound on the number of a lattice's sums within a reach, from one tally in doubles.
 *
 * Counts can pass the range of doubles, and the cells that matter can be far smaller than others.
 * So each option's weight is tilted by 2^(-rate * steps), with the rate that puts the middle of the
 * tally at the reach, and the tilt is undone at the end. What then underflows is too small to
 * matter, and the bound allows for it and for all rounding. */
#ifndef CS_COUNTING_ROUGH_COUNT_H
#define CS_COUNTING_ROUGH_COUNT_H

#include "counting/lattice.h"

/* Adds a lower or an upper bound to `count`. It overwrites the lattice's weights. */
bool cs_add_rough_count(cs_context *context, cs_lattice *lattice, uint64_t reach, bool upper,
                        cs_big count);

#endif
