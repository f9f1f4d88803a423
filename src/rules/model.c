#include "rules/model.h"

#include <stdlib.h>

static cs_cost gcd(cs_cost a, cs_cost b) {
    while (b != 0) {
        cs_cost rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

static cs_cost divide_down(cs_cost a, cs_cost b) { return a / b - (a % b < 0); }

cs_cost cs_model_cost(const cs_model *model, cs_cost cost) {
    return divide_down(cost - model->base, model->unit);
}

static bool allocate(cs_model *model, size_t variables, size_t rows, size_t terms) {
    cs_blocks *blocks = &model->blocks;
    model->names = cs_take_block(blocks, variables, sizeof(uint32_t));
    model->costs = cs_take_block(blocks, variables, sizeof(cs_cost));
    model->column_starts = cs_take_block(blocks, variables + 2, sizeof(size_t));
    model->followers = cs_take_block(blocks, variables, sizeof(uint32_t));
    model->values = cs_take_block(blocks, variables, 1);
    model->trail = cs_take_block(blocks, variables, sizeof(uint32_t));
    model->rows = cs_take_block(blocks, rows, sizeof(cs_row));
    model->queue = cs_take_block(blocks, rows, sizeof(uint32_t));
    model->row_terms = cs_take_block(blocks, terms, sizeof(cs_row_term));
    model->column_terms = cs_take_block(blocks, terms, sizeof(cs_row_term));
    return !blocks->has_failed;
}

/* Keeps the `length` terms that were written after the last row, unless they always lie between the
 * ends. Dividing by their common factor rounds the ends inwards, which refutes 2x + 2y = 1. */
static void add_row(cs_model *model, size_t length, int64_t low, int64_t high) {
    cs_row_term *terms = model->row_terms + model->term_count;
    int64_t min = 0, max = 0, max_factor = 0, divisor = 0;
    for (size_t t = 0; t < length; t++) {
        int64_t size = llabs(terms[t].factor);
        *(terms[t].factor < 0 ? &min : &max) += terms[t].factor;
        if (size > max_factor) max_factor = size;
        if (divisor != 1) divisor = (int64_t)gcd(size, divisor);
    }
    if (low <= min && high >= max) return;
    if (low < min) low = min;
    if (high > max) high = max;
    if (divisor > 1) {
        for (size_t t = 0; t < length; t++) terms[t].factor /= divisor;
        low = (int64_t)-divide_down(-(cs_cost)low, divisor);
        high = (int64_t)divide_down(high, divisor);
        min /= divisor, max /= divisor, max_factor /= divisor;
    }
    if (low > high) {
        model->is_infeasible = true;
        return;
    }
    if (length == 2 && min == -1 && max == 1 && (low == 0 || high == 0)) {
        model->followers[terms[(terms[1].factor > 0) == (low == 0)].index]++;
    }
    model->queue[model->queue_length++] = (uint32_t)model->row_count;
    model->rows[model->row_count++] =
        (cs_row){.room = {max - low, high - min},
                 .trigger = {low > min ? max_factor : 0, high < max ? max_factor : 0},
                 .low = low,
                 .high = high,
                 .max_factor = max_factor,
                 .terms = terms,
                 .length = (uint32_t)length,
                 .is_queued = true};
    model->term_count += length;
}

/* Fills in the costs and the columns, once the names and rows are there. */
static bool finish(cs_model *model) {
    const cs_cost *costs = model->program->costs;
    for (size_t j = 0; j < model->variable_count && model->unit != 1; j++) {
        model->unit = gcd(cs_cost_magnitude(costs[model->names[j]]), model->unit);
    }
    if (model->unit == 0) model->unit = 1;
    for (size_t j = 0; j < model->variable_count; j++) {
        cs_cost cost = costs[model->names[j]];
        model->costs[j] = model->unit == 1 ? cost : cost / model->unit;
        model->values[j] = CS_FREE;
        model->option_count += model->names[j] < model->program->option_count;
    }
    size_t *starts = model->column_starts;
    for (size_t t = 0; t < model->term_count; t++) starts[model->row_terms[t].index + 2]++;
    for (size_t j = 0; j < model->variable_count; j++) starts[j + 2] += starts[j + 1];
    for (uint32_t i = 0; i < model->row_count; i++) {
        const cs_row *row = &model->rows[i];
        for (const cs_row_term *term = row->terms; term < row->terms + row->length; term++) {
            model->column_terms[starts[term->index + 1]++] = (cs_row_term){term->factor, i};
        }
    }
    return cs_tick(model->blocks.context, 4 * (model->variable_count + model->term_count));
}

/* It is at least each of its options, and at most their sum. */
static void add_indicator(cs_model *model, cs_indicator indicator, uint32_t variable) {
    for (size_t t = 0; t < indicator.length; t++) {
        model->row_terms[model->term_count] = (cs_row_term){1, indicator.options[t]};
        model->row_terms[model->term_count + 1] = (cs_row_term){-1, variable};
        add_row(model, 2, INT64_MIN, 0);
    }
    cs_row_term *terms = model->row_terms + model->term_count;
    for (size_t t = 0; t < indicator.length; t++) terms[t] = (cs_row_term){1, indicator.options[t]};
    terms[indicator.length] = (cs_row_term){-1, variable};
    add_row(model, indicator.length + 1, 0, INT64_MAX);
}

bool cs_model_open(cs_context *context, const cs_program *program, cs_model *model) {
    size_t variables = program->option_count + program->indicator_count;
    size_t rows = program->rule_count, terms = 0;
    for (size_t i = 0; i < program->rule_count; i++) terms += program->rules[i].length;
    for (size_t i = 0; i < program->indicator_count; i++) {
        rows += program->indicators[i].length + 1;
        terms += 3 * program->indicators[i].length + 1;
    }
    *model =
        (cs_model){.blocks = {.context = context}, .program = program, .variable_count = variables};
    if (!allocate(model, variables, rows, terms)) return false;
    for (uint32_t j = 0; j < variables; j++) model->names[j] = j;
    for (size_t i = 0; i < program->rule_count; i++) {
        cs_linear_rule rule = program->rules[i];
        for (size_t t = 0; t < rule.length; t++) {
            model->row_terms[model->term_count + t] =
                (cs_row_term){rule.factors[t], rule.variables[t]};
        }
        add_row(model, rule.length, rule.low, rule.high);
    }
    for (size_t i = 0; i < program->indicator_count; i++) {
        add_indicator(model, program->indicators[i], (uint32_t)(program->option_count + i));
    }
    return finish(model);
}

/* Whether some values of its free variables would break it. */
static bool can_break(const cs_row *row) {
    return row->room[0] > row->high - row->low || row->room[1] > row->high - row->low;
}

static void add_free_part(cs_model *core, const cs_model *whole, const cs_row *row,
                          const uint32_t *renamed) {
    size_t length = 0;
    int64_t fixed = 0;
    for (const cs_row_term *term = row->terms; term < row->terms + row->length; term++) {
        uint8_t value = whole->values[term->index];
        if (value == 1) fixed += term->factor;
        if (value != CS_FREE) continue;
        core->row_terms[core->term_count + length++] =
            (cs_row_term){term->factor, renamed[term->index]};
    }
    add_row(core, length, row->low - fixed, row->high - fixed);
}

bool cs_model_open_core(const cs_model *whole, cs_model *core) {
    size_t rows = 0, terms = 0;
    for (size_t i = 0; i < whole->row_count; i++) rows += can_break(&whole->rows[i]);
    for (size_t j = 0; j < whole->variable_count; j++) {
        if (whole->values[j] != CS_FREE) continue;
        terms += whole->column_starts[j + 1] - whole->column_starts[j];
    }
    *core = (cs_model){.blocks = {.context = whole->blocks.context}, .program = whole->program};
    uint32_t *renamed = cs_take_block(&core->blocks, whole->variable_count, sizeof(uint32_t));
    if (!allocate(core, cs_free_count(whole), rows, terms)) return false;
    for (uint32_t j = 0; j < whole->variable_count; j++) {
        if (whole->values[j] == 1) core->base += whole->program->costs[j];
        if (whole->values[j] != CS_FREE) continue;
        renamed[j] = (uint32_t)core->variable_count;
        core->names[core->variable_count++] = j;
    }
    for (size_t i = 0; i < whole->row_count; i++) {
        if (can_break(&whole->rows[i])) add_free_part(core, whole, &whole->rows[i], renamed);
    }
    return cs_tick(whole->blocks.context, whole->term_count) && finish(core);
}

bool cs_fix(cs_model *model, uint32_t variable, bool value) {
    const cs_row_term *term = model->column_terms + model->column_starts[variable];
    const cs_row_term *end = model->column_terms + model->column_starts[variable + 1];
    model->values[variable] = value;
    model->trail[model->fixed_count++] = variable;
    model->work += 4 + 2 * (uint64_t)(end - term);
    int64_t signs = 0;
    for (cs_row *rows = model->rows; term < end; term++) {
        cs_row *row = &rows[term->index];
        bool side = (term->factor > 0) == value;
        int64_t room = row->room[side] -= llabs(term->factor);
        signs |= room;
        if (room >= row->trigger[side] || row->is_queued) continue;
        row->is_queued = true;
        model->queue[model->queue_length++] = term->index;
    }
    return signs >= 0;
}

static bool propagate_row(cs_model *model, const cs_row *row) {
    for (const cs_row_term *term = row->terms; term < row->terms + row->length; term++) {
        if (model->values[term->index] != CS_FREE) continue;
        bool cannot_rise = llabs(term->factor) > row->room[1];
        bool cannot_fall = llabs(term->factor) > row->room[0];
        if (!cannot_rise && !cannot_fall) continue;
        if (!cs_fix(model, term->index, (term->factor > 0) == cannot_fall)) return false;
    }
    model->work += row->length / 2;
    return true;
}

bool cs_propagate(cs_model *model) {
    bool holds = !model->is_infeasible;
    while (model->queue_length > 0) {
        cs_row *row = &model->rows[model->queue[--model->queue_length]];
        row->is_queued = false;
        holds = holds && row->room[0] >= 0 && row->room[1] >= 0;
        if (holds && can_break(row)) holds = propagate_row(model, row);
    }
    return holds;
}

void cs_undo(cs_model *model, size_t fixed_count) {
    cs_row *rows = model->rows;
    while (model->fixed_count > fixed_count) {
        uint32_t variable = model->trail[--model->fixed_count];
        bool value = model->values[variable];
        const cs_row_term *term = model->column_terms + model->column_starts[variable];
        const cs_row_term *end = model->column_terms + model->column_starts[variable + 1];
        for (; term < end; term++) {
            rows[term->index].room[(term->factor > 0) == value] += llabs(term->factor);
        }
        model->values[variable] = CS_FREE;
    }
}
