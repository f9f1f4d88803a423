/* Keys: values restated so that smaller is always better, and how two of them combine.
 *
 * For the largest sums a double is negated and an integer has its bits inverted (negating
 * INT64_MIN would overflow). No key is NaN or -0. Combining is commutative and monotone. */
#ifndef CS_BASE_KEY_H
#define CS_BASE_KEY_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#if defined(__FAST_MATH__) || __FINITE_MATH_ONLY__ || defined(__ASSOCIATIVE_MATH__) ||             \
    defined(__RECIPROCAL_MATH__) || defined(__NO_SIGNED_ZEROS__)
#error "cartsum is exact only in IEEE arithmetic: compile it without -ffast-math and its parts"
#endif

/* A function that is given a constant kind of key, so that each copy has no test of it. */
#define CS_INLINE static inline __attribute__((always_inline))

typedef union cs_key {
    double real;
    int64_t integer;
} cs_key;

typedef enum cs_kind { CS_REAL_SUM, CS_INTEGER_SUM, CS_REAL_PRODUCT } cs_kind;

typedef struct cs_arithmetic {
    cs_kind kind;
    bool largest;
} cs_arithmetic;

static inline cs_key cs_to_key(cs_arithmetic arithmetic, cs_key key) {
    if (arithmetic.kind == CS_INTEGER_SUM) {
        return (cs_key){.integer = arithmetic.largest ? ~key.integer : key.integer};
    }
    return (cs_key){.real = arithmetic.largest ? 0.0 - key.real : key.real + 0.0};
}

/* Negating and inverting undo themselves. */
static inline cs_key cs_to_value(cs_arithmetic arithmetic, cs_key key) {
    return cs_to_key(arithmetic, key);
}

static inline cs_key cs_combine(cs_arithmetic arithmetic, cs_key a, cs_key b) {
    if (arithmetic.kind == CS_REAL_SUM) return (cs_key){.real = a.real + b.real};
    if (arithmetic.kind == CS_REAL_PRODUCT) return (cs_key){.real = a.real * fabs(b.real) + 0.0};
    /* ~x + ~y + 1 is ~(x + y). */
    return (cs_key){.integer =
                        (int64_t)((uint64_t)a.integer + (uint64_t)b.integer + arithmetic.largest)};
}

static inline bool cs_less(cs_arithmetic arithmetic, cs_key a, cs_key b) {
    return arithmetic.kind == CS_INTEGER_SUM ? a.integer < b.integer : a.real < b.real;
}

/* Given the plain form, GCC often branches, or moves keys to integer registers and back. */
#if defined(__SSE2__) && !defined(__clang__)
typedef double cs_real_pair __attribute__((vector_size(16)));
static inline double cs_min_real(double a, double b) {
    return __builtin_ia32_minsd((cs_real_pair){a, a}, (cs_real_pair){b, b})[0];
}
static inline double cs_max_real(double a, double b) {
    return __builtin_ia32_maxsd((cs_real_pair){a, a}, (cs_real_pair){b, b})[0];
}
#else
static inline double cs_min_real(double a, double b) { return a < b ? a : b; }
static inline double cs_max_real(double a, double b) { return a > b ? a : b; }
#endif

static inline cs_key cs_lesser(cs_arithmetic arithmetic, cs_key a, cs_key b) {
    if (arithmetic.kind == CS_INTEGER_SUM)
        return (cs_key){.integer = a.integer < b.integer ? a.integer : b.integer};
    return (cs_key){.real = cs_min_real(a.real, b.real)};
}

static inline cs_key cs_greater(cs_arithmetic arithmetic, cs_key a, cs_key b) {
    if (arithmetic.kind == CS_INTEGER_SUM)
        return (cs_key){.integer = a.integer > b.integer ? a.integer : b.integer};
    return (cs_key){.real = cs_max_real(a.real, b.real)};
}

static inline bool cs_equal(cs_key a, cs_key b) { return a.integer == b.integer; }

static inline cs_key cs_best_key(cs_arithmetic arithmetic) {
    return arithmetic.kind == CS_INTEGER_SUM ? (cs_key){.integer = INT64_MIN}
                                             : (cs_key){.real = -HUGE_VAL};
}

static inline cs_key cs_worst_key(cs_arithmetic arithmetic) {
    return arithmetic.kind == CS_INTEGER_SUM ? (cs_key){.integer = INT64_MAX}
                                             : (cs_key){.real = INFINITY};
}

/* Numbers the keys in order, with no gaps: neighbouring doubles differ by 1. */
static inline int64_t cs_ordinal(cs_arithmetic arithmetic, cs_key key) {
    return arithmetic.kind == CS_INTEGER_SUM || key.integer >= 0 ? key.integer
                                                                 : INT64_MIN - key.integer;
}

static inline cs_key cs_from_ordinal(cs_arithmetic arithmetic, int64_t ordinal) {
    return (cs_key){.integer = cs_ordinal(arithmetic, (cs_key){.integer = ordinal})};
}

static inline int64_t cs_midpoint(int64_t low, int64_t high) {
    return low + (int64_t)(((uint64_t)high - (uint64_t)low) / 2);
}

/* The key just under one that is not the best. */
static inline cs_key cs_key_before(cs_arithmetic arithmetic, cs_key key) {
    return cs_from_ordinal(arithmetic, cs_ordinal(arithmetic, key) - 1);
}

/* The key just over one that is not the worst. */
static inline cs_key cs_key_after(cs_arithmetic arithmetic, cs_key key) {
    return cs_from_ordinal(arithmetic, cs_ordinal(arithmetic, key) + 1);
}

/* Counts of tuples stop here, one past CARTSUM_MAX_RANK. */
#define CS_TOO_MANY (UINT64_C(1) << 63)

static inline uint64_t cs_count_add(uint64_t a, uint64_t b) {
    return a >= CS_TOO_MANY || b >= CS_TOO_MANY - a ? CS_TOO_MANY : a + b;
}

static inline uint64_t cs_count_multiply(uint64_t a, uint64_t b) {
    uint64_t product = 0;
    return __builtin_mul_overflow(a, b, &product) || product > CS_TOO_MANY ? CS_TOO_MANY : product;
}

static inline uint64_t cs_min(uint64_t a, uint64_t b) { return a < b ? a : b; }
static inline uint64_t cs_max(uint64_t a, uint64_t b) { return a > b ? a : b; }

#endif
