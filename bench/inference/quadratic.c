/* The rival: the plain quadratic loop, which the compiler vectorises for this very CPU. */
#include <math.h>
#include <stddef.h>

void quadratic_maxconv(const double *restrict a, size_t a_length, const double *restrict b,
                       size_t b_length, double *restrict out) {
    for (size_t t = 0; t < a_length + b_length - 1; t++) out[t] = -INFINITY;
    for (size_t i = 0; i < a_length; i++) {
        for (size_t j = 0; j < b_length; j++) {
            double sum = a[i] + b[j];
            out[i + j] = sum > out[i + j] ? sum : out[i + j];
        }
    }
}
