/* A binary number stands for the interval within half a step of it. In units of the greatest power
 * of ten that is no longer than that interval, it holds a whole number, and at most one multiple of
 * ten. The multiple is the shortest if there is one, and otherwise the nearest whole number is.
 *
 * The method, and the proof that 128 bits of the power settle it, are from Raffaello Giulietti,
 * "The Schubfach way to render doubles". */
#include "decimal/shortest.h"

#include <stdbool.h>
#include <string.h>

#include "decimal/wide_powers.h"

enum { LAST_EXACT_POWER = 55 }; /* 5^55 fits in 128 bits */

/* An interval's ends and middle in quarters of a unit. One that is not whole is rounded to odd, so
 * it compares with every even number as its exact value would. */
typedef struct interval {
    uint64_t low, middle, high;
} interval;

static inline uint64_t to_quarters(uint128 power, uint64_t factor) {
    uint128 product = multiply_wide(power, factor);
    return (uint64_t)(product >> 64) | ((uint64_t)product > 1);
}

static inline void drop_zeros(cs_shortest *d, int count, uint64_t power) {
    while (d->digits % power == 0) {
        d->digits /= power;
        d->exponent += count;
    }
}

static inline cs_shortest without_zeros(cs_shortest d) {
    if (d.digits % 10) return d;
    drop_zeros(&d, 8, 100000000);
    drop_zeros(&d, 4, 10000);
    drop_zeros(&d, 2, 100);
    drop_zeros(&d, 1, 10);
    return d;
}

static inline cs_shortest shortest_within(interval quarters, int exponent) {
    uint64_t whole = quarters.middle / 4;
    /* Counting an odd number as a little more sends a tie to the even one. */
    whole += quarters.middle % 4 + whole % 2 > 2 || 4 * whole < quarters.low;
    uint64_t tens = quarters.high / 40;
    /* Either is as likely as the other, so a branch would often be mispredicted. */
    bool has_ten = 40 * tens >= quarters.low;
    uint64_t digits = whole + ((tens - whole) & -(uint64_t)has_ten);
    return without_zeros((cs_shortest){digits, exponent + has_ten});
}

static inline cs_shortest shortest_of_bits(uint64_t bits, int fraction_bits, int exponent_bits) {
    uint64_t leading_bit = UINT64_C(1) << fraction_bits;
    uint64_t fraction = bits & (leading_bit - 1);
    int field = (int)(bits >> fraction_bits) & ((1 << exponent_bits) - 1);
    uint64_t significand = field ? leading_bit | fraction : fraction;
    int twos = (field ? field : 1) - ((1 << (exponent_bits - 1)) - 1) - fraction_bits;
    /* The step below a power of two is half the one above. */
    bool lopsided = fraction == 0 && field > 1;
    /* The constants are log10(2) and log10(4 / 3), times 2^22. */
    int exponent = (twos * 1262611 - (lopsided ? 524031 : 0)) >> 22;
    uint128 power = wide_power(-exponent) + (exponent > 0 || -exponent > LAST_EXACT_POWER);
    int shift = twos + top_bit_of_power(-exponent) + 1;
    /* Reading rounds a tie to even, so an odd number's interval lacks its ends. */
    uint64_t odd = significand % 2;
    interval quarters = {to_quarters(power, (4 * significand - 2 + lopsided) << shift) + odd,
                         to_quarters(power, 4 * significand << shift),
                         to_quarters(power, (4 * significand + 2) << shift) - odd};
    return shortest_within(quarters, exponent);
}

cs_shortest cs_shortest_double(double value) {
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return shortest_of_bits(bits, 52, 11);
}

cs_shortest cs_shortest_float(float value) {
    uint32_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return shortest_of_bits(bits, 23, 8);
}
