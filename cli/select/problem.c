/* From files and flags to what the library takes. */
#include "select/problem.h"

#include "base/product_range.h"
#include "read/numeral.h"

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
    reading.has_times_flag = flag_exists("times");
    problem p = {.arrays = gather_arrays(paths, path_count, &reading),
                 .options = library_options()};
    p.options.direction = largest ? CARTSUM_LARGEST : CARTSUM_SMALLEST;
    p.options.operation = product ? CARTSUM_PRODUCT : CARTSUM_SUM;
    return p;
}

void read_problem_values(problem *p, const series *terms) {
    read_array_values(&p->arrays, terms, &reading);
    p->input = input_of(&p->arrays.values);
}

void check_call(const problem *p, cartsum_status status, const cartsum_error *error) {
    if (status != CARTSUM_OK) fail_in_arrays(&p->arrays, error);
}

cartsum_solver *open_solver(const problem *p) {
    cartsum_solver *solver = NULL;
    cartsum_error error;
    check_call(p, cartsum_open(&p->input, &p->options, &solver, &error), &error);
    return solver;
}

static numeral scan_limit(const char *flag_name, const char *limit) {
    numeral by_point;
    numeral by_comma;
    bool point = scan_numeral(trimmed(text_of(limit)), DECIMAL_POINT, &by_point);
    bool comma = scan_numeral(trimmed(text_of(limit)), DECIMAL_COMMA, &by_comma);
    if (!point || !comma) return point ? by_point : by_comma;
    if (reading.decimal == DECIMAL_AUTO && strchr(limit, ',')) {
        fail_usage(
            "%s %s could have a decimal comma or a thousands separator; write it with no comma",
            flag_name, limit);
    }
    return reading.decimal == DECIMAL_COMMA ? by_comma : by_point;
}

const char *spell_limit(const char *flag_name, const char *limit) {
    numeral n = scan_limit(flag_name, limit);
    return plain_spelling(&n);
}

cs_sum_limit read_limit(const problem *p, const char *limit) {
    numeral n = scan_limit("--limit", limit);
    number_type type = {p->input.type, p->arrays.values.type.scale};
    cs_sum_limit result = cs_limit_for(numeral_value(&n), type, largest);
    if (!cs_is_limit_in_range(numeral_value(&n), result, type))
        fail_usage("--limit %s is beyond the range of doubles", limit);
    return result;
}

void check_product(const problem *p, number value) {
    const char *doubt = cs_product_warning(p->input.arrays, p->input.array_count, &value, product);
    if (doubt) notice("%s; add their logarithms, without --product", doubt);
}
