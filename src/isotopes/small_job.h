/* The fine structure of a small molecule, without the staircases, which take longer to set up than
 * a hundred peaks take to list. It guesses a cutoff, multiplies out the mixtures' peaks that reach
 * it, and sorts them. It multiplies in the order of tree.h, so the digits are the same, and it
 * stops short of any tie, whose order only the staircases know. */
#ifndef CS_ISOTOPES_SMALL_JOB_H
#define CS_ISOTOPES_SMALL_JOB_H

#include "isotopes/listing.h"
#include "isotopes/tree.h"

/* No listing is longer. Past here the staircases are about as quick. */
enum { CS_SMALL_JOB_PEAKS = 3072 };

typedef struct cs_mixture_peaks {
    cs_sized_group element; /* the heights of its list are on a scale where the tallest is 1 */
    double tallest;         /* probability */
    uint64_t ways;
} cs_mixture_peaks;

/* Gives the mixture its `peaks`, unless it has them. The workspace has the cache's context. */
bool cs_prepare_mixture_peaks(cs_list_workspace *workspace, cs_mixture *mixture);

/* Tries to make the listing answer the request. Sets *count if it does, and otherwise leaves it. */
bool cs_try_small_job(cs_list_workspace *workspace, const cs_composition *composition,
                      cs_peak_request request, cs_listing *listing, size_t *count);

#endif
