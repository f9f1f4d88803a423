/* Mid-sized problems against the oracle, through pages, streams, counts and k-th values. Arrays are
 * up to 50,000 long, each with its own kind of number, and k goes up to 200,000. An argument
 * multiplies the number of seeds. */
#include <math.h>
#include <stdlib.h>

#include "support/check.h"
#include "support/compare.h"

enum { MOST_LENGTH = 50000, MOST_K = 200000 };

static void check_problem(uint64_t seed) {
    uint64_t state = seed;
    size_t k = seed % 4 == 1 ? MOST_K : (size_t)(MOST_K * pow(0.01, random_unit(&state)));
    test_case problem = mixed_case(seed, MOST_LENGTH, k);
    ranking truth = rank_first(&problem, k);
    size_t skip = random_below(&state, truth.count);
    check_top(&problem, &truth, 0, truth.count);
    check_top(&problem, &truth, skip, 1 + random_below(&state, truth.count - skip));
    check_solver(&problem, &truth, seed, 24);
    free_ranking(&truth);
    free_case(&problem);
}

int main(int argc, char **argv) {
    uint64_t rounds = argc > 1 ? strtoull(argv[1], NULL, 10) : 1;
    for (uint64_t seed = 0; seed < 28 * rounds; seed++) check_problem(seed);
    return 0;
}
