#include "table/program.h"

#include "table/cells.h"
#include "table/numbers.h"
#include "table/report.h"
#include "table/slots.h"
#include "table/terms.h"

/* ---- Costs ---- */

static cs_cost cost_of(const cs_table_program *p, cs_key value) {
    bool is_real = p->builder.rows->values.type.type == CARTSUM_F64;
    return is_real ? cs_cost_of(&p->scale, value) : (cs_cost)value.integer * p->cost_per_unit;
}

bool cs_sum_of_cost(const cs_table_program *written, cs_cost cost, cs_key *sum) {
    cartsum_rows *rows = written->builder.rows;
    if (rows->values.type.type == CARTSUM_F64) {
        *sum = cs_value_of_cost(&written->scale, cost);
        return cs_check_trusted(&rows->context, &written->scale, cost);
    }
    cs_cost units = cost / written->cost_per_unit;
    sum->integer = (int64_t)units;
    return sum->integer == units ||
           cs_fail(&rows->context, CARTSUM_OVERFLOW,
                   "a sum with its fees overflows int64; use doubles or rescale");
}

static bool reject_target(cartsum_rows *rows) {
    return cs_reject(
        rows, cs_fault_in(CARTSUM_CAUSE_INEXACT, "target"),
        "%s needs finite values and a target that add up exactly in 62 bits; round them with %s",
        cs_name_argument(rows, "target"), cs_name_argument(rows, "decimals"));
}

/* With a target, the limit is on the distance from it. */
static bool read_target(cartsum_rows *rows, cs_table_program *p) {
    cs_program *program = &p->builder.program;
    cs_decimal target;
    cs_decimal limit = {.infinite = true};
    if (!cs_read_argument(rows, "target", rows->request.target, &target) ||
        (rows->request.limit && !cs_read_argument(rows, "limit", rows->request.limit, &limit)))
        return false;
    cs_number_type type = rows->values.type;
    if (cs_decimal_places(target) > type.scale) type.scale = cs_decimal_places(target);
    target.negative ^= cs_is_largest(rows);
    if (type.type != CARTSUM_I64 || type.scale > CARTSUM_MAX_DECIMALS ||
        !cs_round_decimal(target, type.scale, CS_NO_ROUNDING, &program->target))
        return reject_target(rows);
    program->has_target = true;
    p->cost_per_unit *= cs_powers_of_ten[type.scale - rows->values.type.scale];
    p->max_distance = cs_limit_in_units(limit, type, false);
    rows->has_limit = false;
    return true;
}

/* The costs of the options, and after them of the fees. */
static cs_cost *read_costs(cartsum_rows *rows, cs_table_program *p) {
    size_t count = rows->table.row_count + rows->extra.length;
    cs_key *values = cs_alloc(&rows->context, count, sizeof *values);
    cs_cost *costs = cs_alloc(&rows->context, count, sizeof *costs);
    if (!values || !costs) return NULL;
    for (size_t array = 0; array < rows->values.count; array++) {
        cartsum_array from = rows->values.arrays[array];
        memcpy(values + rows->starts[array], from.values, from.length * sizeof *values);
    }
    cs_arithmetic arithmetic = {CS_REAL_SUM, cs_is_largest(rows)};
    if (rows->values.type.type == CARTSUM_F64)
        p->scale = cs_choose_scale(arithmetic, values, count, 2 * rows->set_width + 1);
    cs_cost reach = magnitude(p->builder.program.target);
    for (size_t i = 0; i < count; i++) {
        costs[i] = cost_of(p, values[i]);
        if (p->builder.program.has_target && !(reach >> 62)) reach += cs_cost_magnitude(costs[i]);
    }
    cs_free(&rows->context, values);
    return !(reach >> 62) || reject_target(rows) ? costs : NULL;
}

/* One sort gives each option's standing in the table, and so each group's order. */
static bool number_variables(cs_program_builder *b, const cs_cost *costs) {
    cartsum_rows *rows = b->rows;
    cs_context *context = &rows->context;
    size_t count = rows->table.row_count;
    uint64_t *order = cs_alloc(context, count, sizeof *order);
    uint32_t *standing = cs_alloc(context, count, sizeof *standing);
    size_t *filled = cs_alloc_zeroed(context, rows->group_count, sizeof *filled);
    b->option_of = cs_alloc(context, count, sizeof *b->option_of);
    b->group_of = cs_alloc(context, count, sizeof *b->group_of);
    if (context->error.status != CARTSUM_OK ||
        !cs_order_by_cost(context, &b->sorter, costs, count, order))
        return false;
    for (size_t group = 0; group < rows->group_count; group++) {
        for (size_t i = rows->starts[group]; i < rows->starts[group + 1]; i++)
            b->group_of[i] = (uint32_t)group;
    }
    for (size_t rank = 0; rank < count; rank++) {
        size_t group = b->group_of[order[rank]];
        b->option_of[rows->starts[group] + filled[group]++] = (uint32_t)order[rank];
        standing[order[rank]] = (uint32_t)rank;
    }
    if (rows->slots) rows->slots->standing = standing;
    cs_free(context, order);
    cs_free(context, filled);
    return true;
}

/* It comes last, since a fee falls on an indicator that a rule may have too. */
static bool set_costs(cs_program_builder *b, const cs_cost *by_option) {
    cs_context *context = &b->rows->context;
    size_t count = b->program.option_count;
    const uint32_t *payee_of = b->rows->payee_of;
    uint32_t *variables = cs_list_variables(b, payee_of);
    cs_cost *costs = cs_alloc_zeroed(
        context, count + b->program.indicator_count + b->rows->extra.length, sizeof *costs);
    if (!variables || !costs) return false;
    for (size_t variable = 0; variable < count; variable++)
        costs[variable] = by_option[b->option_of[variable]];
    for (size_t first = 0, length = 0; payee_of && first < count; first += length) {
        length = cs_category_length(b, payee_of, variables + first, count - first);
        cs_cost fee = by_option[count + payee_of[b->option_of[variables[first]]]];
        size_t used = fee != 0 ? cs_indicator_for(b, variables + first, length) : 0;
        if (used == CARTSUM_NOWHERE) return false;
        costs[used] += fee;
    }
    b->program.costs = costs;
    cs_free(context, variables);
    return true;
}

/* ---- Rules ---- */

static bool add_count(cs_program_builder *b, size_t begin, size_t end, size_t least, size_t most) {
    if (least == 0 && most >= end - begin) return true;
    for (size_t variable = begin; variable < end; variable++) {
        if (!cs_add_variable(b, variable, 1)) return false;
    }
    return cs_end_rule(b, (int64_t)least, (int64_t)cs_min(most, end - begin), CARTSUM_NOWHERE);
}

static bool add_counts(cs_program_builder *b) {
    cartsum_rows *rows = b->rows;
    size_t size = rows->slots ? rows->slots->count : rows->request.set_size;
    for (size_t group = 0; group < rows->group_count; group++) {
        if (rows->slots && rows->most[group] > 0) continue; /* the places' rules cover it */
        if (!add_count(b, rows->starts[group], rows->starts[group + 1], rows->least[group],
                       rows->most[group]))
            return false;
    }
    return (size == CARTSUM_ANY_SIZE || add_count(b, 0, b->program.option_count, size, size)) &&
           (!rows->slots || cs_add_slot_rules(b));
}

static bool add_budget(cs_program_builder *b, size_t index) {
    const cs_budget *budget = &b->rows->budgets[index];
    for (size_t variable = 0; variable < b->program.option_count; variable++) {
        if (!cs_add_variable(b, variable, budget->weights.units[b->option_of[variable]]))
            return false;
    }
    return cs_end_rule(b, budget->low, budget->high, b->rows->request.rule_count + index);
}

bool cs_write_program(cartsum_rows *rows, cs_table_program *written) {
    cs_program_builder *b = &written->builder;
    *written = (cs_table_program){
        .builder = {.rows = rows,
                    .program = {.option_count = rows->table.row_count, .width = rows->set_width}},
        .cost_per_unit = cs_is_largest(rows) ? -1 : 1};
    cs_cost *costs =
        !rows->request.target || read_target(rows, written) ? read_costs(rows, written) : NULL;
    if (!costs || !number_variables(b, costs) || !add_counts(b)) return false;
    for (size_t i = 0; i < rows->request.budget_count; i++) {
        if (!add_budget(b, i)) return false;
    }
    for (size_t i = 0; i < rows->request.rule_count; i++) {
        if (!cs_add_rule(b, i)) return false;
    }
    return set_costs(b, costs);
}
