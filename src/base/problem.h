/* A checked problem, as every method sees it: m arrays of keys to select the smallest sums of. */
#ifndef CS_BASE_PROBLEM_H
#define CS_BASE_PROBLEM_H

#include <cartsum/cartsum.h>

#include "base/key.h"

typedef struct cs_problem {
    cs_arithmetic arithmetic;
    const cartsum_array *arrays; /* values, not keys; none is empty */
    size_t array_count;
    uint64_t value_count; /* of all the arrays */
    uint64_t tuple_count; /* at most CS_TOO_MANY */
    int exponent;         /* products were scaled by 2^-exponent to keep them from underflowing */
} cs_problem;

/* The tree that defines a sum: arrays `begin` to `end` - 1 are split before this one. Everything
 * that adds up a tuple must follow it, or doubles would round differently. */
static inline size_t cs_middle(size_t begin, size_t end) { return begin + (end - begin) / 2; }

enum { CS_MAX_DEPTH = 20 }; /* of a tree of CARTSUM_MAX_ARRAYS */

static inline cs_key cs_problem_key(const cs_problem *problem, size_t array, size_t position) {
    return cs_to_key(problem->arithmetic,
                     ((const cs_key *)problem->arrays[array].values)[position]);
}

/* What the caller is shown for a key of the whole problem. */
static inline cs_key cs_problem_value(const cs_problem *problem, cs_key key) {
    cs_key value = cs_to_value(problem->arithmetic, key);
    if (problem->exponent != 0) value.real = ldexp(value.real, problem->exponent);
    return value;
}

/* Results to write: ranks skip + 1 to skip + count, all of which exist; count is at least 1. */
typedef struct cs_page {
    uint64_t skip;
    size_t count;
    bool sorted;
    cs_key *values;
    uint32_t *indices;  /* NULL, or `count` rows of array_count positions */
    bool may_end_early; /* a stream takes what one band gives, and `count` is lowered to that */
} cs_page;

/* Undoes the scaling of products in a page of values. */
static inline void cs_unscale_page(const cs_problem *problem, const cs_page *page) {
    for (size_t i = 0; problem->exponent != 0 && i < page->count; i++)
        page->values[i].real = ldexp(page->values[i].real, problem->exponent);
}

#endif
