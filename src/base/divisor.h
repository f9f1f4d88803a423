/* The greatest common divisor, by Euclid's algorithm. That of 0 and a number is the number. */
#ifndef CS_BASE_DIVISOR_H
#define CS_BASE_DIVISOR_H

#include <stdint.h>

static inline uint64_t cs_common_divisor(uint64_t a, uint64_t b) {
    while (b != 0) {
        uint64_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

#endif
