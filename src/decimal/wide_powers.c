/* A power of ten has the bits of that power of five, so the table is made by multiplying and
 * dividing one long number by five. */
#include "decimal/wide_powers.h"

/* 5^326 has 757 bits, which leaves more than 128 of a quotient. */
enum { LIMBS = 29, LIMB_BITS = 32 };

uint128 cs_wide_powers[MAX_WIDE_POWER - MIN_WIDE_POWER + 1];

static uint128 leading_bits(const uint32_t *limbs) {
    int top = LIMBS - 1;
    while (limbs[top] == 0) top--;
    uint128 bits = 0;
    for (int at = top; at > top - 4; at--) bits = bits << LIMB_BITS | limbs[at];
    int spare = __builtin_clz(limbs[top]);
    return bits << spare | (uint64_t)limbs[top - 4] << spare >> LIMB_BITS;
}

static void multiply_by_five(uint32_t *limbs) {
    uint64_t carry = 0;
    for (int at = 0; at < LIMBS; at++, carry >>= LIMB_BITS) {
        carry += UINT64_C(5) * limbs[at];
        limbs[at] = (uint32_t)carry;
    }
}

/* Rounding down at each step gives the same as rounding down once. */
static void divide_by_five(uint32_t *limbs) {
    uint64_t rest = 0;
    for (int at = LIMBS; at-- > 0; rest %= 5) {
        rest = rest << LIMB_BITS | limbs[at];
        limbs[at] = (uint32_t)(rest / 5);
    }
}

/* It runs before any thread, and before a program's own constructors, which may call the library.
 */
__attribute__((constructor(101))) static void fill_wide_powers(void) {
    uint32_t product[LIMBS] = {[4] = 1};
    for (int exponent = 0; exponent <= MAX_WIDE_POWER; exponent++) {
        cs_wide_powers[exponent - MIN_WIDE_POWER] = leading_bits(product);
        multiply_by_five(product);
    }
    uint32_t quotient[LIMBS] = {[LIMBS - 1] = 1};
    for (int exponent = -1; exponent >= MIN_WIDE_POWER; exponent--) {
        divide_by_five(quotient);
        cs_wide_powers[exponent - MIN_WIDE_POWER] = leading_bits(quotient);
    }
}
