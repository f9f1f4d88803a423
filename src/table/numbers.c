#include "table/numbers.h"

#include "table/cells.h"
#include "table/report.h"

bool cs_read_argument(cartsum_rows *rows, const char *argument, const char *numeral,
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
        cs_alloc(&rows->context, rows->table.row_count + rows->extra.length, sizeof *room);
    return room && cs_check_present(rows, "value", column, rows->table.row_count) &&
           cs_read_numbers(&rows->context, sources, decimals, room, values);
}

/* Values are rounded before they are multiplied, so the products are exact. */
static bool multiply_values(cartsum_rows *rows, cs_numbers *sources, int decimals) {
    cs_unit_builder *values = &rows->values;
    cs_number_type type = values->type;
    if (!rows->quantities.units) return true;
    cs_key *room =
        cs_alloc(&rows->context, rows->table.row_count + rows->extra.length, sizeof *room);
    for (size_t i = 0; i < values->count; i++) {
        bool is_real = type.type == CARTSUM_F64;
        cs_key *own = (cs_key *)values->arrays[i].values;
        for (size_t j = 0; is_real && type.scale && j < values->arrays[i].length; j++)
            own[j].real = cs_double_of_units(own[j], type);
        sources[i] = (cs_numbers){.values = own,
                                  .form = is_real ? CARTSUM_DOUBLES : CARTSUM_UNITS,
                                  .scale = type.scale,
                                  .length = values->arrays[i].length};
        if (i == rows->group_count) continue;
        sources[i].factors = rows->quantities.units + rows->starts[i];
        sources[i].factor_scale = rows->quantities.scale;
    }
    if (!room || !cs_read_numbers(&rows->context, sources, decimals >= 0 ? CARTSUM_EXACT : decimals,
                                  room, values))
        return false;
    if (type.type != values->type.type && type.type == CARTSUM_I64) {
        cs_notify(
            rows, cs_fault_in(CARTSUM_CAUSE_INEXACT, "times"),
            "with %s the values have too many digits to be exact, so they are added as doubles",
            cs_name_argument(rows, "times"));
    }
    return true;
}

static bool read_limit(cartsum_rows *rows) {
    cs_decimal limit;
    rows->has_limit = rows->request.limit != NULL;
    if (!rows->has_limit) return true;
    if (!cs_read_argument(rows, "limit", rows->request.limit, &limit)) return false;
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
    size_t count = rows->group_count + (rows->extra.length > 0);
    cs_numbers *sources = cs_alloc_zeroed(context, count + 1, sizeof *sources);
    rows->values = (cs_unit_builder){.arrays = cs_alloc(context, count, sizeof(cartsum_array)),
                                     .count = count};
    if (!sources || !rows->values.arrays) return false;
    for (size_t group = 0; group < rows->group_count; group++)
        sources[group] =
            cs_numbers_of(&column, rows->starts[group], rows->groups[group].row_count, order);
    sources[rows->group_count] = rows->extra;
    if (count > 0 &&
        (!convert_values(rows, sources, decimals) || !multiply_values(rows, sources, decimals)))
        return false;
    cs_free(context, sources);
    bool is_whole = column.form == CARTSUM_UNITS && rows->values.type.scale == 0;
    rows->may_be_doubles = decimals == CARTSUM_EXACT && !rows->request.target &&
                           rows->values.type.type == CARTSUM_I64 && !is_whole;
    return read_limit(rows);
}

/* ---- Budgets ---- */

/* An end past int64 admits every total or none. */
static bool read_end(cartsum_rows *rows, const char *numeral, int scale, bool is_low,
                     cs_sum_limit *end) {
    cs_decimal number = {.negative = is_low, .infinite = true};
    if (numeral && !cs_read_argument(rows, "total", numeral, &number)) return false;
    *end = cs_limit_in_units(number, (cs_number_type){CARTSUM_I64, scale}, is_low);
    return true;
}

static bool read_budget(cartsum_rows *rows, const cartsum_budget *given, cs_budget *budget) {
    const cartsum_column *column = &rows->table.columns[given->column];
    cs_numbers numbers =
        cs_numbers_of(column, 0, rows->table.row_count, rows->layout.row_of_option);
    const cs_amounts *weights = cs_check_present(rows, "weight", column, numbers.length)
                                    ? cs_amounts_of(rows, "weight", given->column)
                                    : NULL;
    cs_sum_limit low;
    cs_sum_limit high;
    if (!weights || !read_end(rows, given->low, weights->scale, true, &low) ||
        !read_end(rows, given->high, weights->scale, false, &high))
        return false;
    bool is_empty = low.admits_none || high.admits_none;
    *budget =
        (cs_budget){*weights, is_empty ? 1 : low.value.integer, is_empty ? 0 : high.value.integer};
    bool must_be_whole = given->step > 0 || rows->request.prior ||
                         rows->context.options.operation == CARTSUM_PRODUCT;
    if (!must_be_whole || weights->scale == 0) return true;
    return cs_read_exactly(rows, "weight", column, numbers, true, &budget->weights) &&
           cs_reject_together(rows, "weight", "times");
}

bool cs_read_budgets(cartsum_rows *rows) {
    const cartsum_request *request = &rows->request;
    rows->budgets = cs_alloc(&rows->context, request->budget_count, sizeof *rows->budgets);
    for (size_t i = 0; rows->budgets && i < request->budget_count; i++) {
        if (!read_budget(rows, &request->budgets[i], &rows->budgets[i]) ||
            !cs_add_total(rows, "weight", request->budgets[i].column))
            return false;
    }
    if (request->budget_count == 1 && rows->total_count == 1) rows->totals->name = text_of("total");
    return rows->budgets != NULL;
}

static bool is_one_total(const cartsum_budget *budget) {
    return budget->low && budget->high && strcmp(budget->low, budget->high) == 0;
}

const char *cs_describe_budget(cartsum_rows *rows, size_t index) {
    cs_context *context = &rows->context;
    const cartsum_budget *budget = &rows->request.budgets[index];
    text name = rows->table.columns[budget->column].name;
    bool is_only_rule = rows->request.budget_count + rows->request.rule_count == 1;
    const char *what = is_only_rule || !name.length ? "weight" : cs_quoted(context, name);
    if (budget->low && budget->high && !is_one_total(budget))
        return cs_format(context, "a total %s from %s to %s", what, budget->low, budget->high);
    const char *end = budget->low ? budget->low : budget->high ? budget->high : "inf";
    return cs_format(context, "a total %s of %s %s", what,
                     is_one_total(budget) ? "exactly"
                     : budget->low        ? "at least"
                                          : "at most",
                     end);
}

const char *cs_budget_advice(cartsum_rows *rows, size_t index, cartsum_cause *cause) {
    const cartsum_budget *budget = &rows->request.budgets[index];
    *cause = is_one_total(budget) ? CARTSUM_CAUSE_EXACT_TOTAL : CARTSUM_CAUSE_NONE_ALLOWED;
    return is_one_total(budget)
               ? cs_format(&rows->context, "; %s %s means exactly %s",
                           cs_name_argument(rows, "total"), budget->low, budget->low)
               : "";
}
