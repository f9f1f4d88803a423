/* The leading 128 bits of each power of ten that reading or printing a double can need. */
#ifndef CS_DECIMAL_WIDE_POWERS_H
#define CS_DECIMAL_WIDE_POWERS_H

#include <stdint.h>

__extension__ typedef unsigned __int128 uint128;

enum { MIN_WIDE_POWER = -326, MAX_WIDE_POWER = 324 };

extern uint128 cs_wide_powers[MAX_WIDE_POWER - MIN_WIDE_POWER + 1];

/* Its top bit is set, and it is rounded down. */
static inline uint128 wide_power(int exponent) { return cs_wide_powers[exponent - MIN_WIDE_POWER]; }

/* The place of the top bit of 10^exponent. The factor is log2(10) times 2^19. */
static inline int top_bit_of_power(int exponent) { return exponent * 1741647 >> 19; }

/* The leading 128 bits of a 192-bit product. */
static inline uint128 multiply_wide(uint128 power, uint64_t factor) {
    return (power >> 64) * factor + ((uint128)(uint64_t)power * factor >> 64);
}

#endif
