/* From files and flags to what the library takes. */
#include "select/problem.h"

#include "read/numeral.h"
#include "select/request_checks.h"

static bool largest, product;

const flag ranking_flags[] = {
    {"largest", 0, NULL, parse_switch, &largest, "rank the largest first"},
    {"product", 0, NULL, parse_switch, &product,
     "multiply the values, such as probabilities, instead of adding them"},
    {0},
};

void parse_limit(const flag *self, const char *argument) {
    if (!is_numeral(trimmed(text_of(argument)))) fail_flag(self, argument, "a number");
    parse_string(self, argument);
}

problem gather_problem(char **paths, size_t path_count) {
    choose_number_type(product);
    problem p = {.arrays = gather_arrays(paths, path_count, &reading),
                 .options = library_options()};
    notice_look_alike_groups(&p.arrays);
    p.options.direction = largest ? CARTSUM_LARGEST : CARTSUM_SMALLEST;
    p.options.operation = product ? CARTSUM_PRODUCT : CARTSUM_SUM;
    return p;
}

void read_problem_values(problem *p, const series *terms) {
    read_array_values(&p->arrays, terms, &reading);
    p->input = input_of(&p->arrays.values);
}

problem read_problem(char **paths, size_t path_count) {
    problem p = gather_problem(paths, path_count);
    read_problem_values(&p, NULL);
    return p;
}

void check_call(const problem *p, cartsum_status status, const cartsum_error *error) {
    if (status != CARTSUM_OK) fail_in_arrays(&p->arrays, error);
}

cartsum_solver *open_solver(const problem *p) {
    cartsum_options options = p->options;
    options.method = CARTSUM_AUTO;
    cartsum_solver *solver = NULL;
    cartsum_error error;
    check_call(p, cartsum_open(&p->input, &options, &solver, &error), &error);
    return solver;
}

static numeral scan_limit(const char *limit) {
    numeral by_point;
    numeral by_comma;
    bool point = scan_numeral(trimmed(text_of(limit)), DECIMAL_POINT, &by_point);
    bool comma = scan_numeral(trimmed(text_of(limit)), DECIMAL_COMMA, &by_comma);
    if (!point || !comma) return point ? by_point : by_comma;
    if (reading.decimal == DECIMAL_AUTO && strchr(limit, ',')) {
        fail_usage("--limit %s could have a decimal comma or a thousands separator; write it with "
                   "no comma",
                   limit);
    }
    return reading.decimal == DECIMAL_COMMA ? by_comma : by_point;
}

sum_limit read_limit(const problem *p, const char *limit) {
    numeral n = scan_limit(limit);
    number_type type = p->arrays.values.type;
    sum_limit result = {.admits_none = false};
    if (type.type == CARTSUM_F64) {
        if (!numeral_real(&n, &result.value.real))
            fail_usage("--limit %s is beyond the range of doubles", limit);
    } else if (!numeral_rounded(&n, type.scale, largest ? ROUND_UP : ROUND_DOWN,
                                &result.value.integer)) {
        result.value.integer = n.negative ? INT64_MIN : INT64_MAX;
        result.admits_none = n.negative != largest;
    }
    return result;
}

bool admits(const problem *p, sum_limit limit, number sum) {
    number low = largest ? limit.value : sum;
    number high = largest ? sum : limit.value;
    if (p->input.type == CARTSUM_F64) return low.real <= high.real;
    return !limit.admits_none && low.integer <= high.integer;
}

uint64_t count_admitted(const problem *p, cartsum_solver *solver, sum_limit limit) {
    uint64_t count = 0;
    cartsum_error error;
    if (!limit.admits_none)
        check_call(p, cartsum_count(solver, &limit.value, &count, &error), &error);
    return count;
}
