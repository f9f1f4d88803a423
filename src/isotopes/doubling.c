/* The nominal masses of any molecule, by convolving the atoms' distributions, doubling as it goes
 * and trimming both ends. */
#include "base/arrays.h"
#include "isotopes/aggregate.h"

/* Probabilities are held times this, so that no product of two is subnormal. */
static const double scale = 0x1p500;

/* Bins of consecutive nominal masses. */
typedef struct envelope {
    cs_bin *bins, *block;
    size_t length;
    uint64_t first;
    double least; /* probability that it keeps */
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
        bool kept = at->probability * factor >= made->least * scale;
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
    enum { LEAST_STRIDE = 16 }; /* a shorter one saves less than the plain vector loop does */
    if (a->spread == 0 || b->spread == 0) return 1;
    uint64_t grid = a->period;
    while (grid % b->period != 0) grid += a->period;
    double bell = 1 / hypot(1 / a->spread, 1 / b->spread);
    size_t stride = (size_t)(bell / 2 / (double)grid);
    if (stride < LEAST_STRIDE) return 1;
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
    enum { CHUNK = 4096 }; /* of the sums, which stays in the cache */
    envelope made = a->spread / a->period > b->spread / b->period ? *a : *b;
    if (a->period == b->period) made.spread = hypot(a->spread, b->spread);
    made.first = a->first + b->first;
    made.least = a->least;
    if (!new_envelope(context, a->length + b->length - 1, &made)) return false;
    size_t stride = choose_stride(a, b);
    for (size_t chunk = 0; chunk < made.length; chunk += CHUNK) {
        size_t chunk_end = cs_min(chunk + CHUNK, made.length);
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

static bool no_atoms(cs_context *context, double least, envelope *made) {
    *made = (envelope){.least = least, .period = 1};
    if (!new_envelope(context, 1, made)) return false;
    made->bins[0].probability = scale;
    return true;
}

/* What is trimmed from a few atoms is lost again with each doubling, so they are trimmed less. */
static bool add_element(cs_context *context, const cs_mixture *mixture, envelope *whole) {
    envelope atom = {.least = fmax(whole->least / mixture->atoms, CS_LEAST_BIN)};
    envelope all;
    if (!one_atom(context, mixture, &atom) || !no_atoms(context, atom.least, &all)) return false;
    for (int bit = 31 - __builtin_clz(mixture->atoms); bit >= 0; bit--) {
        all.least = fmax(ldexp(whole->least, -bit), CS_LEAST_BIN);
        if (!convolve(context, &all, &all)) return false;
        if (mixture->atoms >> bit & 1 && !convolve(context, &all, &atom)) return false;
    }
    if (!convolve(context, whole, &all)) return false;
    cs_free(context, atom.block);
    cs_free(context, all.block);
    return true;
}

bool cs_bins_by_doubling(cs_context *context, const cs_composition *composition, double least,
                         cs_bins *made) {
    envelope whole;
    if (!no_atoms(context, least, &whole)) return false;
    for (size_t i = 0; i < composition->mixture_count; i++) {
        if (!add_element(context, composition->mixtures[i], &whole)) return false;
    }
    for (cs_bin *at = whole.bins; at < whole.bins + whole.length; at++)
        *at = (cs_bin){at->probability / scale, at->moment / scale};
    *made = (cs_bins){whole.bins, whole.length, whole.first, 0};
    return true;
}
