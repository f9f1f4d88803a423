/* What kth, count and distribution share: exact sums beside infinities, numbers of any size, and
 * advice when the library refuses. */
#ifndef CLI_SELECT_COUNTS_H
#define CLI_SELECT_COUNTS_H

#include <cartsum/counts.h>

#include "select/problem.h"

/* Gathers and reads a problem. If --decimals meets an infinity, the input is doubles that are
 * whole units, while the arrays' type still says decimals. */
problem read_counted_problem(char **paths, size_t path_count);

/* The type in which sums are shown, and turning the library's into it. */
number_type shown_type(const problem *p);
void show_sums(const problem *p, number *sums, size_t count);

/* As check_call. A refusal for the problem's size or its doubles names the flags that would do. */
void check_exact_call(const problem *p, cartsum_status status, const cartsum_error *error,
                      bool has_bounds);

/* A number of any size, as the library takes it. */
typedef struct big_number {
    uint64_t *words;
    size_t length;
} big_number;

/* Room for any count of the problem's tuples. */
big_number new_count(const problem *p);

text digits_of(big_number value);

/* Checks that the argument is a whole number of 1 or more, and keeps it as a string. */
flag_parser parse_rank;

/* Such a string's value. It fails if the problem has no such rank. */
big_number read_rank(const problem *p, const char *rank);

#endif
