/* A double stands for the interval within half a step of it. At the least scale that makes a step
 * longer than 1, that interval holds a whole number, and at most one multiple of ten. The multiple
 * is the shortest if there is one, and otherwise the nearest whole number is.
 *
 * In this range of sizes the power of five fits in 64 bits, so one exact product settles it, at
 * a fraction of the cost of to_chars. */
#include "core/shortest.h"

#include <math.h>

#include "core/number.h"

__extension__ typedef unsigned __int128 uint128;

enum { FRACTION_BITS = 52, EXPONENT_MASK = 0x7FF, EXPONENT_OF_STEP_ONE = 1023 + FRACTION_BITS };

/* For a scale of up to 20. */
static uint64_t power_of_five(int scale) {
    int half = scale / 2;
    return (uint64_t)(powers_of_ten[half] >> half) *
           (uint64_t)(powers_of_ten[scale - half] >> (scale - half));
}

static inline void drop_zeros(decimal *d, int count, int64_t power) {
    while (d->scale >= count && d->digits % power == 0) {
        d->digits /= power;
        d->scale -= count;
    }
}

static decimal without_zeros(decimal d) {
    if (d.digits % 10) return d;
    drop_zeros(&d, 8, 100000000);
    drop_zeros(&d, 4, 10000);
    drop_zeros(&d, 2, 100);
    drop_zeros(&d, 1, 10);
    return d;
}

/* For significand / 2^places, where places is 1 to 66. */
static decimal shortest_for(uint64_t significand, int places) {
    int scale = (places * 1233 >> 12) + 1; /* 1233 / 4096 is close to log10(2) */
    /* These two count in units of 2^-shift. The ends of the interval are odd, so never whole. */
    int shift = places - scale + 1;
    uint64_t half_step = power_of_five(scale);
    uint128 middle = (uint128)(2 * significand) * half_step;

    uint64_t below = (uint64_t)((middle - half_step) >> shift);
    uint64_t tens = (uint64_t)((middle + half_step) >> shift) / 10;
    uint64_t whole = (uint64_t)(middle >> shift);
    uint64_t one = UINT64_C(1) << shift;
    /* Counting an odd number as a little more sends a tie to the even one. */
    whole += ((uint64_t)middle & (one - 1)) + whole % 2 > one / 2;
    /* Either is as likely as the other, so a branch would often be mispredicted. */
    bool has_ten = 10 * tens > below;
    uint64_t digits = whole + ((tens - whole) & -(uint64_t)has_ten);
    return without_zeros((decimal){(int64_t)digits, scale - has_ten});
}

bool find_shortest(double value, decimal *shortest) {
    uint64_t bits = (uint64_t)(number){.real = value}.integer;
    uint64_t leading_bit = UINT64_C(1) << FRACTION_BITS;
    uint64_t fraction = bits & (leading_bit - 1);
    int places = EXPONENT_OF_STEP_ONE - (int)(bits >> FRACTION_BITS & EXPONENT_MASK);
    /* The step below a power of two is shorter than the one above. */
    if (places < 1 || fabs(value) < 1e-4 || fraction == 0) return false;
    *shortest = shortest_for(leading_bit | fraction, places);
    if (value < 0) shortest->digits = -shortest->digits;
    return true;
}
