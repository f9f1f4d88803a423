/* The centroids of a profile. Its Gaussians fall into clusters that don't touch. The slope of each
 * cluster is summed on a grid to find its valleys, and each Gaussian's area is shared out among the
 * stretches between them by the error function. */
#include "base/arrays.h"
#include "isotopes/instrument.h"

typedef struct cluster {
    const cs_gaussian *members;
    size_t count;
    double start, end;
} cluster;

typedef struct centroid_finder {
    cs_context *context;
    cs_buffer slopes, valleys;
    cs_listing *listing;
} centroid_finder;

/* ---- Valleys ---- */

/* On an even grid, the ratio of a Gaussian's neighbouring values changes by a constant factor. */
static void add_slope(const cs_gaussian *g, double start, double step, double *slopes) {
    size_t first = (size_t)((g->mean - g->reach - start) / step) + 1;
    size_t last = (size_t)((g->mean + g->reach - start) / step);
    double stride = step / g->width;
    double distance = (start - g->mean + (double)first * step) / g->width;
    double value = g->height / g->width * exp(-0.5 * distance * distance);
    double ratio = exp(-stride * (distance + 0.5 * stride));
    double change = exp(-stride * stride);
    for (size_t i = first; i <= last; i++) {
        slopes[i] -= distance * value;
        value *= ratio;
        ratio *= change;
        distance += stride;
    }
}

/* Where, from 0 to 1, the cubic through slopes[-1] to slopes[2] rises through zero. */
static double find_crossing(const double *slopes) {
    double square = (slopes[-1] + slopes[1]) / 2 - slopes[0];
    double cube = (slopes[2] - slopes[-1]) / 6 + (slopes[0] - slopes[1]) / 2;
    double linear = slopes[1] - slopes[0] - square - cube;
    double place = 0.5;
    double leap = 0.25;
    for (int i = 0; i < VALLEY_BISECTIONS; i++) {
        place += slopes[0] + place * (linear + place * (square + place * cube)) < 0 ? leap : -leap;
        leap /= 2;
    }
    return place;
}

/* Leaves them in work->valleys, rising. */
static bool find_valleys(centroid_finder *work, cluster all, size_t *count) {
    *count = 0;
    if (all.count == 1) return true;
    double step = INFINITY;
    for (size_t i = 0; i < all.count; i++)
        step = all.members[i].width < step ? all.members[i].width : step;
    step /= SLOPES_PER_SIGMA;
    double span = (all.end - all.start) / step;
    if (!cs_afford(work->context, span * sizeof(double))) return false;
    size_t points = (size_t)span + 3;
    if (!cs_buffer_reserve(work->context, &work->slopes, points * sizeof(double)) ||
        !cs_buffer_reserve(work->context, &work->valleys, points / 2 * sizeof(double)))
        return false;
    double *slopes = memset(work->slopes.data, 0, points * sizeof(double));
    double *valleys = work->valleys.data;
    for (size_t i = 0; i < all.count; i++) {
        add_slope(&all.members[i], all.start, step, slopes);
        if (!cs_tick(work->context, 64)) return false;
    }
    for (size_t i = 1; i + 3 < points; i++) {
        if (slopes[i] < 0 && (slopes[i + 1] > 0 || (slopes[i + 1] == 0 && slopes[i + 2] > 0)))
            valleys[(*count)++] = all.start + ((double)i + find_crossing(slopes + i)) * step;
    }
    return true;
}

/* ---- Areas ---- */

/* Until its cluster is done, a centroid's columns hold an area and its moment about `origin`. */
static void share_out(const cs_gaussian *g, const double *valleys, size_t count, double origin,
                      cs_peaks out) {
    double beyond = 1; /* the share of the area past the latest valley */
    double density = 0;
    for (size_t i = 0; beyond > 0; i++) {
        bool cut = i < count && valleys[i] < g->mean + g->reach;
        double distance = cut ? (valleys[i] - g->mean) / g->width : 0;
        double next_beyond = cut ? erfc(distance * M_SQRT1_2) / 2 : 0;
        double next_density = cut ? exp(-0.5 * distance * distance) / sqrt(2 * M_PI) : 0;
        double share = beyond - next_beyond;
        out.heights[i].real += g->area * share;
        out.masses[i].real +=
            g->area * (share * (g->mean - origin) + g->width * (density - next_density));
        beyond = next_beyond;
        density = next_density;
    }
}

static bool list_cluster(centroid_finder *work, cluster all) {
    cs_peak_store *store = &work->listing->store;
    size_t count = 0;
    if (!find_valleys(work, all, &count) ||
        !cs_store_reserve(work->listing->context, store, count + 1))
        return false;
    const double *valleys = count ? work->valleys.data : &all.end;
    cs_peaks out = cs_peaks_from(store->peaks, store->length);
    for (size_t i = 0; i <= count; i++) out.heights[i].real = out.masses[i].real = 0;
    double origin = all.members->mean;
    size_t passed = 0;
    for (const cs_gaussian *g = all.members; g < all.members + all.count; g++) {
        while (passed < count && valleys[passed] <= g->mean - g->reach) passed++;
        share_out(g, valleys + passed, count - passed, origin, cs_peaks_from(out, passed));
    }
    for (size_t i = 0; i <= count; i++) {
        double area = out.heights[i].real;
        if (area > 0) cs_append_peak(store, area, origin + out.masses[i].real / area);
    }
    return cs_tick(work->context, 16 * all.count);
}

/* The Gaussians come in the order in which they start. */
static bool list_clusters(centroid_finder *work, const cs_gaussian *gaussians, size_t count) {
    for (const cs_gaussian *next = gaussians; next < gaussians + count;) {
        cluster all = {next, 0, next->mean - next->reach, next->mean};
        for (; next < gaussians + count && next->mean - next->reach <= all.end; next++) {
            if (next->mean + next->reach > all.end) all.end = next->mean + next->reach;
            all.count++;
        }
        if (!list_cluster(work, all)) return false;
    }
    return true;
}

/* ---- The molecule ---- */

static cs_gaussian *blur_in_order(cs_context *context, const cartsum_instrument *instrument,
                                  cs_lumps lumps, cs_sorter *sorter) {
    size_t count = lumps.count;
    cs_gaussian *unsorted = cs_alloc(context, count, sizeof *unsorted);
    cs_gaussian *sorted = unsorted ? cs_alloc(context, count, sizeof *sorted) : NULL;
    cs_key *starts = sorted ? cs_alloc(context, 2 * count, sizeof *starts) : NULL;
    if (!starts) return NULL;
    double min_area = lumps.items->probability * MIN_LUMP;
    uint64_t *places = (uint64_t *)(starts + count);
    for (size_t i = 0; i < count; i++) {
        unsorted[i] = cs_blur_lump(instrument, lumps.items[i]);
        double area = unsorted[i].area;
        unsorted[i].reach =
            (area > min_area ? sqrt(1 + 2 * log(area / min_area)) : 1) * unsorted[i].width;
        starts[i].real = unsorted[i].mean - unsorted[i].reach + 0.0;
        places[i] = i;
    }
    if (!cs_sort(context, sorter, (cs_arithmetic){CS_REAL_SUM, false}, starts, places, count))
        return NULL;
    for (size_t i = 0; i < count; i++) sorted[i] = unsorted[places[i]];
    cs_free(context, starts);
    cs_free(context, unsorted);
    return sorted;
}

static bool settle_listing(cs_listing *listing) {
    cs_peak_store *store = &listing->store;
    if (!cs_sort_by_height(listing->context, &listing->sorter, store->peaks, store->length))
        return false;
    double min_height = cs_key_height(store->peaks.heights[0]) * MIN_CENTROID;
    while (cs_key_height(store->peaks.heights[store->length - 1]) < min_height) store->length--;
    listing->unlisted = 0;
    return true;
}

bool cs_list_centroids(cs_context *context, const cartsum_instrument *instrument, cs_lumps lumps,
                       cs_listing *listing) {
    cs_gaussian *gaussians = blur_in_order(context, instrument, lumps, &(cs_sorter){0});
    cs_free(context, lumps.items);
    listing->store.length = 0;
    centroid_finder work = {.context = context, .listing = listing};
    if (!gaussians || !list_clusters(&work, gaussians, lumps.count)) return false;
    cs_free(context, gaussians);
    return settle_listing(listing);
}
