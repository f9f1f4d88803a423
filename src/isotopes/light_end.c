/* The lightest nominal masses of a molecule. Bin k of a convolution needs only bins 0 to k of its
 * parts, so a pattern of eight peaks costs a few products of eight by eight. The probability that
 * lies past the last bin is carried along, and tells which of the bins are surely the tallest. */
#include "base/arrays.h"
#include "base/key.h"
#include "isotopes/aggregate.h"

/* Bins are summed so many at a time, in vector registers. */
enum { BLOCK = 4 };

/* A mixture's bins end where they are this improbable, too little to change a peak of the head. */
static const double negligible = 1e-34;

typedef struct cs_mixture_bins {
    cs_bin_spread spread;
    double *probabilities, *moments; /* with BLOCK zeros before and after */
    double *tails;                   /* the probability of each bin and all later ones */
} cs_mixture_bins;

/* ---- One mixture ---- */

/* An isotope, by how many daltons it is above the lightest. Counts of bins are ints in this part,
 * since those turn into doubles faster than sizes do. */
typedef struct step {
    int daltons;
    double probability, moment;
} step;

typedef struct atom {
    step steps[CARTSUM_MAX_ISOTOPES]; /* the lightest first */
    int count, longest;
} atom;

static void describe_atom(const cs_mixture *mixture, atom *one) {
    one->count = (int)mixture->variant_count;
    if (one->count < 2) __builtin_unreachable(); /* one isotope is no mixture */
    for (int i = 0; i < one->count; i++) {
        const cs_variant *variant = cs_usual_variant(mixture) - i; /* often the lightest too */
        int at = i;
        for (; at > 0 && one->steps[at - 1].daltons > (int)variant->mass_number; at--)
            one->steps[at] = one->steps[at - 1];
        double excess = variant->mass - cs_usual_variant(mixture)->mass;
        one->steps[at] =
            (step){(int)variant->mass_number, variant->abundance, variant->abundance * excess};
    }
    for (int i = one->count; i-- > 0;) one->steps[i].daltons -= one->steps[0].daltons;
    one->longest = one->steps[one->count - 1].daltons;
}

/* Its length is one past which the bins are negligible, by Bernstein's inequality. */
static cs_bin_spread spread_of(const atom *one, double atoms) {
    double mean = 0;
    double square = 0;
    for (const step *each = one->steps; each < one->steps + one->count; each++) {
        mean += each->probability * each->daltons;
        square += each->probability * (each->daltons * each->daltons);
    }
    cs_bin_spread spread = {atoms * mean, atoms * fabs(square - mean * mean), 0};
    double last = spread.mean + 13 * sqrt(spread.variance) + 56 * one->longest;
    if (last > atoms * one->longest) last = atoms * one->longest;
    if (last < MAX_MIXTURE_BINS && spread.mean <= MAX_MEAN_BIN)
        spread.length = (size_t)(int)last + 1;
    return spread;
}

/* The bins of n atoms are the coefficients of a polynomial's power. Its derivative gives each from
 * those before it (J. C. P. Miller's recurrence). Returns how many are not negligible, or 0 where
 * the terms would cancel or overflow. They come on any scale. */
static int power_by_recurrence(const atom *one, int64_t n, cs_bin_spread spread, double *bins) {
    int last = (int)cs_min((uint64_t)(n * one->longest), spread.length - 1);
    int64_t last_safe = (n + 1) * one->steps[1].daltons;
    int last_large = 0;
    double latest = bins[0] = 1;
    double total = 1;
    for (int k = 1; k <= last && (k <= last_large + one->longest || k <= spread.mean + 1); k++) {
        if (k > last_safe) return 0;
        double sum = 0;
        double scale = 1 / (one->steps->probability * k);
        for (const step *each = one->steps + one->count - 1; each > one->steps; each--) {
            if (each->daltons > k) continue;
            double weight = (double)((n + 1) * each->daltons - k) * each->probability * scale;
            sum += weight * (each->daltons == 1 ? latest : bins[k - each->daltons]);
        }
        total += latest = bins[k] = sum;
        if (sum > total * negligible) last_large = k;
    }
    return total < 1e200 ? last_large + 1 : 0;
}

/* The same one atom at a time, which is quick enough for the few that the recurrence fails on. */
static int power_by_products(const atom *one, int64_t n, cs_bin_spread spread, double *bins) {
    int length = 1;
    bins[0] = 1;
    for (int64_t placed = 0; placed < n; placed++) {
        int longer = (int)cs_min((size_t)length + (size_t)one->longest, spread.length);
        for (int k = longer; k-- > 0;) { /* downward, so that it can be done in place */
            double sum = 0;
            for (const step *each = one->steps; each < one->steps + one->count; each++) {
                int from = k - each->daltons;
                if (from >= 0 && from < length) sum += each->probability * bins[from];
            }
            bins[k] = sum;
        }
        length = longer;
        while (length > 1 && bins[length - 1] < negligible / MAX_MIXTURE_BINS) length--;
    }
    return length;
}

/* Any atom is as likely as any other to be heavy, so the last one's moment stands for them all. */
static void add_last_atom(const atom *one, double atoms, const double *others, int length,
                          cs_mixture_bins *made) {
    double total = 0;
    for (int k = 0; k < length; k++) total += others[k];
    double scale = 1 / total;
    double tail = 0;
    for (int k = length + one->longest; k-- > 0;) {
        cs_bin sum = {0, 0};
        for (const step *each = one->steps; each < one->steps + one->count; each++) {
            unsigned from = (unsigned)(k - each->daltons);
            if (from >= (unsigned)length) continue;
            sum.probability += each->probability * others[from];
            sum.moment += each->moment * others[from];
        }
        made->probabilities[k] = sum.probability * scale;
        made->moments[k] = sum.moment * (atoms * scale);
        made->tails[k] = tail += sum.probability * scale;
    }
}

static cs_mixture_bins *make_bins(cs_context *context, const cs_mixture *mixture) {
    atom one;
    double others[MAX_MIXTURE_BINS];
    describe_atom(mixture, &one);
    cs_bin_spread spread = spread_of(&one, mixture->atoms);
    int length = 0;
    if (spread.length > 0) {
        length = power_by_recurrence(&one, mixture->atoms - 1, spread, others);
        if (length == 0) length = power_by_products(&one, mixture->atoms - 1, spread, others);
        spread.length = (size_t)length + (size_t)one.longest;
    }
    size_t padded = spread.length + BLOCK;
    cs_mixture_bins *made =
        cs_zeros(context, 1, sizeof *made + (BLOCK + 3 * padded) * sizeof(double));
    if (!made) return NULL;
    double *room = (double *)(made + 1) + BLOCK;
    *made = (cs_mixture_bins){spread, room, room + padded, room + 2 * padded};
    if (length > 0) add_last_atom(&one, mixture->atoms, others, length, made);
    return made;
}

bool cs_prepare_light_end(cs_mixture_cache *cache, const cs_composition *composition,
                          cs_bin_spread *spread) {
    cs_bin_spread all = {0, 0, 1};
    *spread = (cs_bin_spread){0, 0, 0};
    for (size_t i = 0; i < composition->mixture_count; i++) {
        cs_mixture *mixture = composition->mixtures[i];
        if (!mixture->bins) mixture->bins = make_bins(cache->context, mixture);
        if (!mixture->bins) return false;
        cs_bin_spread own = mixture->bins->spread;
        if (own.length == 0) return true;
        all = (cs_bin_spread){all.mean + own.mean, all.variance + own.variance,
                              all.length + own.length - 1};
    }
    if (all.mean <= MAX_MEAN_BIN) *spread = all;
    return true;
}

/* ---- A molecule ---- */

typedef double pair __attribute__((vector_size(2 * sizeof(double))));

static pair load_pair(const double *from) {
    pair loaded;
    memcpy(&loaded, from, sizeof loaded);
    return loaded;
}

/* Writes a block of the convolution. Terms are added in one order whatever the length. */
static void convolve_block(const cs_bin *a, const cs_mixture_bins *b, size_t first, cs_bin *out) {
    pair probabilities[BLOCK / 2] = {{0}};
    pair moments[BLOCK / 2] = {{0}};
    size_t length = b->spread.length;
    for (size_t i = first < length ? 0 : first + 1 - length; i < first + BLOCK; i++) {
        for (size_t j = 0; j < BLOCK / 2; j++) {
            ptrdiff_t at = (ptrdiff_t)(first + 2 * j) - (ptrdiff_t)i;
            pair probability = load_pair(b->probabilities + at);
            probabilities[j] += a[i].probability * probability;
            moments[j] += a[i].probability * load_pair(b->moments + at) + a[i].moment * probability;
        }
    }
    for (size_t j = 0; j < BLOCK; j++)
        out[first + j] = (cs_bin){probabilities[j / 2][j % 2], moments[j / 2][j % 2]};
}

/* Multiplies in place, from the heavy end, since no bin needs a heavier one. */
static void convolve(cs_bins *a, const cs_mixture_bins *b) {
    double pushed_out = 0;
    for (size_t back = 1; back <= cs_min(a->length, b->spread.length); back++)
        pushed_out += a->bins[a->length - back].probability * b->tails[back];
    a->left_out += pushed_out;
    for (size_t end = a->length; end > 0; end -= BLOCK)
        convolve_block(a->bins, b, end - BLOCK, a->bins);
}

static void start_from(const cs_mixture_bins *first, cs_bins *made) {
    size_t own = cs_min(made->length, first->spread.length);
    for (size_t k = 0; k < made->length; k++) {
        size_t at = cs_min(k, first->spread.length); /* a zero past the end */
        made->bins[k] = (cs_bin){first->probabilities[at], first->moments[at]};
    }
    made->left_out = first->tails[own];
}

bool cs_light_end(cs_context *context, const cs_composition *composition, size_t length,
                  cs_bins *made) {
    length = (length + BLOCK - 1) / BLOCK * BLOCK;
    *made = (cs_bins){cs_arena_grow(context, NULL, 0, length * sizeof(cs_bin)), length, 0, 0};
    if (!made->bins) return false;
    if (composition->mixture_count == 0) {
        made->bins[0] = (cs_bin){1, 0};
        made->length = 1;
        return true;
    }
    start_from(composition->mixtures[0]->bins, made);
    for (size_t i = 1; i < composition->mixture_count; i++)
        convolve(made, composition->mixtures[i]->bins);
    made->left_out *= 1 + 1e-9; /* for rounding */
    return cs_tick(context, length * length);
}
