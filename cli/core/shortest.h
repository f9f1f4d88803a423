/* The shortest decimal that reads back as a given double, for doubles of everyday sizes. */
#ifndef CLI_CORE_SHORTEST_H
#define CLI_CORE_SHORTEST_H

#include <stdbool.h>
#include <stdint.h>

/* It stands for digits / 10^scale, with a scale of 0 to 20. */
typedef struct decimal {
    int64_t digits;
    int scale;
} decimal;

/* Of the shortest, it finds the nearest, as print_real does. False for a power of two, and unless
 * the magnitude is at least 10^-4 and below 2^52. */
bool find_shortest(double value, decimal *shortest);

#endif
