/* Assertions and seeded random numbers for the C tests. */
#ifndef TESTS_CHECK_H
#define TESTS_CHECK_H

#include <stdint.h>

#include "os/compiler.h"

/* Ends the program, naming the line and the current case, unless the condition holds. */
#define CHECK(condition) ((condition) ? (void)0 : check_failed(__FILE__, __LINE__, #condition))

_Noreturn void check_failed(const char *file, int line, const char *condition);

/* Names the case that a failed CHECK reports, such as its seed. */
void check_case(const char *format, ...) CS_PRINTF(1, 2);

/* The state is any number, such as a seed. */
uint64_t random_bits(uint64_t *state);
uint64_t random_below(uint64_t *state, uint64_t bound);
double random_unit(uint64_t *state); /* on [0, 1) */

#endif
