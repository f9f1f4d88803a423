/* cartsum kth: the sum of one rank. */
#include <inttypes.h>

#include "select/problem.h"

static uint64_t rank;

static const flag flags[] = {
    {"k", 'k', "K", parse_count, &rank, "the rank, from 1, as in 1000000, 1e6 or 1_000_000"},
    {0},
};

static void run(char **paths, size_t path_count) {
    if (rank == 0) fail_usage("give a rank of 1 or more with -k");
    problem p = read_problem(paths, path_count);
    uint64_t tuples = cartsum_tuple_count(&p.input);
    if (rank > tuples) fail("there is no rank %" PRIu64 ": the last is %" PRIu64, rank, tuples);
    cartsum_solver *solver = open_solver(&p);
    number sum;
    cartsum_error error;
    check_call(&p, cartsum_kth(solver, rank, &sum, &error), &error);
    cartsum_close(solver);
    write_answer("sum", sum, p.arrays.values.type, &writing);
}

const command kth_command = {
    .name = "kth",
    .summary = "print the sum of one rank",
    .usage = "cartsum kth FILE... -k K\n",
    .description = "Prints the K-th smallest sum, without listing those before it.\n"
                   "Files are read as for 'cartsum top'.\n",
    .examples = "cartsum kth quotes.csv -k 100\n"
                "cartsum kth scores.npy -k 1e12 --largest\n",
    .flags = {flags, ranking_flags, rounding_flags, layout_flags, number_flags, file_flags},
    .run = run,
};
