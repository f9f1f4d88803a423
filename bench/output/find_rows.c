/* The library call that run.py holds the command against. */
#include <cartsum/cartsum.h>

enum { ARRAYS = 8 };

/* The k smallest sums of the grid's eight rows, sorted, with their indices, on one thread. */
cartsum_status find_rows(cartsum_type type, const int64_t *grid, size_t length, size_t k,
                         void *sums, uint32_t *indices) {
    cartsum_array arrays[ARRAYS];
    for (size_t i = 0; i < ARRAYS; i++) arrays[i] = (cartsum_array){grid + i * length, length};
    cartsum_input input = {type, arrays, ARRAYS};
    cartsum_options options = CARTSUM_OPTIONS_INIT;
    options.threads = 1;
    return cartsum_top(&input, 0, k, &options, sums, indices, NULL, NULL);
}
