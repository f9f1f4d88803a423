#include "table/numbers.h"

#include "table/report.h"

static cs_numbers numbers_of(const cartsum_column *column, size_t first, size_t length,
                             const uint32_t *rows) {
    return (cs_numbers){column->numbers, column->form, (int)column->places, length, first, rows};
}

static bool is_missing(const cartsum_column *column, size_t row) {
    if (column->form == CARTSUM_DOUBLES) return isnan(((const double *)column->numbers)[row]);
    if (column->form == CARTSUM_FLOATS) return isnan(((const float *)column->numbers)[row]);
    return column->form == CARTSUM_NUMERALS && !((const text *)column->numbers)[row].bytes;
}

static bool check_present(cartsum_rows *rows, const char *argument, const cartsum_column *column,
                          size_t count) {
    for (size_t row = 0; row < count && column->form != CARTSUM_UNITS; row++) {
        if (is_missing(column, row)) return cs_reject_missing(rows, argument, column, row);
    }
    return true;
}

static bool read_numeral(cartsum_rows *rows, const char *argument, const char *numeral,
                         cs_decimal *number) {
    return cs_read_decimal(text_of(numeral), number) ||
           cs_reject_request(rows, argument, "needs a number, not %s",
                             cs_quoted(&rows->context, text_of(numeral)));
}

/* ---- Values ---- */

/* Whether the solvers can read the numbers where they lie. More places would change no sum. */
static bool is_ready(const cs_numbers *numbers, const cs_numbers *first, int decimals) {
    if (numbers->rows || numbers->form != first->form) return false;
    if (decimals == CARTSUM_AS_DOUBLES) return numbers->form == CARTSUM_DOUBLES;
    return numbers->form == CARTSUM_UNITS && numbers->scale == first->scale &&
           (decimals == CARTSUM_EXACT || decimals >= numbers->scale);
}

/* Units that only need gathering keep their scale, and any overflow is the solver's to report. */
static void gather_units(const cartsum_rows *rows, const cartsum_column *column, int64_t *units) {
    for (size_t option = 0; option < rows->table.row_count; option++)
        units[option] = ((const int64_t *)column->numbers)[cs_row_of(rows, option)];
}

static bool convert_values(cartsum_rows *rows, cs_numbers *sources, int decimals) {
    cs_unit_builder *values = &rows->values;
    const cartsum_column *column = &rows->table.columns[rows->request.value];
    size_t count = values->count;
    if (is_ready(sources, sources, decimals) && is_ready(&sources[count - 1], sources, decimals)) {
        for (size_t i = 0; i < count; i++)
            values->arrays[i] = (cartsum_array){
                (const cs_key *)sources[i].values + sources[i].first, sources[i].length};
        bool real = sources->form == CARTSUM_DOUBLES;
        values->type =
            (cs_number_type){real ? CARTSUM_F64 : CARTSUM_I64, real ? 0 : sources->scale};
        return true;
    }
    cs_key *room =
        cs_alloc(&rows->context, rows->table.row_count + rows->prior.row_count, sizeof *room);
    return room && check_present(rows, "value", column, rows->table.row_count) &&
           cs_read_numbers(&rows->context, sources, decimals, room, values);
}

static bool read_limit(cartsum_rows *rows) {
    cs_decimal limit;
    rows->has_limit = rows->request.limit != NULL;
    if (!rows->has_limit) return true;
    if (!read_numeral(rows, "limit", rows->request.limit, &limit)) return false;
    rows->limit = cs_limit_for(limit, rows->values.type, cs_is_largest(rows));
    return cs_is_limit_in_range(limit, rows->limit, rows->values.type) ||
           cs_reject_request(rows, "limit", "%s is beyond the range of doubles",
                             rows->request.limit);
}

bool cs_read_values(cartsum_rows *rows, int decimals) {
    cs_context *context = &rows->context;
    cartsum_column column = rows->table.columns[rows->request.value];
    const uint32_t *order = rows->layout.row_of_option;
    if (order && column.form == CARTSUM_UNITS) {
        int64_t *gathered = cs_alloc(context, rows->table.row_count, sizeof *gathered);
        if (!gathered) return false;
        gather_units(rows, &column, gathered);
        column.numbers = gathered;
        order = NULL;
    }
    size_t count = rows->group_count + (rows->request.prior != NULL);
    cs_numbers *sources = cs_alloc_zeroed(context, count + 1, sizeof *sources);
    rows->values = (cs_unit_builder){.arrays = cs_alloc(context, count, sizeof(cartsum_array)),
                                     .count = count};
    if (!sources || !rows->values.arrays) return false;
    for (size_t group = 0; group < rows->group_count; group++)
        sources[group] =
            numbers_of(&column, rows->starts[group], rows->groups[group].row_count, order);
    if (rows->request.prior)
        sources[count - 1] = numbers_of(&rows->prior.columns[1], 0, rows->prior.row_count, NULL);
    if (count > 0 && !convert_values(rows, sources, decimals)) return false;
    cs_free(context, sources);
    bool is_whole = column.form == CARTSUM_UNITS && rows->values.type.scale == 0;
    rows->may_be_doubles =
        decimals == CARTSUM_EXACT && rows->values.type.type == CARTSUM_I64 && !is_whole;
    return read_limit(rows);
}

/* ---- Other columns, which must be exact ---- */

static bool reject_number(cartsum_rows *rows, const char *argument, const cartsum_column *column,
                          size_t row, const char *problem) {
    cs_numbers numbers = numbers_of(column, row, 1, NULL);
    cs_decimal number = {0};
    bool is_number = cs_number_at(&numbers, 0, &number);
    const char *shown = is_number ? cs_format(&rows->context, "%.15g", cs_double_of_decimal(number))
                                  : cs_quoted(&rows->context, ((const text *)column->numbers)[row]);
    return cs_reject_cell(
        rows, cs_fault_in(CARTSUM_CAUSE_INEXACT, argument), column, row,
        cs_format(&rows->context, "%s is not %s", shown, is_number ? problem : "a number"));
}

/* Whole numbers get the scale 0, however they are written. */
static bool read_exactly(cartsum_rows *rows, const char *argument, const cartsum_column *column,
                         cs_numbers numbers, bool whole, cs_amounts *amounts) {
    *amounts = (cs_amounts){column->numbers, 0};
    if (numbers.form == CARTSUM_UNITS && numbers.scale == 0 && !numbers.rows) return true;
    cartsum_array array = {cs_alloc(&rows->context, numbers.length, sizeof(int64_t)), 0};
    cs_unit_builder built = {&array, 1, {CARTSUM_I64, 0}};
    if (!array.values || !check_present(rows, argument, column, numbers.length)) return false;
    for (size_t i = 0; i < numbers.length; i++) {
        cs_decimal number;
        if (!cs_tick(&rows->context, 8)) return false;
        if (cs_number_at(&numbers, i, &number) &&
            cs_add_exactly(&built, &array, number, whole ? 0 : cs_decimal_places(number)))
            continue;
        return reject_number(
            rows, argument, column, numbers.rows ? numbers.rows[i] : i,
            whole ? "a whole number that fits int64; rescale the weights to whole "
                    "units, such as grams for kilograms"
                  : "exact in 64 bits beside the rest of its column; round or rescale them");
    }
    *amounts = (cs_amounts){array.values, built.type.scale};
    return true;
}

bool cs_read_prior_totals(cartsum_rows *rows, const int64_t **totals) {
    const cartsum_column *column = rows->prior.columns;
    cs_amounts amounts;
    bool read = read_exactly(rows, "prior", column,
                             numbers_of(column, 0, rows->prior.row_count, NULL), true, &amounts);
    *totals = amounts.units;
    return read;
}

/* An end past int64 admits every total or none. */
static bool read_end(cartsum_rows *rows, const char *numeral, int scale, bool is_low,
                     cs_sum_limit *end) {
    cs_decimal number = {.negative = is_low, .infinite = true};
    if (numeral && !read_numeral(rows, "total", numeral, &number)) return false;
    *end = cs_limit_in_units(number, (cs_number_type){CARTSUM_I64, scale}, is_low);
    return true;
}

bool cs_read_budget(cartsum_rows *rows) {
    rows->budget = (cartsum_picks)CARTSUM_PICKS_INIT;
    if (rows->request.budget_count == 0) return true;
    const cartsum_budget *budget = rows->request.budgets;
    const cartsum_column *column = &rows->table.columns[budget->column];
    cs_numbers numbers = numbers_of(column, 0, rows->table.row_count, rows->layout.row_of_option);
    cs_total *total = rows->totals = cs_alloc(&rows->context, 1, sizeof *total);
    const int64_t **weights = cs_alloc(&rows->context, rows->group_count, sizeof *weights);
    cs_sum_limit low;
    cs_sum_limit high;
    if (!total || !weights ||
        !read_exactly(rows, "weight", column, numbers, true, &total->amounts) ||
        !read_end(rows, budget->low, total->amounts.scale, true, &low) ||
        !read_end(rows, budget->high, total->amounts.scale, false, &high))
        return false;
    total->name = text_of("total");
    rows->total_count = 1;
    for (size_t group = 0; group < rows->group_count; group++)
        weights[group] = total->amounts.units + rows->starts[group];
    bool is_empty = low.admits_none || high.admits_none;
    rows->budget.weights = weights;
    rows->budget.low = is_empty ? 1 : low.value.integer;
    rows->budget.high = is_empty ? 0 : high.value.integer;
    rows->budget.step = budget->step;
    return true;
}
