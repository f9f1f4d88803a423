/* The mode of a multinomial, and its probability to a few ulps for any number of atoms. */
#include "isotopes/multinomial.h"

/* Up to here a plain product is quicker, and Stirling's series is not yet exact enough. */
enum { FEW_ATOMS = 32 };

/* Each isotope gets at least the whole part of its mean; the rest go where they gain the most. */
static void apportion(const cs_mixture *mixture, cs_share *shares) {
    uint32_t given = 0;
    for (size_t i = 0; i < mixture->variant_count; i++) {
        double mean = mixture->atoms * mixture->variants[i].abundance;
        shares[i] = (cs_share){.variant = mixture->variants[i]};
        shares[i].mode = (uint32_t)cs_allow_for_rounding(mean);
        given += shares[i].mode;
    }
    for (;; given++) {
        cs_share *next = shares;
        double scale = INFINITY;
        for (cs_share *share = shares; share < shares + mixture->variant_count; share++) {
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

/* The Poisson probability of a count near its mean. The large terms of its logarithm are made to
 * cancel on paper, which leaves Stirling's series and a small deviance. */
static double poisson(uint32_t count, double mean) {
    if (count <= FEW_ATOMS) {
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

double cs_find_mode(const cs_mixture *mixture, cs_share *shares) {
    apportion(mixture, shares);
    bool few = mixture->atoms <= FEW_ATOMS;
    /* A multinomial is independent Poisson counts, given their total. */
    double probability = few ? 1 : 1 / poisson(mixture->atoms, mixture->atoms);
    double placed = 0;
    for (const cs_share *share = shares; share < shares + mixture->variant_count; share++) {
        if (!few) probability *= poisson(share->mode, mixture->atoms * share->variant.abundance);
        for (uint32_t i = 1; few && i <= share->mode; i++) {
            probability *= share->variant.abundance * (++placed / i);
        }
    }
    return probability;
}
