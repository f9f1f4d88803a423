/* What a mass spectrometer makes of a pattern: each peak becomes a Gaussian, whose full width at
 * half its height is its m/z over the resolution there. */
#ifndef CS_ISOTOPES_INSTRUMENT_H
#define CS_ISOTOPES_INSTRUMENT_H

#include "isotopes/composition.h"
#include "isotopes/list.h"
#include "isotopes/listing.h"

/* ---- profile.c ---- */

/* Checks a caller's instrument, and copies it with its defaults filled in. */
bool cs_read_instrument(cs_context *context, const cartsum_instrument *given,
                        cartsum_instrument *instrument);

/* The standard deviation of a peak, which grows with its m/z. */
double cs_peak_width(const cartsum_instrument *instrument, double mz);

typedef struct cs_sticks {
    const double *masses, *heights; /* checked by cs_check_sticks */
    size_t count;
} cs_sticks;

bool cs_check_sticks(cs_context *context, cs_sticks sticks);

/* An even grid that shows all of them. */
bool cs_choose_grid(cs_context *context, const cartsum_instrument *instrument, cs_sticks sticks,
                    cartsum_grid *grid);

typedef struct cs_profile {
    const double *points;
    double *intensities;
    size_t count;
} cs_profile;

/* The first that is NaN or under the one before it, or else their count. */
size_t cs_first_falling_point(cs_profile profile);

/* Writes the sum of the sticks' Gaussians, each as tall as its stick. */
bool cs_draw_profile(cs_context *context, const cartsum_instrument *instrument, cs_sticks sticks,
                     cs_profile profile);

/* The same for all of a molecule's isotopologues. The points must not fall. */
bool cs_draw_molecule(cs_context *context, cs_mixture_cache *cache, cs_list_workspace *workspace,
                      const cs_composition *composition, const cartsum_instrument *instrument,
                      cs_profile profile);

/* ---- lumps.c ---- */

/* Isotopologues that lie so close together that only their mean and variance matter. */
typedef struct cs_lump {
    double probability, mass, variance;
} cs_lump;

typedef struct cs_lumps {
    cs_lump *items; /* a block of the context */
    size_t count;
} cs_lumps;

/* A share of the tallest lump. Lower ones are dropped: keeping more costs time and gains digits. */
#define CS_LEAST_LUMP 1e-12

/* The whole fine structure in lumps that are narrow beside the instrument's peaks, tallest first.
 */
bool cs_lump_molecule(cs_context *context, cs_mixture_cache *cache, cs_list_workspace *workspace,
                      const cs_composition *composition, const cartsum_instrument *instrument,
                      cs_lumps *lumps);

typedef struct cs_gaussian {
    double mean, width, height;
} cs_gaussian;

/* The sum of its members' Gaussians is wider than each, and so less tall than their probability. */
static inline cs_gaussian cs_blur_lump(const cartsum_instrument *instrument, cs_lump lump) {
    double own = cs_peak_width(instrument, lump.mass);
    double width = sqrt(own * own + lump.variance);
    return (cs_gaussian){lump.mass, width, lump.probability * own / width};
}

/* ---- centroids.c ---- */

/* Lists every centroid of the molecule's profile: the area between two valleys, at its mean. */
bool cs_list_centroids(cs_context *context, cs_mixture_cache *cache, cs_list_workspace *workspace,
                       const cs_composition *composition, const cartsum_instrument *instrument,
                       cs_listing *listing);

#endif
