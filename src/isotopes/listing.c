#include "isotopes/listing.h"

/* Lower peaks can't move a total, so a coverage that rounding leaves just short ends at them. */
static const double negligible = 1e-18;

static bool count_coverage(const cs_listing *listing, double coverage, double doubt,
                           size_t *count) {
    const cs_key *heights = listing->store.peaks.heights;
    double missing = cs_coverage_goal(coverage);
    for (size_t i = 0; i < listing->store.length; i++) {
        double height = cs_key_height(heights[i]);
        if (height >= missing) {
            *count = i + 1;
            return missing >= doubt && height - missing >= doubt;
        }
        missing -= height;
        if (height >= negligible) continue;
        *count = i + 1;
        return doubt == 0;
    }
    *count = listing->store.length;
    return listing->unlisted == 0 && doubt == 0;
}

static bool count_threshold(const cs_listing *listing, double threshold, size_t *count) {
    const cs_key *heights = listing->store.peaks.heights;
    size_t length = listing->store.length;
    double least = length ? cs_key_height(heights[0]) * threshold : 0;
    size_t taken = 0;
    while (taken < length && cs_key_height(heights[taken]) >= least) taken++;
    *count = taken;
    return taken < length || least > listing->unlisted || listing->unlisted == 0;
}

bool cs_count_listed(const cs_listing *listing, cs_peak_request request, double doubt,
                     size_t *count) {
    if (request.query == CARTSUM_PEAKS_THRESHOLD)
        return count_threshold(listing, request.value, count);
    if (request.query == CARTSUM_PEAKS_COVERAGE && request.value < 1)
        return count_coverage(listing, request.value, doubt, count);
    size_t length = listing->store.length;
    bool enough = request.query == CARTSUM_PEAKS_TOP && request.value <= (double)length;
    *count = enough ? (size_t)request.value : length;
    return enough || listing->unlisted == 0;
}

void cs_copy_listed(const cs_listing *listing, size_t skip, size_t count, cs_peaks out) {
    cs_peaks from = cs_peaks_from(listing->store.peaks, skip);
    for (size_t i = 0; i < count; i++) {
        out.heights[i].real = cs_key_height(from.heights[i]);
        out.masses[i] = from.masses[i];
    }
}
