/* The arrays that the reader has gathered, as the library's table, and its messages in the words of
 * flags and files. */
#include "core/memory.h"
#include "top/top.h"

static const array_set *arrays;
static size_t *starts; /* each array's first row, and then the number of rows */
static cartsum_table options = CARTSUM_TABLE_INIT, prior = CARTSUM_TABLE_INIT;
static cartsum_column columns[3], prior_columns[2];
static series prior_cells[2];

size_t array_of_row(size_t row, size_t *position) {
    size_t array = 0;
    for (size_t end = arrays->count; end - array > 1;) {
        size_t middle = array + (end - array) / 2;
        *(starts[middle] <= row ? &array : &end) = middle;
    }
    *position = row - starts[array];
    return array;
}

/* ---- Words ---- */

static const char *name_argument(void *context, const char *argument) {
    (void)context;
    return formatted("%s%s", argument[1] ? "--" : "-", argument);
}

static const char *name_group(void *context, size_t group) {
    (void)context;
    return name_place(arrays, group, CARTSUM_NOWHERE);
}

static const char *name_cell(void *context, const cartsum_column *column, size_t row) {
    (void)context;
    if (column == &prior_columns[0] || column == &prior_columns[1])
        return cell_place(prior_cells->table, series_row(prior_cells, row), NO_COLUMN);
    size_t position = 0;
    size_t array = array_of_row(row, &position);
    if (column == &columns[request.value]) return name_place(arrays, array, position);
    const series *cells = &arrays->cells[array];
    return cell_place(cells->table, series_row(cells, position), arrays->origins[array].weights);
}

static const char *advice_for(const cartsum_report *report) {
    if (report->cause == CARTSUM_CAUSE_EXACT_TOTAL)
        return formatted(", and for at most that write --total :%s", request.budgets->high);
    if (report->status == CARTSUM_MEMORY_LIMIT) return " (--max-memory sets the limit)";
    bool too_wide = report->status == CARTSUM_OVERFLOW && report->column == request.value;
    return too_wide && arrays->values.type.type == CARTSUM_I64 ? " (--type f64 reads doubles)" : "";
}

static void notify(void *context, const cartsum_report *report) {
    (void)context;
    notice("%s%s", report->message, advice_for(report));
}

void check_rows(cartsum_status status, const cartsum_report *report) {
    if (status == CARTSUM_BAD_ARGUMENT) fail_usage("%s", report->message);
    if (status != CARTSUM_OK) fail("%s%s", report->message, advice_for(report));
}

/* ---- Columns ---- */

/* The reader lays the arrays end to end. */
static cartsum_column number_column(text name, const number_arrays *values, size_t first_array) {
    return (cartsum_column){.name = name,
                            .numbers = values->arrays[first_array].values,
                            .form =
                                values->type.type == CARTSUM_I64 ? CARTSUM_UNITS : CARTSUM_DOUBLES,
                            .places = (unsigned)values->type.scale};
}

static size_t add_column(cartsum_column column) {
    columns[options.column_count] = column;
    return options.column_count++;
}

static size_t add_labels(void) {
    text *labels = allocate(options.row_count, sizeof *labels);
    for (size_t array = 0, row = 0; array < arrays->count; array++) {
        for (size_t i = 0; i < array_length(arrays, array); i++)
            labels[row++] = option_label(arrays, array, i);
    }
    return add_column((cartsum_column){.texts = labels});
}

static size_t add_weights(void) {
    series *cells = allocate(arrays->count, sizeof *cells);
    for (size_t array = 0; array < arrays->count; array++) {
        cells[array] = arrays->cells[array];
        cells[array].fixed = arrays->origins[array].weights;
    }
    read_options exactly = reading;
    exactly.type = TYPE_AUTO;
    number_arrays weights = read_numbers(cells, arrays->count, &exactly);
    return add_column(number_column(table_heading(cells->table, cells->fixed), &weights, 0));
}

static void add_groups(void) {
    cartsum_group *groups = allocate(arrays->count, sizeof *groups);
    starts = allocate(arrays->count + 1, sizeof *starts);
    for (size_t array = 0; array < arrays->count; array++) {
        groups[array] = (cartsum_group){array_name(arrays, array), array_length(arrays, array)};
        starts[array + 1] = starts[array] + groups[array].row_count;
    }
    options.groups = groups;
    options.group_count = arrays->count;
    options.row_count = starts[arrays->count];
    options.columns = columns;
}

/* The terms are read with the values, so that they get the same type. */
static void read_values_and_prior(problem *p) {
    read_prior_file(table_heading(arrays->cells->table, arrays->origins->weights), prior_cells);
    prior_columns[0] =
        (cartsum_column){.numbers = read_prior_totals(prior_cells), .form = CARTSUM_UNITS};
    read_problem_values(p, &prior_cells[1]);
    prior_columns[1] = number_column(text_of(""), &arrays->values, arrays->count);
    prior.row_count = prior_cells->length;
    prior.columns = prior_columns;
    prior.column_count = 2;
    request.prior = &prior;
}

const cartsum_table *make_table(problem *p) {
    arrays = &p->arrays;
    add_groups();
    if (prior_path) read_values_and_prior(p);
    if (!prior_path) read_problem_values(p, NULL);
    request.value = add_column(number_column(text_of(""), &arrays->values, 0));
    if (reading.type == TYPE_ROUNDED) request.decimals = reading.places;
    if (arrays->values.type.type == CARTSUM_F64) request.decimals = CARTSUM_AS_DOUBLES;
    if (flag_given("pick") || flag_given("size")) request.label = add_labels();
    if (request.budget_count) ((cartsum_budget *)request.budgets)->column = add_weights();
    request.front_end = (cartsum_front_end){name_argument, name_group, name_cell, notify, NULL};
    return &options;
}
