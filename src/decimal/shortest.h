/* The shortest decimal that reads back as a given double or float. */
#ifndef CS_DECIMAL_SHORTEST_H
#define CS_DECIMAL_SHORTEST_H

#include <stdint.h>

/* It stands for digits * 10^exponent, and its last digit is not 0. */
typedef struct cs_shortest {
    uint64_t digits;
    int exponent;
} cs_shortest;

/* Of the shortest, these find the nearest. The value is finite and not 0, and its sign is ignored.
 */
cs_shortest cs_shortest_double(double value);
cs_shortest cs_shortest_float(float value);

#endif
