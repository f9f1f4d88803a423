/* The arrays that the reader has gathered, as the library's table, and its messages in the words of
 * flags and files. */
#include "core/memory.h"
#include "top/top.h"

static const array_set *arrays;
static size_t *starts; /* each array's first row, and then the number of rows */
static cartsum_table options = CARTSUM_TABLE_INIT, prior = CARTSUM_TABLE_INIT;
static cartsum_column *columns, prior_columns[2];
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
    size_t index = (size_t)(column - columns);
    bool is_in_file = cells->table == arrays->cells->table && index < request.value;
    return cell_place(cells->table, series_row(cells, position), is_in_file ? index : NO_COLUMN);
}

static const char *advice_for(const cartsum_report *report) {
    if (report->cause == CARTSUM_CAUSE_EXACT_TOTAL)
        return formatted(", and for at most that write --total :%s",
                         request.budgets[report->index].high);
    if (report->status == CARTSUM_MEMORY_LIMIT) return " (--max-memory sets the limit)";
    bool too_wide = report->status == CARTSUM_OVERFLOW && report->column == request.value;
    return too_wide && arrays->values.type.type == CARTSUM_I64 ? " (--type f64 reads doubles)" : "";
}

static void notify(void *context, const cartsum_report *report) {
    (void)context;
    notice("%s%s", report->message, advice_for(report));
}

void check_rows(cartsum_status status, const cartsum_report *report) {
    if (status == CARTSUM_OK) return;
    const char *origin = report->position == CARTSUM_NOWHERE ? "" : rule_origin(report->index);
    if (status == CARTSUM_BAD_ARGUMENT) fail_usage("%s%s", origin, report->message);
    fail("%s%s%s", origin, report->message, advice_for(report));
}

/* ---- Columns: those of the first file, by name only, and then the values and the labels ---- */

static text heading_of(size_t column) {
    const series *first = arrays->cells;
    return first->across || column == NO_COLUMN ? text_of("") : table_heading(first->table, column);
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
    return add_column(
        (cartsum_column){.name = heading_of(arrays->origins->labels), .texts = labels});
}

static void add_file_columns(void) {
    size_t count = arrays->cells->across ? 0 : table_columns(arrays->cells->table);
    options.columns = columns = allocate(count + 2, sizeof *columns);
    for (size_t column = 0; column < count; column++)
        add_column((cartsum_column){.name = heading_of(column)});
}

static size_t load_if_named(const char *name, const char *flag_name, column_use use) {
    return name ? load_column(arrays, &options, (named_column){name, flag_name}, use)
                : CARTSUM_NOWHERE;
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

static void make_table(problem *p) {
    arrays = &p->arrays;
    add_groups();
    add_file_columns();
    if (prior_path) read_values_and_prior(p);
    if (!prior_path) read_problem_values(p, NULL);
    request.value = add_column(number_column(heading_of(arrays->cells->fixed), &arrays->values, 0));
    if (reading.type == TYPE_ROUNDED) request.decimals = reading.places;
    if (arrays->values.type.type == CARTSUM_F64) request.decimals = CARTSUM_AS_DOUBLES;
    if (flag_given("pick") || flag_given("size") || request.slots) request.label = add_labels();
    for (size_t i = 0; i < request.budget_count; i++)
        ((cartsum_budget *)request.budgets)[i].column =
            load_if_named(named.weights[i], "--weight", AS_NUMBERS);
    request.times = load_if_named(named.times, "--times", AS_NUMBERS);
    request.fee = load_if_named(named.fee, "--fee", AS_NUMBERS_OR_GAPS);
    request.fee_per = load_if_named(named.fee_per, "--fee-per", AS_TEXT);
    request.front_end = (cartsum_front_end){name_argument, name_group, name_cell, notify, NULL};
}

/* Where a rule needs numbers from a column that has some text, the reader says which cell that is.
 */
cartsum_rows *open_rows(problem *p) {
    make_table(p);
    for (;;) {
        cartsum_rows *rows = NULL;
        cartsum_report report;
        cartsum_status status = cartsum_rows_open(&options, &request, &p->options, &rows, &report);
        if (status == CARTSUM_OK) return rows;
        bool needs_numbers = report.cause == CARTSUM_CAUSE_NOT_NUMBERS &&
                             is_numeric_column(arrays->cells->table, report.column);
        if (!needs_numbers && report.cause != CARTSUM_CAUSE_COLUMN_NEEDED)
            check_rows(status, &report);
        load_if_named(string_of(columns[report.column].name), "--rule",
                      needs_numbers ? AS_NUMBERS_OR_GAPS : AS_FOUND);
    }
}
