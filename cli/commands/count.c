/* cartsum count: how many sums are at or better than a limit. */
#include "select/counts.h"

static const char *limit;
static bool wants_bounds;
static double bits = 0.1;

static void parse_bits(const flag *self, const char *argument) {
    parse_real(self, argument);
    if (!(bits > 0)) fail_flag(self, argument, "a number over 0, such as 0.1");
    wants_bounds = true;
}

static const flag flags[] = {
    {"limit", 0, "T", parse_limit, &limit, "count the sums at or better than T"},
    {"bounds", 0, NULL, parse_switch, &wants_bounds,
     "print a low and a high bound, which works on any numbers and at any rank"},
    {"bits", 0, "B", parse_bits, &bits, "keep high / low at most 2^B; the default is 0.1"},
    {0},
};

static void print_count(const problem *p, cs_sum_limit last) {
    cartsum_solver *solver = open_solver(p);
    big_number count = new_count(p);
    cartsum_error error;
    if (!last.admits_none)
        check_exact_call(p, cartsum_big_count(solver, &last.value, count.words, &error), &error,
                         true);
    cartsum_close(solver);
    write_digits_answer("count", digits_of(count), &writing);
}

static void print_bounds(const problem *p, cs_sum_limit last) {
    big_number low = new_count(p);
    big_number high = new_count(p);
    int tied = 0;
    cartsum_error error;
    check_call(p,
               cartsum_count_bounds(&p->input, &last.value, bits, &p->options, low.words,
                                    high.words, &tied, &error),
               &error);
    text bounds[] = {digits_of(low), digits_of(high)};
    if (last.admits_none) bounds[0] = bounds[1] = text_of("0");
    if (tied && !last.admits_none) {
        bool may_round = p->options.operation == CARTSUM_SUM && shown_type(p).type == CARTSUM_F64;
        notice(
            "many sums tie at or very near the limit, so the bounds are more than %g bits apart%s",
            bits, may_round ? "; if the values are decimals, give --decimals" : "");
    }
    number_type type = type_for_digits(bounds[1], &writing);
    output_column columns[] = {{.name = text_of("low"), .type = type},
                               {.name = text_of("high"), .type = type}};
    writer *w = open_writer(columns, 2, 1, &writing);
    write_digits(w, bounds[0]);
    write_digits(w, bounds[1]);
    close_writer(w);
}

static void run(char **paths, size_t path_count) {
    if (!limit) fail_usage("give the limit with --limit");
    problem p = read_counted_problem(paths, path_count);
    cs_sum_limit last = read_limit(&p, limit);
    check_product(&p, last.value);
    (wants_bounds ? print_bounds : print_count)(&p, last);
}

const command count_command = {
    .name = "count",
    .summary = "count the sums at or better than a limit",
    .usage = "cartsum count FILE... --limit T [--bounds]\n",
    .description =
        "Prints how many sums are at most T, or with --largest at least T, without\n"
        "listing them. That is also the last rank that a sum of T has. On whole numbers\n"
        "and exact decimals the count may have any size.\n"
        "Files are read as for 'cartsum top'.\n",
    .examples = "cartsum count quotes.csv --limit 2500\n"
                "cartsum count scores.npy --limit 1.6 --decimals 1 --largest\n"
                "cartsum count odds.csv --limit 1e-6 --product --largest\n"
                "cartsum count scores.npy --limit -41.7 --largest --bounds\n",
    .flags = {flags, ranking_flags, rounding_flags, layout_flags, number_flags, file_flags},
    .run = run,
};
