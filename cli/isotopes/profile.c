#include "isotopes/profile.h"

#include "core/memory.h"
#include "flags/shared_flags.h"

static peak_page new_page(size_t length) {
    return (peak_page){.masses = allocate(length, sizeof(double)),
                       .probabilities = allocate(length, sizeof(double)),
                       .length = length,
                       .first = true};
}

void release_page(peak_page *page) {
    release(page->masses);
    release(page->probabilities);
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

void find_under_centroids(const cartsum_molecule *molecule, peak_page *sticks, peak_page *profile) {
    enum { FINE_STRUCTURE_BYTES = 4 << 20 }; /* any more sticks are each too short to see */
    cartsum_error error;
    cartsum_molecule plain = *molecule;
    cartsum_options options = library_options();
    cartsum_options frugal = options;
    frugal.memory_limit = FINE_STRUCTURE_BYTES;
    plain.instrument = NULL;
    plain.aggregate = !find_sticks(&plain, &frugal, sticks, &error);
    if (plain.aggregate && !find_sticks(&plain, &options, sticks, &error)) fail_library(&error);
    *profile = grid_over(molecule->instrument, sticks);
    if (cartsum_spectrum_open(molecule, &options, &spectrum, &error) ||
        cartsum_spectrum_profile(spectrum, profile->masses, profile->length, profile->probabilities,
                                 &error))
        fail_library(&error);
    cartsum_spectrum_close(spectrum);
}
