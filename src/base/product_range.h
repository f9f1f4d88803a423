/* Products that doubles cannot hold. */
#ifndef CS_BASE_PRODUCT_RANGE_H
#define CS_BASE_PRODUCT_RANGE_H

#include <cartsum/cartsum.h>

#include "base/key.h"

/* NULL, or a warning that some of these products of the arrays left the range of doubles. A product
 * of 0 or infinity is no sign of that where only a factor of 0 or infinity can give one. */
const char *cs_product_warning(const cartsum_array *arrays, size_t array_count,
                               const cs_key *products, size_t count);

#endif
