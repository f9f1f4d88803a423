#include "rules/bound.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "rules/tuning.h"

/* Scaled costs add up to about 2^100, if they can, and multipliers times their rows to under 2^124.
 * No reduced cost or penalty can then overflow. */
enum { SCALED_BITS = 100 };
#define MAX_PRICED_TOTAL 0x1p124

/* A multiplier's greatest factor in any sum here. */
static int64_t row_size(const cs_row *row, bool end) {
    int64_t size = llabs(end ? row->high : row->low);
    return size > row->max_factor ? size : row->max_factor;
}

static cs_cost scaled(const cs_bound *bound, cs_cost cost) {
    return cost * ((cs_cost)1 << bound->shift);
}

static void restart(cs_bound *bound) {
    const cs_model *model = bound->model;
    cs_simplex_restart(&bound->simplex);
    memset(bound->multipliers, 0, model->row_count * sizeof(cs_cost));
    for (size_t j = 0; j < model->variable_count; j++) {
        bound->reduced[j] = scaled(bound, model->costs[j]);
    }
}

bool cs_bound_open(cs_model *model, cs_bound *bound) {
    size_t n = model->variable_count, m = model->row_count;
    *bound = (cs_bound){.blocks = {.context = model->blocks.context}, .model = model};
    bound->multipliers = cs_take_block(&bound->blocks, m, sizeof(cs_cost));
    bound->priced_rows = cs_take_block(&bound->blocks, m, sizeof(uint32_t));
    bound->reduced = cs_take_block(&bound->blocks, n, sizeof(cs_cost));
    bound->ray_reduced = cs_take_block(&bound->blocks, n, sizeof(cs_cost));
    bound->perturbations = cs_take_block(&bound->blocks, n, sizeof(double));
    if (bound->blocks.has_failed || !cs_simplex_open(model, &bound->simplex)) return false;
    cs_cost total = 0, max_cost = (cs_cost)2 << CS_COST_BITS;
    for (size_t j = 0; j < n; j++) {
        total = cs_lesser_cost(total + cs_cost_magnitude(model->costs[j]), max_cost);
        /* Earlier options are slightly cheaper, as in the order of ties, and no two steps agree. */
        double rank = (double)(n - j) - (double)(uint32_t)(j * j * 2654435761U) * 0x1p-33;
        bound->perturbations[j] = -CS_PERTURBATION * rank / ((double)n * (double)n);
    }
    bound->max_cost = cs_lesser_cost(total, max_cost / model->unit);
    int bits = cs_bit_length(total);
    bound->shift = bits < SCALED_BITS ? SCALED_BITS - bits : 0;
    bound->scale = ldexp(1, bound->shift);
    bound->least_excluded = CS_NO_COST;
    restart(bound);
    return true;
}

void cs_bound_close(cs_bound *bound) {
    cs_simplex_close(&bound->simplex);
    cs_free_blocks(&bound->blocks);
}

/* Any nearby whole number will do. The magnitude is under 2^125. */
static cs_cost to_cost(double number) {
    int64_t high = (int64_t)(number * 0x1p-62);
    return (cs_cost)high * ((cs_cost)1 << 62) + (int64_t)(number - (double)high * 0x1p62);
}

static void subtract_row(cs_model *model, size_t index, cs_cost multiplier, cs_cost *reduced) {
    const cs_row *row = &model->rows[index];
    for (const cs_row_term *term = row->terms; term < row->terms + row->length; term++) {
        reduced[term->index] -= multiplier * term->factor;
    }
    model->work += 4 + row->length;
}

/* The least that the variables can add to `total`, or CS_NO_BOUND. */
static cs_cost add_variables(cs_model *model, const cs_cost *reduced, cs_cost total) {
    bool overflows = false;
    for (size_t j = 0; j < model->variable_count; j++) {
        bool is_held = model->values[j] == 1 || (model->values[j] == CS_FREE && reduced[j] < 0);
        if (is_held) overflows |= __builtin_add_overflow(total, reduced[j], &total);
    }
    model->work += model->variable_count + model->row_count;
    return overflows ? CS_NO_BOUND
                     : cs_greater_cost(cs_lesser_cost(total, -CS_NO_BOUND), CS_NO_BOUND);
}

/* Whether the simplex's ray proves that there is no set: a bound above 0, with no costs at all. */
static bool is_refuted(cs_bound *bound) {
    cs_model *model = bound->model;
    cs_simplex *simplex = &bound->simplex;
    cs_simplex_ray(simplex);
    memset(bound->ray_reduced, 0, model->variable_count * sizeof(cs_cost));
    double size = 0;
    cs_cost total = 0;
    for (size_t i = 0; i < model->row_count; i++) {
        if (simplex->changes[i] == 0) continue;
        double multiplier = simplex->changes[i] * simplex->scales[i] * 0x1p90;
        const cs_row *row = &model->rows[i];
        size += fabs(multiplier) * (double)row_size(row, multiplier < 0);
        if (!(size < MAX_PRICED_TOTAL)) return false;
        subtract_row(model, i, to_cost(multiplier), bound->ray_reduced);
        total += to_cost(multiplier) * (multiplier < 0 ? row->high : row->low);
    }
    return add_variables(model, bound->ray_reduced, total) > 0;
}

/* Adds the simplex's changes to the multipliers. False if they grow too large. */
static bool take_changes(cs_bound *bound) {
    const cs_simplex *simplex = &bound->simplex;
    double size = 0;
    for (size_t i = 0; i < bound->model->row_count; i++) {
        if (simplex->rows[i].place != CS_NO_PLACE || bound->multipliers[i] == 0) continue;
        subtract_row(bound->model, i, -bound->multipliers[i], bound->reduced);
        bound->multipliers[i] = 0;
    }
    for (size_t r = 0; r < simplex->size; r++) {
        uint32_t i = simplex->tight[r];
        double change = simplex->changes[i] * simplex->scales[i] * bound->scale;
        if (!(fabs(change) < MAX_PRICED_TOTAL)) return false;
        cs_cost step = to_cost(change), multiplier = bound->multipliers[i] += step;
        size += fabs(cs_cost_to_double(multiplier)) *
                (double)row_size(&bound->model->rows[i], multiplier < 0);
        if (!(size < MAX_PRICED_TOTAL)) return false;
        if (step != 0) subtract_row(bound->model, i, step, bound->reduced);
    }
    return true;
}

static void evaluate(cs_bound *bound) {
    cs_cost total = 0;
    bound->priced_count = 0;
    for (size_t r = 0; r < bound->simplex.size; r++) {
        uint32_t i = bound->simplex.tight[r];
        const cs_row *row = &bound->model->rows[i];
        total += bound->multipliers[i] * (bound->multipliers[i] < 0 ? row->high : row->low);
        if (row->low != row->high) bound->priced_rows[bound->priced_count++] = i;
    }
    bound->value = add_variables(bound->model, bound->reduced, total);
    bound->counted = bound->model->fixed_count;
}

/* Gives the simplex a variable's exact reduced cost, so that its own errors don't add up. */
static double load_variable(cs_bound *bound, uint32_t j) {
    return bound->simplex.variables[j].reduced_cost =
               cs_cost_to_double(bound->reduced[j]) / bound->scale + bound->perturbations[j];
}

static cs_simplex_result run_simplex(cs_bound *bound, double cutoff) {
    cs_simplex *simplex = &bound->simplex;
    for (uint32_t j = 0; j < bound->model->variable_count; j++) {
        if (bound->model->values[j] == CS_FREE) load_variable(bound, j);
    }
    for (size_t r = 0; r < simplex->size; r++) {
        uint32_t i = simplex->tight[r];
        simplex->rows[i].reduced_cost =
            cs_cost_to_double(bound->multipliers[i]) / (bound->scale * simplex->scales[i]);
    }
    return cs_simplex_solve(simplex, cutoff);
}

/* What rounding has cost the bound: the reduced costs of the basic variables should be 0. */
static double rounding_loss(cs_bound *bound) {
    double loss = 0;
    for (size_t b = 0; b < bound->simplex.size; b++) {
        loss += fabs(load_variable(bound, bound->simplex.basic[b]));
    }
    return loss;
}

static cs_cost scaled_limit(const cs_bound *bound, cs_cost limit) {
    return scaled(bound,
                  cs_greater_cost(cs_lesser_cost(limit, bound->max_cost), -bound->max_cost - 1));
}

bool cs_bound_solve(cs_bound *bound, cs_cost limit) {
    cs_simplex *simplex = &bound->simplex;
    bool is_worn = simplex->pivot_count > CS_PIVOTS_PER_RESTART * (simplex->size + 10);
    if (is_worn || !isfinite(simplex->objective)) restart(bound);
    double cutoff = cs_cost_to_double(limit) + 2 * CS_PERTURBATION;
    for (int pass = 0; pass <= CS_MAX_REFINEMENTS; pass++) {
        cs_simplex_result result = run_simplex(bound, pass == 0 ? cutoff : INFINITY);
        if (result == CS_SIMPLEX_FAILED) return false;
        if (!take_changes(bound)) {
            restart(bound);
            if (pass == 0) continue;
            break;
        }
        if (result == CS_SIMPLEX_INFEASIBLE && is_refuted(bound)) {
            bound->value = CS_NO_COST;
            return true;
        }
        evaluate(bound);
        if (bound->value > scaled_limit(bound, limit)) return true;
        if (rounding_loss(bound) > CS_PERTURBATION && pass < CS_MAX_REFINEMENTS) {
            cs_simplex_refine(simplex);
            if (!take_changes(bound)) restart(bound);
        } else if (result != CS_SIMPLEX_CUT_OFF) {
            return true;
        }
    }
    evaluate(bound);
    return true;
}

static cs_cost round_up(const cs_bound *bound, cs_cost value) { return -(-value >> bound->shift); }

/* Notes that a limit ruled out sets whose scaled cost is at least this. */
static cs_cost exclude(cs_bound *bound, cs_cost value) {
    cs_cost cost = round_up(bound, value);
    if (cost <= bound->max_cost)
        bound->least_excluded = cs_lesser_cost(bound->least_excluded, cost);
    return CS_NO_COST;
}

/* Brings `value` up to date, and adds the penalties of rows that can no longer reach their ends.
 * It may stop once it passes the limit. */
static cs_cost current_value(cs_bound *bound, cs_cost limit) {
    cs_model *model = bound->model;
    for (; bound->counted < model->fixed_count && bound->value <= limit; bound->counted++) {
        uint32_t j = model->trail[bound->counted];
        cs_cost reduced = bound->reduced[j];
        if ((reduced < 0) != model->values[j]) bound->value += cs_cost_magnitude(reduced);
    }
    cs_cost value = bound->value;
    for (size_t p = 0; p < bound->priced_count && value <= limit; p++) {
        const cs_row *row = &model->rows[bound->priced_rows[p]];
        cs_cost multiplier = bound->multipliers[bound->priced_rows[p]];
        int64_t distance = row->high - row->low - row->room[multiplier >= 0];
        if (distance <= 0) continue;
        int64_t size = row_size(row, multiplier < 0);
        value += cs_cost_magnitude(multiplier) * (distance < size ? distance : size);
    }
    model->work += 8 + 2 * bound->priced_count;
    return value;
}

/* Fixes at their cheaper ends the variables whose penalty is over `room`. Returns the least such
 * penalty, or CS_NO_COST. */
static cs_cost fix_by_penalty(cs_bound *bound, cs_cost room, const uint32_t *order,
                              size_t *position) {
    cs_model *model = bound->model;
    cs_cost least = CS_NO_COST;
    size_t first = order ? *position : 0, at = first;
    for (; at < model->variable_count && cs_free_count(model) > 0; at++) {
        uint32_t j = order ? order[at] : (uint32_t)at;
        if (model->values[j] != CS_FREE) continue;
        cs_cost penalty = cs_cost_magnitude(bound->reduced[j]);
        if (penalty > room) {
            least = cs_lesser_cost(least, penalty);
            if (!cs_fix(model, j, bound->reduced[j] < 0)) break;
        } else if (order) {
            break;
        }
    }
    model->work += at - first;
    if (order) *position = at;
    return least;
}

cs_cost cs_bound_tighten(cs_bound *bound, cs_cost limit, const uint32_t *order, size_t *position) {
    if (bound->value == CS_NO_COST) return CS_NO_COST;
    if (limit < -bound->max_cost) return exclude(bound, scaled(bound, -bound->max_cost));
    if (bound->value == CS_NO_BOUND) return -bound->max_cost;
    limit = scaled_limit(bound, limit);
    for (;;) {
        cs_cost value = current_value(bound, limit);
        if (value > limit) return exclude(bound, value);
        /* A variable's penalty and a row's never count the same thing, so they add. */
        cs_cost penalty = fix_by_penalty(bound, limit - value, order, position);
        if (penalty == CS_NO_COST) return cs_greater_cost(round_up(bound, value), -bound->max_cost);
        exclude(bound, value + penalty);
        if (!cs_propagate(bound->model)) return CS_NO_COST;
    }
}
