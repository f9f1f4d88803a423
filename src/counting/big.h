/* Whole numbers of any size, as 64-bit words with the least significant first.
 *
 * A number's length is fixed when it is made. Callers choose it to hold the number of all tuples,
 * so no result is cut off. The two numbers of an operation may differ in length. */
#ifndef CS_COUNTING_BIG_H
#define CS_COUNTING_BIG_H

#include "base/context.h"
#include "base/key.h"

typedef struct cs_big {
    uint64_t *words;
    size_t length; /* at least 1 */
} cs_big;

/* How many words hold the number of tuples. */
size_t cs_big_length(const cartsum_array *arrays, size_t array_count);

/* Makes a zero that lasts as long as the context. */
bool cs_big_new(cs_context *context, size_t length, cs_big *number);

void cs_big_set(cs_big number, uint64_t value);
void cs_big_copy(cs_big from, cs_big to);

/* The number, or CS_TOO_MANY if it is that or more. */
uint64_t cs_big_saturate(cs_big number);

/* -infinity for zero. */
double cs_big_log2(cs_big number);

bool cs_big_less(cs_big a, cs_big b);

void cs_big_add(cs_big sum, cs_big term);
void cs_big_subtract(cs_big number, cs_big smaller);
void cs_big_multiply(cs_big number, uint64_t factor);

/* Adds value * 2^shift. */
void cs_big_add_shifted(cs_big sum, uint64_t value, size_t shift);

/* Adds a * b to a sum that is longer than the two together. */
static inline void cs_big_add_product(cs_big sum, cs_big a, cs_big b) {
    for (size_t i = 0; i < a.length; i++) {
        __uint128_t carried = 0;
        size_t at = i;
        for (size_t j = 0; j < b.length; j++, at++) {
            carried += (__uint128_t)a.words[i] * b.words[j] + sum.words[at];
            sum.words[at] = (uint64_t)carried;
            carried >>= 64;
        }
        for (uint64_t rest = (uint64_t)carried; rest != 0; at++)
            rest = __builtin_add_overflow(sum.words[at], rest, &sum.words[at]);
    }
}

/* Writes the decimal digits and a NUL into room for 20 * length + 2, and returns their number. */
size_t cs_big_digits(const uint64_t *words, size_t length, char *digits);

#endif
