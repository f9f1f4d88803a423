/* Peak widths, and profiles. */
#include "base/tagged.h"
#include "isotopes/instrument.h"

/* The full width at half height of a Gaussian, in standard deviations: 2 sqrt(2 ln 2). */
static const double full_width = 2.3548200450309493;

bool cs_read_instrument(cs_context *context, const cartsum_instrument *given,
                        cartsum_instrument *instrument) {
    if (!cs_read_tagged(context, CS_INSTRUMENT, given, instrument)) return false;
    if ((unsigned)instrument->analyzer > CARTSUM_FT_ICR)
        return cs_fail(context, CARTSUM_BAD_ARGUMENT, "the analyzer is none of its values");
    if (!(instrument->resolution >= 1 && instrument->resolution <= CARTSUM_MAX_RESOLUTION)) {
        return cs_fail(context, CARTSUM_BAD_ARGUMENT,
                       "the resolution is %g, but must be from 1 to 1e9: it is m/z over the peak's "
                       "width at half height",
                       instrument->resolution);
    }
    if (instrument->resolution_at == 0)
        instrument->resolution_at = instrument->analyzer == CARTSUM_FT_ICR ? 400 : 200;
    return (instrument->resolution_at >= 1 && instrument->resolution_at <= 1e9) ||
           cs_fail(context, CARTSUM_BAD_ARGUMENT,
                   "the resolution is given at m/z %g, which must be from 1 to 1e9",
                   instrument->resolution_at);
}

double cs_peak_width(const cartsum_instrument *instrument, double mz) {
    double width = mz / (instrument->resolution * full_width);
    if (instrument->analyzer == CARTSUM_TOF) return width;
    double ratio = mz / instrument->resolution_at;
    return width * (instrument->analyzer == CARTSUM_ORBITRAP ? sqrt(ratio) : ratio);
}

bool cs_check_sticks(cs_context *context, cs_sticks sticks) {
    if (sticks.count > 0 && !sticks.masses)
        return cs_fail(context, CARTSUM_BAD_ARGUMENT, "the masses are NULL");
    for (size_t i = 0; i < sticks.count; i++) {
        if (!(sticks.masses[i] >= 1e-50 && sticks.masses[i] <= 1e50)) {
            return cs_fail_at(context, CARTSUM_BAD_INPUT, 0, i,
                              "peak %zu has a mass of %g, which gives it no width", i,
                              sticks.masses[i]);
        }
        if (sticks.heights && !isfinite(sticks.heights[i])) {
            return cs_fail_at(context, CARTSUM_BAD_INPUT, 1, i, "peak %zu has a height of %g", i,
                              sticks.heights[i]);
        }
    }
    return true;
}

bool cs_choose_grid(cs_context *context, const cartsum_instrument *instrument, cs_sticks sticks,
                    cartsum_grid *grid) {
    *grid = (cartsum_grid){0, 0, 0};
    if (sticks.count == 0) return true;
    double lightest = INFINITY;
    double heaviest = 0;
    for (size_t i = 0; i < sticks.count; i++) {
        lightest = fmin(lightest, sticks.masses[i]);
        heaviest = fmax(heaviest, sticks.masses[i]);
    }
    double step = cs_peak_width(instrument, lightest) * full_width / POINTS_PER_PEAK;
    double first = lightest - step * ceil(MARGIN_SIGMAS * POINTS_PER_PEAK / full_width);
    double points =
        ceil((heaviest + MARGIN_SIGMAS * cs_peak_width(instrument, heaviest) - first) / step) + 1;
    if (!cs_afford(context, fmin(points, 1e19) * 2 * sizeof(double))) return false;
    *grid = (cartsum_grid){first, step, (size_t)points};
    return true;
}

static size_t first_at_or_after(const double *places, size_t count, double place) {
    size_t low = 0;
    for (size_t high = count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (places[middle] < place) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

size_t cs_first_falling_point(cs_profile_points profile) {
    size_t at = 0;
    while (at < profile.count && profile.points[at] >= profile.points[at ? at - 1 : 0]) at++;
    return at;
}

static bool add_gaussian(cs_context *context, cs_gaussian peak, cs_profile_points profile) {
    const double reach = 8.6 * peak.width; /* where 1e-16 of the height is left */
    size_t first = first_at_or_after(profile.points, profile.count, peak.mean - reach);
    size_t at = first;
    for (; at < profile.count && profile.points[at] <= peak.mean + reach; at++) {
        double distance = (profile.points[at] - peak.mean) / peak.width;
        profile.intensities[at] += peak.height * exp(-0.5 * distance * distance);
    }
    context->done++;
    return cs_tick(context, 16 + 4 * (at - first));
}

static void start_profile(cs_context *context, size_t peak_count, cs_profile_points profile) {
    for (size_t i = 0; i < profile.count; i++) profile.intensities[i] = 0;
    context->total = peak_count;
}

bool cs_draw_profile(cs_context *context, const cartsum_instrument *instrument, cs_sticks sticks,
                     cs_profile_points profile) {
    size_t falling = cs_first_falling_point(profile);
    if (falling < profile.count) {
        return cs_fail_at(context, CARTSUM_BAD_INPUT, 2, falling,
                          "the grid must rise, but its point %zu is %g", falling,
                          profile.points[falling]);
    }
    start_profile(context, sticks.count, profile);
    for (size_t i = 0; i < sticks.count; i++) {
        double mass = sticks.masses[i];
        cs_gaussian peak = {mass, cs_peak_width(instrument, mass), sticks.heights[i], 0, 0};
        if (!add_gaussian(context, peak, profile)) return false;
    }
    return true;
}

bool cs_draw_lumps(cs_context *context, const cartsum_instrument *instrument, cs_lumps lumps,
                   cs_profile_points profile) {
    start_profile(context, lumps.count, profile);
    for (size_t i = 0; i < lumps.count; i++) {
        if (!add_gaussian(context, cs_blur_lump(instrument, lumps.items[i]), profile)) return false;
    }
    cs_free(context, lumps.items);
    return true;
}
