/* A program as plain rows over 0/1 variables, with the values that a search has fixed so far.
 * Indicators become variables like any other, tied to their options by rows. All of it is exact. */
#ifndef CS_RULES_MODEL_H
#define CS_RULES_MODEL_H

#include "rules/blocks.h"
#include "rules/program.h"

enum { CS_FREE = 2 }; /* a variable's value until it is fixed at 0 or 1 */

typedef struct cs_row_term {
    int64_t factor;
    uint32_t index; /* a variable in a row, and a row in a column */
} cs_row_term;

typedef struct cs_row {
    int64_t room[2];    /* how far its greatest sum may still fall, and its least sum rise */
    int64_t trigger[2]; /* less room than this may force a variable */
    int64_t low, high, max_factor;
    const cs_row_term *terms;
    uint32_t length;
    bool is_queued;
} cs_row;

typedef struct cs_model {
    cs_blocks blocks;
    const cs_program *program;
    size_t variable_count, option_count, row_count, term_count;
    uint32_t *names; /* each variable's number in the program, ascending */
    cs_cost *costs;  /* a set costs base + unit * (the sum of these) in the program */
    cs_cost base, unit;
    cs_row *rows;
    cs_row_term *row_terms, *column_terms;
    size_t *column_starts;
    uint32_t *followers; /* by variable: how many others imply it */
    bool is_infeasible;  /* some row can't hold */

    uint8_t *values;
    uint32_t *trail, *queue; /* the variables in the order fixed, and the rows to look at */
    size_t fixed_count, queue_length;
    uint64_t work, ticked_work; /* steps so far, and those that cs_tick was told of */
} cs_model;

bool cs_model_open(cs_context *context, const cs_program *program, cs_model *model);

/* The model of the variables that are free in `whole`, and of the rows that they could break. */
bool cs_model_open_core(const cs_model *whole, cs_model *core);

/* False if that breaks a row. cs_propagate must follow either way. */
bool cs_fix(cs_model *model, uint32_t variable, bool value);

/* Fixes what the rows force. False if a row can't hold. */
bool cs_propagate(cs_model *model);

/* Frees all but the first `fixed_count` variables of the trail. */
void cs_undo(cs_model *model, size_t fixed_count);

/* The greatest cost in the model's units that is at most this cost of the program. */
cs_cost cs_model_cost(const cs_model *model, cs_cost cost);

static inline cs_cost cs_program_cost(const cs_model *model, cs_cost cost) {
    return model->base + model->unit * cost;
}

static inline bool cs_model_tick(cs_model *model) {
    uint64_t steps = model->work - model->ticked_work;
    model->ticked_work = model->work;
    return cs_tick(model->blocks.context, steps);
}

static inline size_t cs_free_count(const cs_model *model) {
    return model->variable_count - model->fixed_count;
}

#endif
