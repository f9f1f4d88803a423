/* Turning a caller's input into a checked problem. */
#ifndef CS_BASE_VALIDATE_H
#define CS_BASE_VALIDATE_H

#include "base/context.h"
#include "base/problem.h"

/* The product of the lengths, or UINT64_MAX when it is that or more; 0 for NULL. */
uint64_t cs_tuple_count(const cartsum_input *input);

/* Checks pointers, type and lengths, and reads no values (but for products, which it may scale). */
bool cs_check_shape(cs_context *context, const cartsum_input *input, cs_problem *problem);

/* Checks for NaN, opposite infinities and overflow in any sum of the tree. */
bool cs_check_values(cs_context *context, const cs_problem *problem);

/* Cuts a request down to the ranks that exist, and checks that it has somewhere to go. */
bool cs_check_page(cs_context *context, const cs_problem *problem, uint64_t skip, size_t k,
                   void *values, uint32_t *indices, cs_page *page);

#endif
