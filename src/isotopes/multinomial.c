#include "isotopes/multinomial.h"

#include <float.h>

#include "base/arrays.h"

/* ---- The mode, and its probability to a few ulps for any number of atoms ---- */

/* Each isotope gets at least the whole part of its mean; the rest go where they gain the most. */
static void apportion(const cs_mixture *mixture, cs_isotope_share *shares) {
    uint32_t given = 0;
    for (size_t i = 0; i < mixture->variant_count; i++) {
        double mean = mixture->atoms * mixture->variants[i].abundance;
        shares[i] = (cs_isotope_share){.variant = mixture->variants[i]};
        shares[i].mode = (uint32_t)cs_allow_for_rounding(mean);
        given += shares[i].mode;
    }
    for (;; given++) {
        cs_isotope_share *next = shares;
        double scale = INFINITY;
        for (cs_isotope_share *share = shares; share < shares + mixture->variant_count; share++) {
            double price = (share->mode + 1.0) / share->variant.abundance;
            if (price > scale) continue;
            scale = price;
            next = share;
        }
        for (size_t i = 0; i < mixture->variant_count; i++) {
            shares[i].rate = scale * shares[i].variant.abundance;
        }
        if (given >= mixture->atoms) return;
        next->mode++;
    }
}

/* The Poisson probability of a count near its mean. The large terms of its logarithm are
 * cancelled algebraically, which leaves Stirling's series and a small deviance. */
static double poisson(uint32_t count, double mean) {
    if (count <= MAX_PLAIN_MODE) {
        double probability = exp(-mean);
        for (uint32_t i = 1; i <= count; i++) probability *= mean / i;
        return probability;
    }
    double n = count;
    double q = 1 / (n * n);
    double stirling = (1.0 / 12 - q * (1.0 / 360 - q * (1.0 / 1260 - q / 1680))) / n;
    double deviance = n * log1p((n - mean) / mean) - (n - mean);
    return exp(-stirling - deviance) / sqrt(2 * M_PI * n);
}

double cs_find_mode(const cs_mixture *mixture, cs_isotope_share *shares) {
    apportion(mixture, shares);
    bool few = mixture->atoms <= MAX_PLAIN_MODE;
    /* A multinomial is independent Poisson counts, given their total. */
    double probability = few ? 1 : 1 / poisson(mixture->atoms, mixture->atoms);
    double placed = 0;
    for (const cs_isotope_share *share = shares; share < shares + mixture->variant_count; share++) {
        if (!few) probability *= poisson(share->mode, mixture->atoms * share->variant.abundance);
        for (uint32_t i = 1; few && i <= share->mode; i++) {
            probability *= share->variant.abundance * (++placed / i);
        }
    }
    return probability;
}

/* ---- Curves ---- */

static bool shape_curve(cs_context *context, cs_curve *curve, int64_t low, int64_t high) {
    size_t length = (size_t)(high - low + 1);
    if (!cs_reserve(context, &curve->block, sizeof(double) + sizeof(int32_t), &curve->capacity,
                    length)) {
        return false;
    }
    curve->values = (double *)curve->block - low;
    curve->splits = (int32_t *)((double *)curve->block + length) - low;
    curve->low = (int32_t)low;
    curve->high = (int32_t)high;
    return true;
}

/* Steps from the mode toward `end` while the factor is at least `cutoff`. Returns the last shift.
 */
static int64_t trace_factor(const cs_isotope_share *share, int64_t end, double cutoff,
                            double *values) {
    int step = end > 0 ? 1 : -1;
    if (cutoff == 0 && !values) return end;
    double factor = 1;
    for (int64_t shift = 0; shift != end; shift += step) {
        double count = (double)(share->mode + shift);
        factor *= step > 0 ? share->rate / (count + 1) : count / share->rate;
        if (factor < DBL_MIN) factor = 0; /* a subnormal could stop shrinking */
        if (factor < cutoff) return shift;
        if (values) values[shift + step] = factor;
    }
    return end;
}

/* The isotope loses up to `losses` atoms, or gains up to `gains`. */
static bool build_factor(cs_context *context, cs_isotope_share *share, uint64_t losses,
                         uint64_t gains, double cutoff) {
    cs_curve *factor = &share->factor;
    if (!shape_curve(context, factor, trace_factor(share, -(int64_t)losses, cutoff, NULL),
                     trace_factor(share, (int64_t)gains, cutoff, NULL))) {
        return false;
    }
    factor->values[0] = 1;
    trace_factor(share, factor->low, cutoff, factor->values);
    trace_factor(share, factor->high, cutoff, factor->values);
    return cs_tick(context, (uint64_t)(factor->high - factor->low));
}

/* The most abundant isotope has by far the widest curve, but in a whole element it only makes up
 * for the others' shifts. */
static bool build_factors(cs_context *context, cs_group *group, double cutoff) {
    uint64_t all_lost = 0;
    uint64_t all_gained = 0;
    for (size_t i = 0; i < group->count; i++) {
        cs_isotope_share *share = &group->shares[i];
        bool makes_up = group->whole && i + 1 == group->count;
        uint64_t losses = makes_up ? cs_min(share->mode, all_gained) : share->mode;
        uint64_t gains = makes_up ? all_lost : group->atoms - share->mode;
        if (!build_factor(context, share, losses, gains, cutoff)) return false;
        all_lost += (uint64_t)-share->factor.low;
        all_gained += (uint64_t)share->factor.high;
    }
    return true;
}

static double value_at(const cs_curve *curve, int64_t shift) {
    return shift < curve->low || shift > curve->high ? -1 : curve->values[shift];
}

static double product_at(const cs_curve *a, int64_t a_shift, const cs_curve *b, int64_t b_shift) {
    double first = value_at(a, a_shift);
    double second = value_at(b, b_shift);
    return first < 0 || second < 0 ? -1 : first * second;
}

/* Both curves are log-concave, so the best split of a shift is one step from that of the last. */
static int32_t trace_best(cs_curve *best, const cs_curve *own, const cs_curve *rest, int step,
                          double cutoff) {
    int32_t end = step > 0 ? best->high : best->low;
    for (int32_t shift = 0, split = 0; shift != end; shift += step) {
        double taking = product_at(own, split + step, rest, shift - split);
        double leaving = product_at(own, split, rest, shift - split + step);
        if (taking < cutoff && leaving < cutoff) return shift;
        split += taking > leaving ? step : 0;
        best->values[shift + step] = taking > leaving ? taking : leaving;
        best->splits[shift + step] = split;
    }
    return end;
}

static bool build_best(cs_context *context, cs_isotope_share *share, uint32_t atoms,
                       double cutoff) {
    const cs_curve *own = &share->factor;
    const cs_curve *rest = &share[1].best;
    cs_curve *best = &share->best;
    if (!shape_curve(context, best, own->low + rest->low,
                     (int64_t)cs_min((uint64_t)own->high + (uint64_t)rest->high, atoms))) {
        return false;
    }
    best->values[0] = 1;
    best->splits[0] = 0;
    best->low = trace_best(best, own, rest, -1, cutoff);
    best->high = trace_best(best, own, rest, 1, cutoff);
    return true;
}

bool cs_group_extend(cs_context *context, cs_group *group, double cutoff) {
    cutoff = cs_allow_for_rounding(fmin(cutoff, 1));
    if (cutoff >= group->cutoff) return true;
    /* A little farther than asked, which often serves the next call too. */
    cutoff = fmax(cutoff * fmax(cutoff * cutoff, 0.01), fmin(cutoff, 1e-300));
    if (!build_factors(context, group, cutoff)) return false;
    cs_isotope_share *share = &group->shares[group->count - 1];
    share->best = share->factor;
    while (share > group->shares) {
        if (!build_best(context, --share, group->atoms, cutoff)) return false;
    }
    group->cutoff = cutoff;
    return true;
}

double cs_group_best(const cs_group *group, int64_t shift) {
    return value_at(&group->shares[0].best, shift);
}

uint64_t cs_group_ways(const cs_group *group, int64_t shift) {
    for (size_t i = 0; i < group->count; i++) shift += group->shares[i].mode;
    /* A binomial coefficient, kept whole at each step without overflow. */
    uint64_t ways = 1;
    for (uint64_t i = 1; i < group->count && ways < CS_TOO_MANY; i++) {
        uint64_t top = (uint64_t)shift + i;
        ways = cs_count_add(cs_count_multiply(ways / i, top), ways % i * top / i);
    }
    return ways;
}

/* ---- Listing ---- */

typedef struct way_search {
    cs_context *context;
    const cs_group *group;
    cs_peak_start start;
    double cutoff, ceiling;
    double bound; /* no way under this reaches the cutoff once it is multiplied by the start */
    cs_peak_store *store;
    uint32_t counts[CARTSUM_MAX_ISOTOPES];
} way_search;

static void write_row(const way_search *list, cs_peaks peak) {
    if (list->start.counts) {
        memcpy(peak.counts, list->start.counts, peak.width * sizeof *peak.counts);
    } else {
        memset(peak.counts, 0, peak.width * sizeof *peak.counts);
    }
    for (size_t i = 0; i < list->group->count; i++) {
        peak.counts[list->group->shares[i].variant.column] += list->counts[i];
    }
}

/* The last isotope takes the shift that is left. */
static inline bool finish_way(way_search *list, int64_t shift, double height, double mass) {
    size_t last = list->group->count - 1;
    const cs_isotope_share *share = &list->group->shares[last];
    cs_peak_store *store = list->store;
    height = height * share->factor.values[shift] * list->start.height;
    if (height < list->cutoff || height >= list->ceiling) return true;
    if (!cs_store_reserve(list->context, store, 1)) return false;
    list->counts[last] = (uint32_t)(share->mode + shift);
    cs_peaks peak = cs_peaks_from(store->peaks, store->length++);
    *peak.heights = cs_height_key(height);
    peak.masses->real = mass + list->counts[last] * share->variant.mass + list->start.mass;
    if (peak.width) write_row(list, peak);
    return true;
}

/* With two isotopes left, the ways nearest the best were listed by an earlier call. Leaps over most
 * of them from shift `own`, so that growing a list costs what it adds. */
static int64_t skip_listed(const way_search *list, const cs_isotope_share *share, int64_t shift,
                           int64_t own, int step, double height) {
    for (int64_t leap = MIN_LEAP; leap >= MIN_LEAP;) {
        int64_t ahead = own + step * leap;
        double product = product_at(&share->factor, ahead, &share[1].factor, shift - ahead);
        bool listed = cs_allow_for_rounding(height * product * list->start.height) > list->ceiling;
        own = listed ? ahead : own;
        leap = listed ? leap * 2 : leap / 4;
    }
    return own;
}

/* Tries this isotope's shifts outward from its best, until no way that follows is tall enough. */
static bool list_ways(way_search *list, size_t isotope, int64_t shift, double height, double mass) {
    const cs_isotope_share *share = &list->group->shares[isotope];
    const cs_curve *rest = &share[1].best;
    bool ends = isotope + 2 == list->group->count;
    int64_t best_own = share->best.splits[shift];
    uint64_t steps = 0;
    for (int step = 1; step >= -1; step -= 2) {
        int64_t own = step > 0 ? best_own : best_own - 1;
        if (ends) own = skip_listed(list, share, shift, own, step, height);
        for (;; own += step, steps++) {
            double best = product_at(&share->factor, own, rest, shift - own);
            if (best < 0 || height * best < list->bound) break;
            list->counts[isotope] = (uint32_t)(share->mode + own);
            double taller = height * share->factor.values[own];
            double heavier = mass + list->counts[isotope] * share->variant.mass;
            if (!(ends ? finish_way(list, shift - own, taller, heavier)
                       : list_ways(list, isotope + 1, shift - own, taller, heavier))) {
                return false;
            }
        }
    }
    return cs_tick(list->context, steps);
}

bool cs_group_list(cs_context *context, cs_group *group, int64_t shift, cs_peak_start start,
                   double cutoff, double ceiling, cs_peak_store *store) {
    double bound = cs_allow_for_rounding(cutoff) / start.height;
    if (!cs_group_extend(context, group, bound)) return false;
    if (cs_group_best(group, shift) < 0) return true;
    way_search list = {context, group, start, cutoff, ceiling, bound, store, {0}};
    return group->count == 1 ? finish_way(&list, shift, 1, 0) : list_ways(&list, 0, shift, 1, 0);
}
