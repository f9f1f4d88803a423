/* The rival for exact counts: one table of doubles by value, cut off at the limit. */
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

static void add_shifted(const double *restrict from, double *restrict to, size_t count) {
    for (size_t t = 0; t < count; t++) to[t] += from[t];
}

/* The values are 0 or more, row by row. Returns -1 if memory runs out. */
double plain_count(const int64_t *values, size_t arrays, size_t length, size_t limit) {
    double *block = calloc(2 * (limit + 1), sizeof *block);
    if (!block) return -1;
    double *table = block;
    double *next = block + limit + 1;
    table[0] = 1;
    for (size_t i = 0; i < arrays; i++) {
        memset(next, 0, (limit + 1) * sizeof *next);
        for (size_t j = 0; j < length; j++) {
            size_t shift = (size_t)values[i * length + j];
            if (shift <= limit) add_shifted(table, next + shift, limit + 1 - shift);
        }
        double *held = table;
        table = next;
        next = held;
    }
    double count = 0;
    for (size_t t = 0; t <= limit; t++) count += table[t];
    free(block);
    return count;
}
