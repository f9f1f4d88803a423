/* Turning a caller's input into a checked problem. */
#ifndef CS_BASE_VALIDATE_H
#define CS_BASE_VALIDATE_H

#include "base/context.h"
#include "base/problem.h"

/* The product of the lengths, or UINT64_MAX when it is that or more; 0 for NULL. */
uint64_t cs_tuple_count(const cartsum_input *input);

/* Checks pointers, type and lengths, and reads no values (but for products, which it may scale). */
bool cs_check_shape(cs_context *context, const cartsum_input *input, cs_problem *problem);

/* The same in two parts, for many problems of one shape. The first checks arrays of one length, and
 * leaves problem->arrays NULL. The second is for each problem, once its arrays are set. */
bool cs_check_grid(cs_context *context, cartsum_type type, size_t array_count, size_t length,
                   cs_problem *problem);
bool cs_scale_products(cs_context *context, cs_problem *problem);

/* Checks for NaN, opposite infinities and overflow in any sum of the tree. */
bool cs_check_values(cs_context *context, const cs_problem *problem);

/* The same on a private copy, for a method that reads its input again and trusts what it finds. */
bool cs_copy_and_check_values(cs_context *context, cs_problem *problem);

/* Whether two values have a sum, or a product, that is neither NaN nor an overflow. */
static inline bool cs_can_combine(cs_kind kind, cs_key a, cs_key b) {
    int64_t sum = 0;
    if (kind == CS_INTEGER_SUM) return !__builtin_add_overflow(a.integer, b.integer, &sum);
    return !isnan(kind == CS_REAL_SUM ? a.real + b.real : a.real * b.real);
}

/* For code that has met a bad value: fails, naming its place. If the input now holds none, another
 * thread has changed it. Both return false. */
bool cs_fail_values(cs_context *context, const cs_problem *problem);
bool cs_fail_changed(cs_context *context);

/* Checks that there is a limit, and that it is not NaN. */
bool cs_check_limit(cs_context *context, const cs_problem *problem, const cs_key *limit);

/* Cuts a request down to the ranks that exist, and checks that it has somewhere to go. */
bool cs_check_page(cs_context *context, const cs_problem *problem, uint64_t skip, size_t k,
                   void *values, uint32_t *indices, cs_page *page);

#endif
