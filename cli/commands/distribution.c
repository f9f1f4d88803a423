/* cartsum distribution: every sum with its probability and its two tails. */
#include <math.h>

#include "core/memory.h"
#include "core/progress.h"
#include "select/counts.h"
#include "write/chart.h"

static bool wants_counts;
static const char *plot_path;

static const flag flags[] = {
    {"probability", 0, "COLUMN", parse_string, &reading.probability,
     "the column of each option's probability, in the long layout; without it options are "
     "equally likely"},
    {"counts", 0, NULL, parse_switch, &wants_counts, "add how many combinations have each sum"},
    {"plot", 0, "FILE.svg", parse_svg_path, &plot_path, "also draw the probabilities"},
    {0},
};

typedef struct listed_sums {
    size_t count;
    number *sums;
    double *probabilities, *tails[2];
    uint64_t *tuples; /* NULL, or a big number for each sum */
} listed_sums;

/* ---- Computing ---- */

/* The library refuses these too, but its message would name the cell of the value. */
static void check_probabilities(const series *cells, const double *probabilities) {
    for (size_t i = 0; i < cells->length; i++) {
        if (probabilities[i] >= 0 && probabilities[i] <= 1) continue;
        fail_at(cells->table, series_row(cells, i), series_column(cells, i),
                "the probability %g is not from 0 to 1", probabilities[i]);
    }
}

static void notice_unused_probabilities(const array_set *arrays) {
    for (size_t array = 0; array < arrays->count; array++) {
        const series *cells = &arrays->cells[array];
        const table *t = cells->table;
        if (array > 0 && t == cells[-1].table) continue;
        size_t column =
            find_column(t, "probability|probabilities|prob|chance|likelihood|freq|frequency");
        if (column == NO_COLUMN || (reading.value && column == cells->fixed)) continue;
        notice("%s: the options are taken as equally likely; if %s holds their probabilities add "
               "--probability %s, and otherwise --skip-column %s",
               table_name(t), column_title(t, column), column_argument(t, column),
               column_argument(t, column));
    }
}

static const double *const *read_probabilities(const array_set *arrays) {
    if (!reading.probability) {
        notice_unused_probabilities(arrays);
        return NULL;
    }
    const double **probabilities = allocate(arrays->count, sizeof *probabilities);
    for (size_t array = 0; array < arrays->count; array++) {
        series cells = arrays->cells[array];
        cells.fixed = arrays->origins[array].probabilities;
        if (cells.fixed == NO_COLUMN)
            fail("%s has no column for --probability", table_name(cells.table));
        probabilities[array] = read_reals(&cells, 1, &reading).arrays->values;
        check_probabilities(&cells, probabilities[array]);
    }
    return probabilities;
}

static listed_sums list_sums(const problem *p) {
    cartsum_distribution *distribution = NULL;
    cartsum_error error;
    const double *const *probabilities = read_probabilities(&p->arrays);
    check_exact_call(
        p, cartsum_distribution_open(&p->input, probabilities, &p->options, &distribution, &error),
        &error, false);
    listed_sums list = {.count = cartsum_distribution_size(distribution)};
    list.sums = allocate(list.count, sizeof *list.sums);
    list.probabilities = allocate(list.count, sizeof *list.probabilities);
    if (wants_counts)
        list.tuples = allocate(list.count, cartsum_big_length(&p->input) * sizeof *list.tuples);
    check_call(
        p,
        cartsum_distribution_read(distribution, list.sums, list.probabilities, list.tuples, &error),
        &error);
    for (cartsum_tail tail = CARTSUM_AT_MOST; tail <= CARTSUM_ABOVE; tail++) {
        list.tails[tail] = allocate(list.count, sizeof(double));
        check_call(p,
                   cartsum_distribution_tails(distribution, tail, list.sums, list.count,
                                              list.tails[tail], &error),
                   &error);
    }
    cartsum_distribution_close(distribution);
    show_sums(p, list.sums, list.count);
    return list;
}

/* ---- Printing ---- */

static output_column probability_column(const char *name) {
    return (output_column){text_of(name), COLUMN_NUMBER, REAL_TYPE, .digits = 6};
}

static number_type type_of_counts(const problem *p, const listed_sums *list) {
    size_t length = cartsum_big_length(&p->input);
    big_number bound = new_count(p);
    for (size_t i = 0; i < list->count * length; i++) bound.words[i % length] |= list->tuples[i];
    return type_for_digits(digits_of(bound), &writing);
}

static void print_sums(const problem *p, const listed_sums *list) {
    output_column columns[5] = {{.name = text_of("sum"), .type = shown_type(p)},
                                probability_column("probability"),
                                probability_column("cdf"),
                                probability_column("sf"),
                                {.name = text_of("count")}};
    if (list->tuples) columns[4].type = type_of_counts(p, list);
    size_t length = cartsum_big_length(&p->input);
    char *digits = allocate(length + 1, 20);
    writer *w = open_writer(columns, list->tuples ? 5 : 4, list->count, &writing);
    for (size_t i = 0; i < list->count; i++) {
        if (i % 4096 == 0) report_overall_progress(i, list->count);
        write_number(w, list->sums[i]);
        write_real(w, list->probabilities[i]);
        write_real(w, list->tails[CARTSUM_AT_MOST][i]);
        write_real(w, list->tails[CARTSUM_ABOVE][i]);
        if (list->tuples)
            write_digits(
                w, (text){digits, cartsum_big_digits(list->tuples + i * length, length, digits)});
    }
    close_writer(w);
}

/* ---- Drawing ---- */

/* Of many arrays, nearly all sums are too rare to show, and would squeeze the others together. */
static chart_points visible_points(chart_points all) {
    const double too_low = 1e-5; /* of the tallest stick */
    double tallest = 0;
    for (size_t i = 0; i < all.count; i++)
        tallest = isinf(all.x[i]) ? tallest : fmax(tallest, all.y[i]);
    size_t first = 0;
    size_t end = all.count;
    while (first < end && (isinf(all.x[first]) || all.y[first] < too_low * tallest)) first++;
    while (first < end && (isinf(all.x[end - 1]) || all.y[end - 1] < too_low * tallest)) end--;
    return (chart_points){all.x + first, all.y + first, end - first};
}

static const char *describe_points(chart_points all, chart_points shown) {
    double left_out = 0;
    for (size_t i = 0; i < all.count; i++) {
        if (all.x + i < shown.x || all.x + i >= shown.x + shown.count) left_out += all.y[i];
    }
    const char *sums = formatted("%zu sum%s", all.count, all.count == 1 ? "" : "s");
    return shown.count == all.count
               ? sums
               : formatted("%s; probability %.2g is outside the plot", sums, left_out);
}

static void plot_sums(const problem *p, const listed_sums *list) {
    double *x = allocate(list->count, sizeof *x);
    for (size_t i = 0; i < list->count; i++)
        x[i] = cs_double_of_units(list->sums[i], shown_type(p));
    chart_points all = {x, list->probabilities, list->count};
    chart_points shown = visible_points(all);
    chart_frame frame = {.title = table_name(p->arrays.cells->table),
                         .note = describe_points(all, shown),
                         .x_label = "Sum",
                         .y_label = "Probability",
                         .whole_x = is_whole(shown_type(p))};
    frame_points(&frame, shown);
    output *svg = begin_charts(plot_path, "Distribution of the sum", 1);
    chart *c = begin_chart(svg, 0, &frame);
    draw_sticks(c, shown);
    end_chart(c);
    end_charts(svg);
}

static void run(char **paths, size_t path_count) {
    check_plot_path(plot_path);
    problem p = read_counted_problem(paths, path_count);
    listed_sums list = list_sums(&p);
    if (plot_path) plot_sums(&p, &list);
    print_sums(&p, &list);
}

const command distribution_command = {
    .name = "distribution",
    .summary = "print every sum with its probability and tails",
    .usage = "cartsum distribution FILE... [--probability COLUMN] [--decimals N]\n",
    .description =
        "Draws one option of each array, independently, and prints each sum with its\n"
        "probability, the probability of at most that sum (cdf) and that of a greater one\n"
        "(sf). The values must be whole numbers or exact decimals, or be rounded with\n"
        "--decimals. Files are read as for 'cartsum top'.\n",
    .examples = "cartsum distribution dice.csv --counts --plot dice.svg\n"
                "cartsum distribution motif.csv --probability background --decimals 3\n",
    .flags = {flags, rounding_flags, layout_flags, number_flags, file_flags},
    .run = run,
};
