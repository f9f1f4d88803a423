#include "isotopes/plot.h"

#include <math.h>

#include "core/memory.h"
#include "flags/shared_flags.h"

/* ---- Profiles ---- */

static peak_page new_page(size_t length) {
    return (peak_page){.masses = allocate(length, sizeof(double)),
                       .probabilities = allocate(length, sizeof(double)),
                       .length = length,
                       .first = true};
}

static peak_page grid_over(const cartsum_instrument *instrument, const peak_page *sticks) {
    cartsum_options options = library_options();
    cartsum_error error;
    cartsum_grid grid;
    if (cartsum_profile_grid(instrument, sticks->masses, sticks->length, &options, &grid, &error))
        fail_library(&error);
    peak_page curve = new_page(grid.count);
    for (size_t i = 0; i < grid.count; i++) curve.masses[i] = grid.first + (double)i * grid.step;
    return curve;
}

peak_page make_profile(const cartsum_instrument *instrument, const peak_page *sticks) {
    cartsum_options options = library_options();
    cartsum_error error;
    peak_page curve = grid_over(instrument, sticks);
    if (cartsum_profile(instrument, sticks->masses, sticks->probabilities, sticks->length,
                        curve.masses, curve.length, &options, curve.probabilities, &error))
        fail_library(&error);
    return curve;
}

static cartsum_spectrum *spectrum; /* the open one; it stays reachable if a failure exits */

/* What they leave out is too low to see. */
static bool find_sticks(const cartsum_molecule *molecule, const cartsum_options *options,
                        peak_page *sticks, cartsum_error *error) {
    size_t count = 0;
    bool found = !cartsum_spectrum_open(molecule, options, &spectrum, error) &&
                 !cartsum_spectrum_count(spectrum, CARTSUM_PEAKS_COVERAGE, 0.999, &count, error);
    if (found) {
        *sticks = new_page(count);
        found = !cartsum_spectrum_page(spectrum, 0, count, CARTSUM_PEAKS_UNSORTED, sticks->masses,
                                       sticks->probabilities, NULL, NULL, error);
        if (!found) release_page(sticks);
    }
    cartsum_spectrum_close(spectrum);
    return found;
}

/* For a molecule with an instrument: the profile that its centroids come from, and sticks to draw
 * under it. Those are its fine structure, or its aggregated peaks if that is too large to draw. */
static void find_under_centroids(const cartsum_molecule *molecule, peak_page *sticks,
                                 peak_page *profile) {
    cartsum_error error;
    cartsum_molecule plain = *molecule;
    cartsum_options options = library_options();
    cartsum_options limited = options;
    limited.memory_limit = MAX_STICK_BYTES;
    plain.instrument = NULL;
    plain.aggregate = !find_sticks(&plain, &limited, sticks, &error);
    if (plain.aggregate && !find_sticks(&plain, &options, sticks, &error)) fail_library(&error);
    *profile = grid_over(molecule->instrument, sticks);
    if (cartsum_spectrum_open(molecule, &options, &spectrum, &error) ||
        cartsum_spectrum_profile(spectrum, profile->masses, profile->length, profile->probabilities,
                                 &error))
        fail_library(&error);
    cartsum_spectrum_close(spectrum);
}

/* ---- Panels ---- */

static chart_points points_of(const peak_page *page) {
    return (chart_points){page->masses, page->probabilities, page->length};
}

static const char *describe(const peak_page *peaks, const char *noun, double resolution) {
    double covered = 0;
    for (size_t i = 0; i < peaks->length; i++) covered += peaks->probabilities[i];
    return formatted("%s%zu %s%s, %.4g%% in all",
                     resolution > 0 ? formatted("Resolution %.10g: ", resolution) : "",
                     peaks->length, noun, peaks->length == 1 ? "" : "s", 100 * covered);
}

/* The part of a profile that rises visibly above the axis. */
static chart_points visible_part(chart_points profile) {
    double min_height = 0;
    for (size_t i = 0; i < profile.count; i++) min_height = fmax(min_height, profile.y[i] / 1000);
    for (; profile.count > 0 && *profile.y < min_height; profile.count--) profile.x++, profile.y++;
    while (profile.count > 0 && profile.y[profile.count - 1] < min_height) profile.count--;
    return profile;
}

/* Each caption goes on top of the profile, at the mass of a centroid. */
static void caption_centroids(chart *c, chart_points profile, const peak_page *peaks) {
    if (profile.count < 2) return;
    double *heights = allocate(peaks->length, sizeof *heights);
    for (size_t i = 0; i < peaks->length; i++) {
        double place = round((peaks->masses[i] - profile.x[0]) / (profile.x[1] - profile.x[0]));
        if (place >= 0 && place < (double)profile.count) heights[i] = profile.y[(size_t)place];
    }
    draw_captions(c, (chart_points){peaks->masses, heights, peaks->length}, CAPTION_DECIMALS);
    release(heights);
}

/* A Gaussian's logarithm is a parabola, so three points around its top tell where that is. */
static void caption_tops(chart *c, chart_points profile) {
    double *masses = allocate(profile.count / 2, sizeof *masses);
    double *heights = allocate(profile.count / 2, sizeof *heights);
    size_t count = 0;
    for (size_t i = 1; i + 1 < profile.count; i++) {
        double rise = log(profile.y[i] / profile.y[i - 1]);
        double fall = log(profile.y[i] / profile.y[i + 1]);
        if (!(rise > 0 && fall >= 0)) continue;
        double step = profile.x[i] - profile.x[i - 1];
        masses[count] = profile.x[i] + step * (rise - fall) / (2 * (rise + fall));
        heights[count++] = profile.y[i];
    }
    draw_captions(c, (chart_points){masses, heights, count}, CAPTION_DECIMALS);
    release(masses);
    release(heights);
}

void plot_panel(peak_plot *plot, const molecule_facts *facts, const peak_page *peaks,
                const peak_page *profile) {
    cartsum_molecule molecule = molecule_at(plot->from->list, facts->entry, plot->from->shared);
    const char *name = string_of(formula_at(plot->from->list, facts->entry).name);
    bool centroids = molecule.instrument != NULL;
    peak_page sticks = *peaks;
    peak_page curve = profile ? *profile : (peak_page){0};
    if (centroids) find_under_centroids(&molecule, &sticks, &curve);
    bool curved = centroids || profile;
    chart_frame frame = {.title =
                             molecule.adduct ? formatted("%s as %s", name, molecule.adduct) : name,
                         .note = describe(peaks, centroids ? "centroid" : "peak",
                                          curved ? plot->instrument->resolution : 0),
                         .x_label = facts->charge ? "m/z" : "Mass (Da)",
                         .y_label = plot->relative ? "Relative intensity (%)"
                                    : curved       ? "Intensity"
                                                   : "Probability",
                         .italic_x_label = facts->charge != 0,
                         .percent_y = plot->relative};
    frame_points(&frame, points_of(&sticks));
    if (curved) frame_points(&frame, visible_part(points_of(&curve)));
    chart *c = begin_chart(plot->svg, plot->panels++, &frame);
    draw_sticks(c, points_of(&sticks));
    if (curved) draw_line(c, points_of(&curve));
    if (centroids) {
        caption_centroids(c, points_of(&curve), peaks);
        release_page(&sticks);
        release_page(&curve);
    } else if (profile) {
        caption_tops(c, points_of(profile));
    } else {
        draw_captions(c, points_of(peaks), CAPTION_DECIMALS);
    }
    end_chart(c);
}
