/* The four smallest sums of two arrays, with the elements that make them.
 *
 *     cc cheapest.c $(pkg-config --cflags --libs cartsum)
 *     cmake -S . -B build && cmake --build build
 */
#include <cartsum/cartsum.h>
#include <stdio.h>

enum { M = 2, K = 4 };

int main(void) {
    const double x[] = {1, 3, 11};
    const double y[] = {2, 4, 6};
    const cartsum_array arrays[M] = {{x, 3}, {y, 3}};
    const cartsum_input input = {CARTSUM_F64, arrays, M};
    double sums[K];
    uint32_t tuples[K * M];
    size_t count;
    cartsum_error error;

    if (cartsum_top(&input, 0, K, NULL, sums, tuples, &count, &error) != CARTSUM_OK) {
        fprintf(stderr, "%s\n", error.message);
        return 1;
    }
    for (size_t i = 0; i < count; i++)
        printf("%g = %g + %g\n", sums[i], x[tuples[i * M]], y[tuples[i * M + 1]]);
    return 0;
}
