/* A problem is the arrays that top, kth or count has read, with the library's options for them.
 * This also reads --limit, which can be done only once the arrays' type is known. */
#ifndef CLI_SELECT_PROBLEM_H
#define CLI_SELECT_PROBLEM_H

#include "flags/command.h"
#include "read/arrays.h"

/* --largest and --product. */
extern const flag ranking_flags[];

/* Checks that the argument is a number, and keeps it as a string until the scale is known. */
flag_parser parse_limit;

typedef struct problem {
    array_set arrays;
    cartsum_input input;
    cartsum_options options;
} problem;

/* The first step gathers the files' cells. The second reads them, with `terms` as in
 * read_array_values. */
problem gather_problem(char **paths, size_t path_count);
void read_problem_values(problem *p, const series *terms);

/* Fails with the file's own names and lines, unless the status is CARTSUM_OK. */
void check_call(const problem *p, cartsum_status status, const cartsum_error *error);

cartsum_solver *open_solver(const problem *p);

/* The limit as a plain numeral, and in the type of the library's sums. */
const char *spell_limit(const char *flag_name, const char *limit);
cs_sum_limit read_limit(const problem *p, const char *limit);

/* Gives a notice if this product may have underflowed or overflowed. */
void check_product(const problem *p, number product);

#endif
