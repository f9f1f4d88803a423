/* What a mass spectrometer makes of a pattern: each peak becomes a Gaussian, whose full width at
 * half its height is its m/z over the resolution there. */
#ifndef CS_ISOTOPES_INSTRUMENT_H
#define CS_ISOTOPES_INSTRUMENT_H

#include "isotopes/spectrum.h"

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

typedef struct cs_profile_points {
    const double *points;
    double *intensities;
    size_t count;
} cs_profile_points;

/* The first that is NaN or under the one before it, or else their count. */
size_t cs_first_falling_point(cs_profile_points profile);

/* Writes the sum of the sticks' Gaussians, each as tall as its stick. */
bool cs_draw_profile(cs_context *context, const cartsum_instrument *instrument, cs_sticks sticks,
                     cs_profile_points profile);

/* ---- lumps.c ---- */

/* Isotopologues that lie so close together that only their mean and variance matter. */
typedef struct cs_lump {
    double probability, mass, variance;
} cs_lump;

typedef struct cs_lumps {
    cs_lump *items; /* a block of the context */
    size_t count;
} cs_lumps;

/* The whole fine structure in lumps much narrower than the instrument's peaks, tallest first. */
bool cs_lump_spectrum(const cs_spectrum *spectrum, cs_lumps *lumps);

typedef struct cs_gaussian {
    double mean, width, height, area;
    double reach; /* for centroids.c: from the mean to where it is negligible */
} cs_gaussian;

/* The sum of its members' Gaussians is wider than each, and so less tall than their probability. */
static inline cs_gaussian cs_blur_lump(const cartsum_instrument *instrument, cs_lump lump) {
    double own = cs_peak_width(instrument, lump.mass);
    double width = sqrt(own * own + lump.variance);
    return (cs_gaussian){lump.mass, width, lump.probability * own / width, lump.probability, 0};
}

/* ---- What profile.c and centroids.c make of a molecule's lumps, which they free ---- */

/* As cs_draw_profile, but the points must not fall. */
bool cs_draw_lumps(cs_context *context, const cartsum_instrument *instrument, cs_lumps lumps,
                   cs_profile_points profile);

/* Lists every centroid of the profile: the area between two valleys, at its mean. */
bool cs_list_centroids(cs_context *context, const cartsum_instrument *instrument, cs_lumps lumps,
                       cs_listing *listing);

#endif
