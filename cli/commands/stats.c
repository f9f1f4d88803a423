/* cartsum stats: rank statistics of the samples in some files, one row for each result. */
#include <cartsum/stats.h>

#include "core/memory.h"
#include "flags/command.h"
#include "stats/samples.h"

typedef enum statistic { CENTER, SHIFT, SHAMOS, QN } statistic;

static const char *const statistic_names[] = {"center", "shift", "shamos", "qn"};

static sample_request requested;
static double confidence;
static bool drop_zeros, small_sample;

static void parse_column(const flag *self, const char *argument) {
    sample_request *target = self->target;
    target->columns = resize(target->columns, target->column_count + 1, sizeof *target->columns);
    target->columns[target->column_count++] = argument;
}

static void parse_confidence(const flag *self, const char *argument) {
    parse_real(self, argument);
    if (!(confidence > 0 && confidence < 1)) {
        fail_flag(self, argument, "a level between 0 and 1, such as 0.95 or 95%");
    }
}

static const flag flags[] = {
    {"column", 'c', "COLUMN", parse_column, &requested,
     "a column to take as a sample, by heading or by number from 1; " REPEATABLE},
    {"confidence", 0, "LEVEL", parse_confidence, &confidence,
     "add a confidence interval to center or shift, such as 0.95"},
    {"paired", 0, NULL, parse_switch, &requested.paired,
     "the center of the first sample minus the second, paired by --label or else row by row"},
    {"drop-zeros", 0, NULL, parse_switch, &drop_zeros,
     "leave zero values or differences out of center, as R's wilcox.test does"},
    {"small-sample", 0, NULL, parse_switch, &small_sample,
     "correct qn for the size of the sample, as R's robustbase does"},
    {0},
};

static statistic choose_statistic(const char *word) {
    for (statistic each = CENTER; each <= QN; each++) {
        if (strcmp(word, statistic_names[each]) != 0) continue;
        if (requested.paired && each != CENTER) fail_usage("--paired goes with center only");
        if (drop_zeros && each != CENTER) fail_usage("--drop-zeros goes with center only");
        if (small_sample && each != QN) fail_usage("--small-sample goes with qn only");
        if (confidence > 0 && each > SHIFT) fail_usage("%s has no --confidence", word);
        return each;
    }
    fail_usage("name a statistic first: center, shift, shamos or qn");
}

/* ---- Computing ---- */

typedef struct sample_estimate {
    text name;
    size_t lengths[2];
    cartsum_estimate found;
} sample_estimate;

static cartsum_status call_library(statistic which, const number_arrays *values,
                                   sample_estimate *result, cartsum_error *error) {
    cartsum_estimate *found = &result->found;
    cartsum_input input = input_of(values);
    cartsum_options options = library_options();
    if (drop_zeros)
        return cartsum_nonzero_center(&input, confidence, &options, found, result->lengths, error);
    if (small_sample) return cartsum_small_sample_qn(&input, &options, &found->estimate, error);
    if (which == CENTER) return cartsum_center(&input, confidence, &options, found, error);
    if (which == SHIFT) return cartsum_shift(&input, confidence, &options, found, error);
    if (which == SHAMOS) return cartsum_shamos(&input, &options, &found->estimate, error);
    return cartsum_qn(&input, &options, &found->estimate, error);
}

static _Noreturn void fail_in_samples(const series *cells, text name, const cartsum_error *error) {
    if (error->position != CARTSUM_NOWHERE) {
        const series *s = &cells[error->array];
        fail_at(s->table, series_row(s, error->position), series_column(s, error->position), "%s%s",
                error->message,
                error->status == CARTSUM_OVERFLOW ? " (--type f64 reads doubles)" : "");
    }
    if (error->status != CARTSUM_BAD_INPUT) fail_library(error);
    const char *file = table_name(cells->table);
    if (same_text(name, text_of(file))) fail("%s: %s", file, error->message);
    fail("%s, %s: %s", file, quoted(name), error->message);
}

/* Decimals go in as integers, so a result is exact until it is divided by their scale. */
static sample_estimate estimate_samples(statistic which, const array_set *samples, size_t first,
                                        size_t count) {
    const series *cells = samples->cells + first;
    sample_estimate r = {array_name(samples, first),
                         {cells[0].length, cells[count - 1].length},
                         CARTSUM_ESTIMATE_INIT};
    if (count == 2)
        r.name =
            text_of(formatted("%s - %s", string_of(r.name), string_of(array_name(samples, 1))));
    number_arrays values = read_numbers(cells, count, &reading);
    cartsum_error error;
    cartsum_status status = call_library(which, &values, &r, &error);
    if (status == CARTSUM_OVERFLOW && values.type.scale > 0) {
        convert_to_reals(&values);
        status = call_library(which, &values, &r, &error);
    }
    if (status != CARTSUM_OK) fail_in_samples(cells, r.name, &error);
    double scale = (double)cs_powers_of_ten[values.type.scale];
    r.found.estimate /= scale;
    r.found.low /= scale;
    r.found.high /= scale;
    return r;
}

/* ---- Printing ---- */

static output_column number_column(const char *name, number_type type) {
    return (output_column){.name = text_of(name), .type = type};
}

static writer *open_results(statistic which, const sample_estimate *results, size_t count) {
    output_column columns[7] = {{.name = text_of("sample"), .kind = COLUMN_TEXT}};
    for (size_t i = 0; i < count; i++) {
        columns[0].longest = max_size(columns[0].longest, results[i].name.length);
    }
    size_t width = 1;
    columns[width++] = number_column(which == SHIFT ? "n_x" : "n", INTEGER_TYPE);
    if (which == SHIFT) columns[width++] = number_column("n_y", INTEGER_TYPE);
    columns[width++] = number_column("estimate", REAL_TYPE);
    if (confidence > 0) {
        columns[width++] = number_column("low", REAL_TYPE);
        columns[width++] = number_column("high", REAL_TYPE);
        columns[width] = number_column("confidence", REAL_TYPE);
        columns[width++].digits = 6;
    }
    return open_writer(columns, width, count, &writing);
}

static void write_result(writer *w, statistic which, const sample_estimate *r) {
    write_text(w, r->name);
    write_integer(w, (int64_t)r->lengths[0]);
    if (which == SHIFT) write_integer(w, (int64_t)r->lengths[1]);
    write_real(w, r->found.estimate);
    if (confidence > 0) {
        write_real(w, r->found.low);
        write_real(w, r->found.high);
        write_real(w, r->found.confidence);
    }
}

static void run(char **operands, size_t operand_count) {
    statistic which = choose_statistic(operand_count > 0 ? operands[0] : "");
    if (which == SHIFT) requested.needs_two = "shift";
    if (requested.paired) requested.needs_two = "--paired";
    array_set samples = find_samples(operands + 1, operand_count - 1, requested, &reading);
    size_t each = requested.needs_two ? 2 : 1;
    size_t count = samples.count / each;
    sample_estimate *results = allocate(count, sizeof *results);
    for (size_t i = 0; i < count; i++)
        results[i] = estimate_samples(which, &samples, i * each, each);
    writer *w = open_results(which, results, count);
    for (size_t i = 0; i < count; i++) write_result(w, which, &results[i]);
    close_writer(w);
}

const command stats_command = {
    .name = "stats",
    .summary = "exact Hodges-Lehmann, Shamos and Qn estimates",
    .usage = "cartsum stats center|shift|shamos|qn FILE... [--column COLUMN]...\n",
    .description =
        "Prints a robust statistic of all pairs of values, without listing the pairs.\n"
        "center is the median of (x[i] + x[j]) / 2, and shift the median of x[i] - y[j].\n"
        "shamos is the median of |x[i] - x[j]|, and qn about their first quartile, scaled\n"
        "to estimate a standard deviation. Each column of numbers is a sample, unless\n"
        "--column picks some, or --group and --value split one column into several.\n",
    .examples = "cartsum stats center trial.csv --column after --confidence 0.95\n"
                "cartsum stats center trial.csv --paired -c after -c before --drop-missing\n"
                "cartsum stats shift new.txt old.txt --confidence 0.99\n"
                "cartsum stats qn timings.csv --group build --value seconds\n",
    .flags = {flags, layout_flags, number_flags, file_flags},
    .run = run,
};
