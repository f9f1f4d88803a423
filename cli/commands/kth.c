/* cartsum kth: the sum of one rank. */
#include "select/counts.h"

static const char *rank;

static const flag flags[] = {
    {"k", 'k', "K", parse_rank, &rank, "the rank, from 1, as in 1000000, 1e30 or 1_000_000"},
    {0},
};

static void run(char **paths, size_t path_count) {
    if (!rank) fail_usage("give a rank of 1 or more with -k");
    problem p = read_counted_problem(paths, path_count);
    big_number wanted = read_rank(&p, rank);
    cartsum_solver *solver = open_solver(&p);
    number sum;
    cartsum_error error;
    check_exact_call(&p, cartsum_big_kth(solver, wanted.words, wanted.length, &sum, &error), &error,
                     false);
    cartsum_close(solver);
    check_product(&p, sum);
    show_sums(&p, &sum, 1);
    write_answer("sum", sum, shown_type(&p), &writing);
}

const command kth_command = {
    .name = "kth",
    .summary = "print the sum of one rank",
    .usage = "cartsum kth FILE... -k K\n",
    .description =
        "Prints the K-th smallest sum, without listing those before it. On whole numbers\n"
        "and exact decimals K may have any size. Files are read as for 'cartsum top'.\n",
    .examples = "cartsum kth quotes.csv -k 100\n"
                "cartsum kth scores.npy -k 1e12 --largest\n",
    .flags = {flags, ranking_flags, rounding_flags, layout_flags, number_flags, file_flags},
    .run = run,
};
