/* Searching for the limit that holds a given number of sums, of anything that can count them. */
#ifndef CS_ENGINE_NARROW_H
#define CS_ENGINE_NARROW_H

#include "base/context.h"
#include "engine/estimate.h"
#include "kernels/geometry.h"

/* Scratch space for one thread; zero-initialise it. It remembers its last two probes, so that a run
 * of searches along one set of sums takes about one probe each. */
typedef struct cs_search {
    cs_cut spare[3];
    cs_sample recent[2];
} cs_search;

static inline void cs_remember(cs_search *search, cs_sample sample) {
    search->recent[0] = search->recent[1];
    search->recent[1] = sample;
}

/* A set of sums. `probe` sets at least the count, last and next of the cut at a limit. */
typedef struct cs_gauge {
    cs_arithmetic arithmetic;
    cs_key first; /* the least sum */
    bool (*probe)(cs_context *context, const void *source, cs_key limit, cs_cut *cut);
    const void *source;
} cs_gauge;

/* Cuts on both sides of a wanted count: low->count < least <= high->count. */
typedef struct cs_bracket {
    const cs_cut *low, *high;
    uint64_t least, most;
} cs_bracket;

/* Ends with a high cut of at most `most` sums, or with one tied sum between the cuts. The cuts
 * last until the next search. */
bool cs_narrow(cs_context *context, const cs_gauge *gauge, cs_search *search, cs_bracket *range);

#endif
