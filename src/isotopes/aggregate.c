#include "isotopes/aggregate.h"

/* A lower end to the head lengthens every mixture's bins; a higher one sends more queries on to the
 * far tails, which take ten times as long. */
static const double head_end = 1e-20;

/* Trimming so far under the head's end leaves that exact to the last few digits. */
static const double head_trim = 1e-33;

/* Lists the bins that are surely taller than all that are left out. */
static bool list_bins(const cs_composition *composition, cs_bins from, cs_listing *listing) {
    cs_peak_store *store = &listing->store;
    store->length = 0;
    if (!cs_store_reserve(listing->context, store, from.length)) return false;
    for (const cs_bin *at = from.bins; at < from.bins + from.length; at++) {
        if (at->probability <= from.left_out) continue;
        double mass = composition->monoisotopic_mass + at->moment / at->probability;
        cs_append_peak(store, at->probability, mass);
    }
    listing->unlisted = from.left_out;
    return cs_sort_by_height(listing->context, &listing->sorter, store->peaks, store->length);
}

/* The head, or as much of it as `length` bins of the light end hold. */
static bool find_head(cs_context *context, const cs_composition *composition, cs_bin_spread spread,
                      size_t length, cs_bins *head) {
    if (!(spread.length ? cs_light_end(context, composition, cs_min(length, spread.length), head)
                        : cs_bins_by_doubling(context, composition, head_trim, head)))
        return false;
    if (head->left_out < head_end) head->left_out = head_end;
    return true;
}

static bool find_all(cs_context *context, const cs_composition *composition, cs_bin_spread spread,
                     cs_bins *all) {
    cs_bins head;
    if (!find_head(context, composition, spread, spread.length, &head) ||
        !cs_bins_by_doubling(context, composition, CS_LEAST_BIN, all))
        return false;
    for (size_t i = 0; i < all->length; i++) {
        uint64_t in_head = all->first + i - head.first;
        cs_bin *own = &all->bins[i];
        if (in_head < head.length && head.bins[in_head].probability > head_end) {
            *own = head.bins[in_head];
        } else if (own->probability > head_end) { /* only by rounding: it must follow the head */
            own->probability = head_end;
        }
    }
    return true;
}

/* How many bins are likely to answer the request. A short guess costs a second try. */
static size_t guess_length(cs_bin_spread spread, cs_peak_request request) {
    double beyond_mean = 3.2 * sqrt(spread.variance) + 2;
    if (request.query == CARTSUM_PEAKS_TOP) {
        double length =
            spread.mean + (request.value > beyond_mean ? request.value : beyond_mean) + 1;
        return length < (double)spread.length ? (size_t)length : spread.length;
    }
    double tail = request.query == CARTSUM_PEAKS_COVERAGE ? 1 - request.value : request.value;
    if (tail < 5e-4) beyond_mean *= tail < 1e-7 ? 3 : 1.6;
    return (size_t)(spread.mean + beyond_mean) + 1;
}

static bool surely_passes_the_head(cs_peak_request request) {
    return request.query == CARTSUM_PEAKS_COVERAGE
               ? request.value == 1
               : request.query == CARTSUM_PEAKS_THRESHOLD && request.value <= head_end;
}

bool cs_list_more_aggregated(cs_context *context, cs_mixture_cache *cache,
                             const cs_composition *composition, cs_peak_request request,
                             cs_listing *listing) {
    cs_bin_spread spread;
    cs_bins bins;
    if (!cs_prepare_light_end(cache, composition, &spread)) return false;
    if (listing->unlisted <= head_end || surely_passes_the_head(request))
        return find_all(context, composition, spread, &bins) &&
               list_bins(composition, bins, listing);
    size_t length = guess_length(spread, request);
    for (;; length *= 2) {
        if (!find_head(context, composition, spread, length, &bins)) return false;
        if (bins.left_out < listing->unlisted / 2 || bins.left_out == head_end)
            return list_bins(composition, bins, listing);
    }
}
