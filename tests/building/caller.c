/* A parent project's program. It exits with 0 if the library's arithmetic is exact. */
#include <cartsum/cartsum.h>
#include <string.h>

/* Bits, since this file may be compiled with fast math. */
static cartsum_status least_sum(uint64_t x_bits, uint64_t y_bits, uint64_t *sum_bits) {
    double x, y, sum = 0;
    memcpy(&x, &x_bits, sizeof x);
    memcpy(&y, &y_bits, sizeof y);
    const cartsum_array arrays[] = {{&x, 1}, {&y, 1}};
    const cartsum_input input = {CARTSUM_F64, arrays, 2};
    cartsum_status status = cartsum_top(&input, 0, 1, NULL, &sum, NULL, NULL, NULL);
    memcpy(sum_bits, &sum, sizeof sum);
    return status;
}

int main(void) {
    const uint64_t sign = UINT64_C(1) << 63, infinity = UINT64_C(0x7ff) << 52;
    uint64_t sum;
    if (least_sum(infinity | UINT64_C(1) << 51, 0, &sum) != CARTSUM_BAD_INPUT) return 1; /* NaN */
    if (least_sum(infinity, infinity | sign, &sum) != CARTSUM_BAD_INPUT) return 2;
    if (least_sum(sign, sign, &sum) != CARTSUM_OK || sum != 0) return 3; /* never -0 */
    if (least_sum(1, 2, &sum) != CARTSUM_OK || sum != 3) return 4;       /* subnormals */
    return 0;
}
