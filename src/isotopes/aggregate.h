/* One peak for each nominal mass, worked out only as far as a query needs.
 *
 * A nominal mass is a bin, and a molecule's bins are the convolution of its mixtures'. Each
 * probability is a sum of positive terms, so the far tails are as accurate as the top, which a
 * Fourier transform would not give. Three calculations share the work:
 *
 *   the head of a molecule up to about 500 kDa   light_end.c, as many bins as the query needs
 *   the head of a larger one                     doubling, trimmed near the head's end
 *   the far tails, down to 1e-300                doubling, hardly trimmed
 *
 * The head is the peaks of 1e-20 or more. They keep their digits when the tails are added. */
#ifndef CS_ISOTOPES_AGGREGATE_H
#define CS_ISOTOPES_AGGREGATE_H

#include "isotopes/composition.h"
#include "isotopes/peaks.h"

/* Replaces the listing with a longer one, or the whole. The query guides how far it goes. */
bool cs_list_more_aggregated(cs_context *context, cs_mixture_cache *cache,
                             const cs_composition *composition, cs_peak_request request,
                             cs_listing *listing);

typedef struct cs_bin {
    double probability;
    double moment; /* the probability times the mean mass, less the monoisotopic mass */
} cs_bin;

/* Consecutive nominal masses. */
typedef struct cs_bins {
    cs_bin *bins;
    size_t length;
    uint64_t first;  /* daltons above the molecule's lightest nominal mass */
    double left_out; /* no other bin is more probable */
} cs_bins;

/* ---- light_end.c ---- */

/* Of a molecule's nominal mass, in daltons above its lightest. */
typedef struct cs_bin_spread {
    double mean, variance;
    size_t length; /* later bins are all negligible; 0 when this method doesn't suit the molecule */
} cs_bin_spread;

bool cs_prepare_light_end(cs_mixture_cache *cache, const cs_composition *composition,
                          cs_bin_spread *spread);

/* The first `length` bins or a few more. Their digits don't depend on how many are asked for. */
bool cs_light_end(cs_context *context, const cs_composition *composition, size_t length,
                  cs_bins *made);

#endif
