/* The curve that an instrument draws for some peaks. */
#ifndef CLI_ISOTOPES_PROFILE_H
#define CLI_ISOTOPES_PROFILE_H

#include "isotopes/peak_source.h"

/* A page whose masses are an even grid, and whose probabilities are the intensities there. */
peak_page make_profile(const cartsum_instrument *instrument, const peak_page *sticks);

/* For a molecule with an instrument: the profile that its centroids come from, and sticks to draw
 * under it. Those are its fine structure, or its aggregated peaks if that is too large to draw. */
void find_under_centroids(const cartsum_molecule *molecule, peak_page *sticks, peak_page *profile);

/* For the pages that these two make. */
void release_page(peak_page *page);

#endif
