/* The tuning constants of the search for a pair's rank. None changes a result. */
#ifndef CS_STATS_TUNING_H
#define CS_STATS_TUNING_H

enum { MIN_THINNED_LENGTH = 128 }; /* cuts of a narrower staircase are too cheap to need a hint */

/* One key in THINNING_FACTOR * cbrt(n) is kept: a higher factor makes a faster, rougher hint. A
 * wider margin, in standard errors, brackets the rank more surely, but leaves more to sort. */
static const double THINNING_FACTOR = 0.6, HINT_MARGIN = 3;

#endif
