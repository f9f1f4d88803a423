/* Wide keys: products with an exponent of their own, so that none underflows or overflows.
 *
 * One scale for a whole problem (cs_scale_products) is not enough here: the best products of two
 * totals can lie further apart than any two doubles. A wide product has the digits of a plain one
 * wherever that is in range. */
#include "base/memory.h"
#include "inference/profile.h"

/* The exponents of 0 and infinity lie beyond all others. */
static cs_wide normalise(cs_arithmetic arithmetic, double key, int64_t exponent) {
    if (key == 0 || isinf(key))
        return (cs_wide){{key}, (key == 0) == arithmetic.largest ? INT32_MAX : -INT32_MAX};
    int own = 0;
    double fraction = frexp(key, &own);
    return (cs_wide){{fraction}, (int32_t)(exponent + (arithmetic.largest ? -own : own))};
}

cs_wide cs_widen(cs_arithmetic arithmetic, cs_key key) {
    return normalise(arithmetic, key.real, 0);
}

cs_wide cs_multiply_wide(cs_arithmetic arithmetic, cs_wide a, cs_wide b) {
    int64_t exponent = (int64_t)a.exponent + b.exponent;
    double key = cs_combine(arithmetic, a.key, b.key).real;
    cs_wide product = normalise(arithmetic, key, exponent);
    if (!cs_is_subnormal(arithmetic, product)) return product;
    /* Narrowing will round a second time. Where that would end on another double than the one
     * rounding of a plain product does, the last bit leans towards that one. */
    int shift = (int)(arithmetic.largest ? -exponent : exponent);
    double plain = ldexp(a.key.real, shift / 2) * ldexp(fabs(b.key.real), shift - shift / 2);
    if (ldexp(key, shift) == plain) return product;
    return normalise(arithmetic, nextafter(key, ldexp(plain, -shift)), exponent);
}

/* Multiplies range[0] by the least factor if that is under 1, and range[1] by the greatest. */
static void extend_range(const cs_key *factors, size_t count, double range[2]) {
    double least = 1;
    double greatest = 1;
    for (size_t i = 0; i < count; i++) {
        double factor = fabs(factors[i].real);
        if (factor < least && factor > 0) least = factor;
        if (factor > greatest && isfinite(factor)) greatest = factor;
    }
    range[0] *= least;
    range[1] *= greatest;
}

bool cs_needs_wide_keys(const cs_problem *problem, const cs_key_profile *terms) {
    if (problem->arithmetic.kind != CS_REAL_PRODUCT) return false;
    double range[2] = {1, 1};
    for (size_t i = 0; i < problem->array_count; i++)
        extend_range(problem->arrays[i].values, problem->arrays[i].length, range);
    if (terms) extend_range(terms->keys, terms->length, range);
    return range[0] < 2 * DBL_MIN || range[1] > DBL_MAX / 2;
}

bool cs_widen_profile(cs_context *context, cs_arithmetic arithmetic, cs_key_profile *profile) {
    profile->exponents = cs_alloc(context, profile->length, sizeof *profile->exponents);
    for (size_t i = 0; profile->exponents && i < profile->length; i++)
        cs_set_wide(profile, i, cs_widen(arithmetic, profile->keys[i]));
    return profile->exponents != NULL;
}

/* ---- Max-convolution ----
 *
 * Each profile is scaled into plain keys, and a key too far from its profile's best is made better
 * than it is. The plain stages then pick a pair for each total. If that pair has no such key, it is
 * the best. The other totals are searched one by one, skipping blocks by their exponents. */

/* Scaled exponents lie within half of this from 0, so every product of two is a normal double. */
enum { MAX_SPREAD = 1020 };

typedef struct side {
    const cs_key_profile *wide;
    cs_key_profile plain;
    int32_t best_exponent;  /* of the keys that are neither 0 nor infinite */
    cs_block_minima minima; /* of the exponents */
} side;

static bool open_side(cs_context *context, cs_arithmetic arithmetic, const cs_key_profile *wide,
                      side *s) {
    cs_key *keys = cs_alloc(context, wide->length, sizeof *keys);
    if (!keys) return false;
    *s = (side){
        wide, {keys, wide->holes, wide->first, wide->length, NULL}, .best_exponent = INT32_MAX};
    for (size_t i = 0; i < wide->length; i++) {
        if (!cs_has_key(wide, i)) continue;
        keys[i].integer = wide->exponents[i];
        if (isnormal(wide->keys[i].real) && wide->exponents[i] < s->best_exponent)
            s->best_exponent = wide->exponents[i];
    }
    cs_arithmetic integers = {CS_INTEGER_SUM, false};
    if (!cs_find_block_minima(context, integers, &s->plain, &s->minima)) return false;
    for (size_t i = 0; i < wide->length; i++) {
        if (!cs_has_key(wide, i)) continue;
        int spread = (int)cs_min((uint64_t)(keys[i].integer - s->best_exponent), MAX_SPREAD);
        keys[i] = cs_to_plain(arithmetic, (cs_wide){wide->keys[i], spread - MAX_SPREAD / 2}, 0);
    }
    return true;
}

static bool is_clamped(const side *s, size_t place) {
    return (int64_t)s->wide->exponents[place] - s->best_exponent > MAX_SPREAD;
}

/* The best pair so far on one diagonal. */
typedef struct pair {
    size_t diagonal, row;
    cs_wide product;
} pair;

/* A product's exponent is within 1 of the sum of its factors'. */
static bool may_improve(const pair *best, int64_t exponent_sum) {
    return exponent_sum - 1 <= best->product.exponent;
}

static void offer_rows(const cs_convolution *job, cs_span rows, pair *best) {
    for (size_t row = rows.begin; row < rows.end; row++) {
        size_t column = best->diagonal - row;
        if (!cs_has_key(job->a, row) || !cs_has_key(job->b, column) ||
            !may_improve(best, (int64_t)job->a->exponents[row] + job->b->exponents[column]))
            continue;
        cs_wide product =
            cs_multiply_wide(job->arithmetic, cs_wide_at(job->a, row), cs_wide_at(job->b, column));
        if (product.exponent == best->product.exponent ? product.key.real < best->product.key.real
                                                       : product.exponent < best->product.exponent)
            *best = (pair){best->diagonal, row, product};
    }
}

/* The best row of the diagonal before is tried first, since it usually rules out most blocks. */
static bool search_diagonal(cs_context *context, const cs_convolution *job, const side sides[2],
                            size_t last_row, pair *best) {
    size_t diagonal = best->diagonal;
    cs_span all = cs_places_reaching(job->a, job->b, (cs_span){diagonal, diagonal + 1});
    last_row = cs_max(last_row, all.begin);
    offer_rows(job, (cs_span){last_row, last_row + 1}, best);
    uint64_t steps = 0;
    for (cs_span rows = {0, all.begin}; rows.end < all.end; steps++) {
        rows = (cs_span){rows.end, cs_min((rows.end / CS_BLOCK + 1) * CS_BLOCK, all.end)};
        cs_span columns = {diagonal + 1 - rows.end, diagonal + 1 - rows.begin};
        cs_minimum a = cs_minimum_over(&sides[0].minima, 0, rows);
        cs_minimum b = cs_minimum_over(&sides[1].minima, 0, columns);
        if (!a.any || !b.any || !may_improve(best, a.key.integer + b.key.integer)) continue;
        offer_rows(job, rows, best);
        steps += CS_BLOCK;
    }
    return cs_tick(context, steps);
}

static bool convolve_wide(cs_context *context, const cs_convolution *job) {
    cs_arithmetic arithmetic = job->arithmetic;
    cs_key_profile *out = job->out;
    uint32_t *splits = job->splits ? job->splits : cs_alloc(context, out->length, sizeof *splits);
    side sides[2];
    if (!splits || !open_side(context, arithmetic, job->a, &sides[0]) ||
        !open_side(context, arithmetic, job->b, &sides[1]) ||
        !cs_convolve_plain(
            context, (cs_convolution){arithmetic, &sides[0].plain, &sides[1].plain, out, splits}))
        return false;
    for (size_t t = 0, last_row = 0; t < out->length; t++) {
        if (out->holes[t]) continue;
        size_t row = splits[t];
        size_t column = cs_first_diagonal(job) + t - row;
        pair best = {
            row + column, row,
            cs_multiply_wide(arithmetic, cs_wide_at(job->a, row), cs_wide_at(job->b, column))};
        bool in_doubt = is_clamped(&sides[0], row) || is_clamped(&sides[1], column) ||
                        cs_is_subnormal(arithmetic, best.product);
        if (in_doubt && isnormal(best.product.key.real) &&
            !search_diagonal(context, job, sides, last_row, &best))
            return false;
        cs_set_wide(out, t, best.product);
        last_row = splits[t] = (uint32_t)best.row;
    }
    return true;
}

bool cs_convolve(cs_context *context, cs_convolution job) {

    cs_context step;
    cs_step_open(&step, context);
    bool done = job.a->exponents ? convolve_wide(&step, &job) : cs_convolve_plain(&step, job);
    cs_step_close(&step, context);
    return done;
}
