/* cartsum count: how many sums are at or better than a limit. */
#include "select/problem.h"

static const char *limit;

static const flag flags[] = {
    {"limit", 0, "T", parse_limit, &limit, "count the sums at or better than T"},
    {0},
};

static void run(char **paths, size_t path_count) {
    if (!limit) fail_usage("give the limit with --limit");
    problem p = read_problem(paths, path_count);
    sum_limit last = read_limit(&p, limit);
    cartsum_solver *solver = open_solver(&p);
    number count = {.integer = (int64_t)count_admitted(&p, solver, last)};
    cartsum_close(solver);
    write_answer("count", count, INTEGER_TYPE, &writing);
}

const command count_command = {
    .name = "count",
    .summary = "count the sums at or better than a limit",
    .usage = "cartsum count FILE... --limit T\n",
    .description = "Prints how many sums are at most T, or with --largest at least T, without\n"
                   "listing them. That is also the last rank that a sum of T has.\n"
                   "Files are read as for 'cartsum top'.\n",
    .examples = "cartsum count quotes.csv --limit 2500\n"
                "cartsum count scores.npy --limit 1.6 --decimals 1 --largest\n"
                "cartsum count odds.csv --limit 1e-6 --product --largest\n",
    .flags = {flags, ranking_flags, rounding_flags, layout_flags, number_flags, file_flags},
    .run = run,
};
