/* The lightest nominal masses of a molecule. Bin k of a convolution needs only bins 0 to k of its
 * parts, so a pattern of eight peaks costs a few products of eight by eight. The probability that
 * lies past the last bin is carried along, and tells which of the bins are surely the tallest. */
#include "base/arrays.h"
#include "base/key.h"
#include "isotopes/aggregate.h"

enum {
    /* Bins are summed so many at a time, in vector registers. */
    BLOCK = 4,
    /* Of a mixture. Longer ones are quicker by doubling, which trims their light end too. */
    MOST_BINS = 1024,
    /* The same for a molecule's mean bin; nor does its lightest bin then underflow. */
    GREATEST_MEAN = 300
};

/* A mixture's bins end where they are this improbable, which no peak of the head can feel. */
static const double negligible = 1e-34;

typedef struct cs_mixture_bins {
    cs_bin_spread spread;
    double *probabilities, *moments; /* with BLOCK zeros before and after */
    double *tails;                   /* the probability of each bin and all later ones */
} cs_mixture_bins;

/* ---- One mixture ---- */

/* An isotope, by how many daltons it is above the lightest. */
typedef struct step {
    size_t daltons;
    double probability, moment;
} step;

typedef struct atom {
    step steps[CARTSUM_MAX_ISOTOPES]; /* the lightest first */
    size_t count, longest;
} atom;

static void describe_atom(const cs_mixture *mixture, atom *one) {
    const cs_variant *variants = mixture->variants;
    one->count = mixture->variant_count;
    for (size_t i = 0; i < one->count; i++) {
        size_t at = i;
        for (; at > 0 && one->steps[at - 1].daltons > variants[i].mass_number; at--)
            one->steps[at] = one->steps[at - 1];
        double excess = variants[i].mass - cs_usual_variant(mixture)->mass;
        one->steps[at] =
            (step){variants[i].mass_number, variants[i].abundance, variants[i].abundance * excess};
    }
    for (size_t i = one->count; i-- > 0;) one->steps[i].daltons -= one->steps[0].daltons;
    one->longest = one->steps[one->count - 1].daltons;
}

/* Its length is one past which the bins are negligible, by Bernstein's inequality. */
static cs_bin_spread spread_of(const atom *one, double atoms) {
    double mean = 0;
    double square = 0;
    for (const step *each = one->steps; each < one->steps + one->count; each++) {
        mean += each->probability * (double)each->daltons;
        square += each->probability * (double)(each->daltons * each->daltons);
    }
    cs_bin_spread spread = {atoms * mean, atoms * fabs(square - mean * mean), 0};
    double longest = (double)one->longest;
    double last = fmin(atoms * longest, spread.mean + 13 * sqrt(spread.variance) + 56 * longest);
    if (last < MOST_BINS && spread.mean <= GREATEST_MEAN) spread.length = (size_t)last + 1;
    return spread;
}

/* The bins of n atoms are the coefficients of a polynomial's power. Its derivative gives each from
 * those before it (J. C. P. Miller's recurrence). Returns how many are not negligible, or 0 where
 * the terms would cancel or overflow. They come on any scale. */
static size_t power_by_recurrence(const atom *one, size_t n, cs_bin_spread spread, double *bins) {
    size_t last_safe = (n + 1) * one->steps[1].daltons;
    size_t last_large = 0;
    double total = bins[0] = 1;
    for (size_t k = 1; k <= n * one->longest && k < spread.length; k++) {
        if (k > last_safe) return 0;
        double sum = 0;
        double scale = 1 / (one->steps->probability * (double)k);
        for (size_t i = one->count - 1; i > 0; i--) {
            size_t back = one->steps[i].daltons;
            if (back > k) continue;
            double weight = (double)(int64_t)((n + 1) * back - k) * one->steps[i].probability;
            sum += weight * scale * bins[k - back];
        }
        total += bins[k] = sum;
        if (!(total < 1e200)) return 0;
        if (sum > total * negligible) last_large = k;
        if (k >= last_large + one->longest && (double)k > spread.mean) break;
    }
    return last_large + 1;
}

/* The same one atom at a time, which is quick enough for the few that the recurrence fails on. */
static size_t power_by_products(const atom *one, size_t n, cs_bin_spread spread, double *bins) {
    double scratch[MOST_BINS];
    size_t length = 1;
    bins[0] = 1;
    for (size_t placed = 0; placed < n; placed++) {
        size_t longer = cs_min(length + one->longest, spread.length);
        memcpy(scratch, bins, length * sizeof *bins);
        memset(bins, 0, longer * sizeof *bins);
        for (const step *each = one->steps; each < one->steps + one->count; each++) {
            size_t end = cs_min(length + each->daltons, longer);
            for (size_t k = each->daltons; k < end; k++)
                bins[k] += each->probability * scratch[k - each->daltons];
        }
        length = longer;
        while (bins[length - 1] < negligible / MOST_BINS) length--;
    }
    return length;
}

/* Any atom is as likely as any other to be heavy, so the last one's moment stands for them all. */
static void add_last_atom(const atom *one, double atoms, const double *others, size_t length,
                          cs_mixture_bins *made) {
    double total = 0;
    for (size_t k = 0; k < length; k++) total += others[k];
    for (const step *each = one->steps; each < one->steps + one->count; each++) {
        double probability = each->probability / total;
        double moment = atoms * each->moment / total;
        for (size_t k = 0; k < length; k++) {
            made->probabilities[k + each->daltons] += probability * others[k];
            made->moments[k + each->daltons] += moment * others[k];
        }
    }
    for (size_t k = made->spread.length; k-- > 0;)
        made->tails[k] = made->tails[k + 1] + made->probabilities[k];
}

static cs_mixture_bins *make_bins(cs_context *context, const cs_mixture *mixture) {
    atom one;
    double others[MOST_BINS];
    describe_atom(mixture, &one);
    cs_bin_spread spread = spread_of(&one, mixture->atoms);
    size_t length = 0;
    if (spread.length > 0) {
        length = power_by_recurrence(&one, mixture->atoms - 1, spread, others);
        if (length == 0) length = power_by_products(&one, mixture->atoms - 1, spread, others);
        spread.length = length + one.longest;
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
    if (all.mean <= GREATEST_MEAN) *spread = all;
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
