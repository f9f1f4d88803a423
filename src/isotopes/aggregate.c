#include "isotopes/aggregate.h"

#include "base/arrays.h"

/* ---- Doubling: convolves the atoms' distributions, and trims both ends at each step ---- */

static const double min_bin = 1e-300;

/* Probabilities are held times this, so that no product of two is subnormal. */
static const double scale = 0x1p500;

/* Bins of consecutive nominal masses. */
typedef struct envelope {
    cs_bin *bins, *block;
    size_t length;
    uint64_t first;
    double min_height; /* probability that it keeps */
    /* It has a binomial factor of this spread, on a grid of this many daltons. */
    double spread;
    uint32_t period;
} envelope;

static bool new_envelope(cs_context *context, size_t length, envelope *made) {
    made->bins = made->block = cs_alloc(context, length, sizeof(cs_bin));
    made->length = length;
    if (made->bins) memset(made->bins, 0, length * sizeof(cs_bin));
    return made->bins != NULL;
}

/* Rescaling at each step also stops the doublings from doubling the rounding errors. */
static void normalise(envelope *made) {
    double total = 0;
    for (size_t i = 0; i < made->length; i++) total += made->bins[i].probability;
    double factor = scale / total;
    for (cs_bin *at = made->bins; at < made->bins + made->length; at++) {
        bool kept = at->probability * factor >= made->min_height * scale;
        *at = kept ? (cs_bin){at->probability * factor, at->moment * factor} : (cs_bin){0, 0};
    }
    for (; made->bins->probability == 0; made->length--, made->first++) made->bins++;
    while (made->bins[made->length - 1].probability == 0) made->length--;
}

static uint64_t common_divisor(uint64_t a, uint64_t b) { return b ? common_divisor(b, a % b) : a; }

/* Between wide envelopes the terms of a bin lie on a smooth bell, and every stride-th of them gives
 * their sum to the last digit (the trapezoid rule), if the stride shares no factor with the grids.
 * That makes a billion atoms linear in the width instead of quadratic. */
static size_t choose_stride(const envelope *a, const envelope *b) {
    if (a->spread == 0 || b->spread == 0) return 1;
    uint64_t grid = a->period;
    while (grid % b->period != 0) grid += a->period;
    double bell = 1 / hypot(1 / a->spread, 1 / b->spread);
    size_t stride = (size_t)(bell / 2 / (double)grid);
    if (stride < MIN_STRIDE) return 1;
    while (common_divisor(stride, grid) != 1) stride--;
    return stride;
}

static void add_scaled(cs_bin *restrict sums, const cs_bin *restrict bins, size_t length,
                       cs_bin factor) {
    for (size_t i = 0; i < length; i++) {
        sums[i].probability += factor.probability * bins[i].probability;
        sums[i].moment += factor.probability * bins[i].moment + factor.moment * bins[i].probability;
    }
}

/* Replaces `a`, which may be `b`, with their convolution. */
static bool convolve(cs_context *context, envelope *a, const envelope *b) {
    envelope made = a->spread / a->period > b->spread / b->period ? *a : *b;
    if (a->period == b->period) made.spread = hypot(a->spread, b->spread);
    made.first = a->first + b->first;
    made.min_height = a->min_height;
    if (!new_envelope(context, a->length + b->length - 1, &made)) return false;
    size_t stride = choose_stride(a, b);
    for (size_t chunk = 0; chunk < made.length; chunk += BINS_PER_CHUNK) {
        size_t chunk_end = cs_min(chunk + BINS_PER_CHUNK, made.length);
        for (size_t i = 0; i < a->length && i < chunk_end; i += stride) {
            size_t first = cs_max(chunk, i);
            size_t end = cs_min(chunk_end, i + b->length);
            if (first >= end || a->bins[i].probability == 0) continue;
            add_scaled(made.bins + first, b->bins + (first - i), end - first, a->bins[i]);
            if (!cs_tick(context, (end - first) / 4)) return false;
        }
    }
    normalise(&made);
    cs_free(context, a->block);
    *a = made;
    return true;
}

static bool one_atom(cs_context *context, const cs_mixture *mixture, envelope *made) {
    const cs_variant *usual = cs_usual_variant(mixture);
    const cs_variant *second = usual - 1;
    uint32_t lightest = UINT32_MAX;
    uint32_t heaviest = 0;
    for (const cs_variant *variant = mixture->variants; variant <= usual; variant++) {
        lightest = (uint32_t)cs_min(lightest, variant->mass_number);
        heaviest = (uint32_t)cs_max(heaviest, variant->mass_number);
    }
    if (!new_envelope(context, heaviest - lightest + 1, made)) return false;
    for (const cs_variant *variant = mixture->variants; variant <= usual; variant++) {
        double probability = variant->abundance * scale;
        made->bins[variant->mass_number - lightest] =
            (cs_bin){probability, probability * (variant->mass - usual->mass)};
    }
    made->period = (uint32_t)(cs_max(usual->mass_number, second->mass_number) -
                              cs_min(usual->mass_number, second->mass_number));
    made->spread = made->period * sqrt(usual->abundance * second->abundance);
    normalise(made);
    return true;
}

static bool no_atoms(cs_context *context, double min_height, envelope *made) {
    *made = (envelope){.min_height = min_height, .period = 1};
    if (!new_envelope(context, 1, made)) return false;
    made->bins[0].probability = scale;
    return true;
}

/* What is trimmed from a few atoms is lost again with each doubling, so they are trimmed less. */
static bool add_element(cs_context *context, const cs_mixture *mixture, envelope *whole) {
    envelope atom = {.min_height = fmax(whole->min_height / mixture->atoms, min_bin)};
    envelope all;
    if (!one_atom(context, mixture, &atom) || !no_atoms(context, atom.min_height, &all))
        return false;
    for (int bit = 31 - __builtin_clz(mixture->atoms); bit >= 0; bit--) {
        all.min_height = fmax(ldexp(whole->min_height, -bit), min_bin);
        if (!convolve(context, &all, &all)) return false;
        if (mixture->atoms >> bit & 1 && !convolve(context, &all, &atom)) return false;
    }
    if (!convolve(context, whole, &all)) return false;
    cs_free(context, atom.block);
    cs_free(context, all.block);
    return true;
}

/* All the bins, dropping at each step those under `min_height`. */
static bool bins_by_doubling(cs_context *context, const cs_composition *composition,
                             double min_height, cs_bins *made) {
    envelope whole;
    if (!no_atoms(context, min_height, &whole)) return false;
    for (size_t i = 0; i < composition->mixture_count; i++) {
        if (!add_element(context, composition->mixtures[i], &whole)) return false;
    }
    for (cs_bin *at = whole.bins; at < whole.bins + whole.length; at++)
        *at = (cs_bin){at->probability / scale, at->moment / scale};
    *made = (cs_bins){whole.bins, whole.length, whole.first, 0};
    return true;
}

/* ---- Queries ---- */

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
                        : bins_by_doubling(context, composition, HEAD_TRIM, head)))
        return false;
    if (head->left_out < HEAD_END) head->left_out = HEAD_END;
    return true;
}

static bool find_all(cs_context *context, const cs_composition *composition, cs_bin_spread spread,
                     cs_bins *all) {
    cs_bins head;
    if (!find_head(context, composition, spread, spread.length, &head) ||
        !bins_by_doubling(context, composition, min_bin, all))
        return false;
    for (size_t i = 0; i < all->length; i++) {
        uint64_t in_head = all->first + i - head.first;
        cs_bin *own = &all->bins[i];
        if (in_head < head.length && head.bins[in_head].probability > HEAD_END) {
            *own = head.bins[in_head];
        } else if (own->probability > HEAD_END) { /* only by rounding: it must follow the head */
            own->probability = HEAD_END;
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

static bool needs_tails(cs_peak_request request) {
    return request.query == CARTSUM_PEAKS_COVERAGE
               ? request.value == 1
               : request.query == CARTSUM_PEAKS_THRESHOLD && request.value <= HEAD_END;
}

bool cs_list_more_aggregated(cs_context *context, cs_mixture_cache *cache,
                             const cs_composition *composition, cs_peak_request request,
                             cs_listing *listing) {
    cs_bin_spread spread;
    cs_bins bins;
    if (!cs_prepare_light_end(cache, composition, &spread)) return false;
    if (listing->unlisted <= HEAD_END || needs_tails(request))
        return find_all(context, composition, spread, &bins) &&
               list_bins(composition, bins, listing);
    size_t length = guess_length(spread, request);
    for (;; length *= 2) {
        if (!find_head(context, composition, spread, length, &bins)) return false;
        if (bins.left_out < listing->unlisted / 2 || bins.left_out == HEAD_END)
            return list_bins(composition, bins, listing);
    }
}
