/* The shortest decimal that reads back as a given double or float. */
#ifndef CLI_CORE_SHORTEST_H
#define CLI_CORE_SHORTEST_H

#include <stdint.h>

/* It stands for digits * 10^exponent, and its last digit is not 0. */
typedef struct decimal {
    uint64_t digits;
    int exponent;
} decimal;

/* Of the shortest, these find the nearest. The value is finite and not 0, and its sign is ignored.
 */
decimal shortest_double(double value);
decimal shortest_float(float value);

#endif
