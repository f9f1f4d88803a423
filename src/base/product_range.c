#include "base/product_range.h"

#include <float.h>

const char *cs_product_warning(const cartsum_array *arrays, size_t array_count,
                               const cs_key *products, size_t count) {
    bool is_tiny = false;
    bool is_infinite = false;
    for (size_t i = 0; i < count; i++) {
        is_tiny |= products[i].real >= 0 && products[i].real < DBL_MIN;
        is_infinite |= products[i].real > DBL_MAX;
    }
    double low = 0;
    double high = 0;
    for (size_t array = 0; (is_tiny || is_infinite) && array < array_count; array++) {
        double least = 1;
        double greatest = 1;
        for (size_t i = 0; i < arrays[array].length; i++) {
            double value = ((const double *)arrays[array].values)[i];
            if (value > 0) least = cs_min_real(least, value);
            if (value < INFINITY) greatest = cs_max_real(greatest, value);
        }
        low += log2(least);
        high += log2(greatest);
    }
    if (is_tiny && low < DBL_MIN_EXP)
        return "products underflow to 0, so their values, counts and order may be wrong";
    return is_infinite && high >= DBL_MAX_EXP - 1
               ? "products overflow to inf, so their values, counts and order may be wrong"
               : NULL;
}
