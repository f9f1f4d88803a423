/* What a C program pays for a call: the loop that run.py times Python against.
 *
 * It is handed the installed package's own cartsum_top, so both sides run the same machine code in
 * one process, and the difference is the binding alone. */
#include <cartsum/cartsum.h>
#include <stdlib.h>

#ifdef __GLIBC__
#include <malloc.h>
#endif

typedef __typeof__(cartsum_top) top_function;

/* Keeps freed memory in the process, so that neither side's time is page faults. */
void keep_allocator_warm(void) {
#ifdef __GLIBC__
    mallopt(M_MMAP_MAX, 0);
    mallopt(M_TRIM_THRESHOLD, -1);
#endif
}

/* The k smallest sums of the grid's rows, sorted, on one thread, `calls` times over. */
cartsum_status repeat_top(top_function *top, const double *grid, size_t rows, size_t columns,
                          size_t k, double *values, size_t calls) {
    cartsum_array *arrays = malloc(rows * sizeof *arrays);
    if (!arrays) return CARTSUM_NO_MEMORY;
    for (size_t i = 0; i < rows; i++) arrays[i] = (cartsum_array){grid + i * columns, columns};
    cartsum_input input = {CARTSUM_F64, arrays, rows};
    cartsum_options options = CARTSUM_OPTIONS_INIT;
    options.threads = 1;
    cartsum_status status = CARTSUM_OK;
    for (size_t call = 0; call < calls && status == CARTSUM_OK; call++) {
        status = top(&input, 0, k, &options, values, NULL, NULL, NULL);
    }
    free(arrays);
    return status;
}
