/* A bound on the number of a lattice's sums within a reach, from one tally in doubles.
 *
 * Counts can pass the range of doubles, and the cells that matter can be far smaller than others.
 * So each option's weight is tilted by 2^(-rate * steps), with the rate that puts the middle of the
 * tally at the reach, and the tilt is undone at the end. What then underflows is too small to
 * matter, and the bound allows for it and for all rounding. */
#include "counting/methods.h"

/* Under so many tuples nothing can underflow, and no tilt is needed. */
#define MAX_UNTILTED_BITS 900

/* More than all that underflow can take from a tally whose total is at most 1. */
#define UNDERFLOW_LOSS 0x1p-960

/* 2^-x for x of 0 or more, within 2^-50 of it. A series gives the same bits on every system. */
static double half_power(double x) {
    enum { TERMS = 18 };
    if (x == 0 || x > 1100) return x == 0;
    double whole = floor(x);
    double argument = (x - whole) * 0.6931471805599453;
    double inverse = 1;
    for (int term = TERMS; term > 0; term--) inverse = 1 + inverse * (argument / term);
    return ldexp(1 / inverse, -(int)whole);
}

static bool tilted_mean(cs_context *context, const cs_lattice *lattice, double rate, double *mean) {
    *mean = 0;
    for (const cs_addend *a = lattice->arrays; a < lattice->arrays + lattice->count; a++) {
        double total = 0;
        double moment = 0;
        for (size_t j = 0; j < a->length; j++) {
            double weight = a->weights[j] * half_power(rate * (double)a->steps[j]);
            total += weight;
            moment += weight * (double)a->steps[j];
        }
        *mean += moment / total;
        if (!cs_tick(context, 8 * a->length)) return false;
    }
    return true;
}

/* Bisects on the scale of logarithms. The rate only has to be close. */
static bool find_rate(cs_context *context, const cs_lattice *lattice, uint64_t reach,
                      double *rate) {
    double low = 0x1p-70;
    double high = 64;
    for (int round = 0; round < TILT_ROUNDS; round++) {
        double mean = 0;
        *rate = sqrt(low * high);
        if (!tilted_mean(context, lattice, *rate, &mean)) return false;
        *(mean > (double)reach ? &low : &high) = *rate;
    }
    return true;
}

/* Adds fraction * 2^exponent, rounded down or up to a whole number. */
static void add_scaled(cs_big count, double fraction, double exponent, bool up) {
    int own = 0;
    double digits = ldexp(frexp(fraction, &own), 53);
    exponent += own - 53;
    if (exponent < 0) digits = ldexp(digits, (int)fmax(exponent, -100));
    cs_big_add_shifted(count, (uint64_t)(up ? ceil(digits) : floor(digits)),
                       (size_t)fmax(exponent, 0));
}

bool cs_add_rough_count(cs_context *context, cs_lattice *lattice, uint64_t reach, bool upper,
                        cs_big count) {
    cs_tally_job job = {lattice->arrays, lattice->count, reach, false};
    double rate = 0;
    cs_big finite;
    if (!cs_big_new(context, count.length + 1, &finite) ||
        !cs_count_finite(context, lattice, finite) ||
        (cs_big_log2(finite) > MAX_UNTILTED_BITS && !find_rate(context, lattice, reach, &rate)))
        return false;
    double roundings = 0;
    for (cs_addend *a = lattice->arrays; a < lattice->arrays + lattice->count; a++) {
        for (size_t j = 0; j < a->length; j++)
            a->weights[j] *= half_power(rate * (double)a->steps[j]);
        roundings += (double)a->length + 2;
    }
    double exponent = (double)cs_scale_weights(lattice);
    cs_tally tally;
    if (!cs_build_tally(context, job, &tally)) return false;
    double total = 0;
    for (size_t at = 0; at < tally.size; at++) {
        total += tally.weights[at] * half_power(rate * (double)(reach - cs_tally_sum(&tally, at)));
        if (!cs_tick(context, rate > 0 ? 8 : at % 2)) return false;
    }
    double tilt = rate * (double)reach;
    double error = 0x1p-49 * (roundings + (double)tally.size + tilt + 4);
    total = upper ? total * (1 + error) + UNDERFLOW_LOSS : total * (1 - error) - UNDERFLOW_LOSS;
    cs_big bound;
    if (!cs_big_new(context, finite.length + 1, &bound)) return false;
    /* A whole count is at least a lower bound's ceiling, and at most an upper one's floor. */
    if (total > 0)
        add_scaled(bound, total * half_power(ceil(tilt) - tilt), exponent + ceil(tilt), !upper);
    cs_big_add(count, cs_big_less(finite, bound) ? finite : bound);
    return true;
}
