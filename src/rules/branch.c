#include "rules/branch.h"

#include <math.h>

#include "rules/tuning.h"

/* A node that is yet to be visited: its parent's state, and the variable that it fixes. */
typedef struct node {
    cs_cost least_cost, bound_value;
    size_t fixed_count, position;
    double distance; /* from the variable's fractional value, or 0 */
    uint32_t variable;
    bool value;
} node;

typedef struct search {
    cs_model *model;
    cs_bound bound;
    cs_search_history *history;
    cs_best_sets *sets;
    cs_cost min_cost, limit;
    node current, *stack;
    size_t depth;
    size_t solved_count; /* the simplex's solution fits so much of the trail; or SIZE_MAX */
    double solve_work, solve_count;
    size_t dead_ends; /* since the last set: the times that both children of a node were closed */

    /* An enumeration keeps its first node's multipliers, and branches on the greatest penalty. */
    bool is_enumerating;
    size_t enumeration_depth;
    double enumeration_size, deadline;
    uint32_t *order;
} search;

static double mean_solve_work(const search *s) { return s->solve_work / (s->solve_count + 1e-9); }

static bool record_set(search *s) {
    cs_model *model = s->model;
    uint32_t *options = cs_best_sets_spare(s->sets);
    if (!options) return false;
    size_t count = 0;
    cs_cost cost = 0;
    for (uint32_t j = 0; j < model->variable_count; j++) {
        if (model->values[j] == 0) continue;
        cost += model->costs[j];
        if (j < model->option_count) options[count++] = j;
    }
    while (count < s->sets->width) options[count++] = CARTSUM_NO_OPTION;
    model->work += 32 + model->variable_count / 2;
    if (cost > s->limit) {
        s->bound.least_excluded = cs_lesser_cost(s->bound.least_excluded, cost);
        return true;
    }
    s->deadline += CS_BUDGET_PER_SET * mean_solve_work(s);
    s->dead_ends = 0;
    if (cost >= s->min_cost) cs_best_sets_offer(s->sets, cost);
    if (cs_best_sets_are_full(s->sets)) s->limit = s->sets->costs[s->sets->slots[0]];
    return true;
}

/* Where the node's sets would stand in a tie with the last set kept. */
typedef enum standing { AHEAD, UNDECIDED, BEHIND } standing;

static standing stand_in_tie(search *s) {
    if (!cs_best_sets_are_full(s->sets)) return AHEAD;
    const uint32_t *last = cs_slot_options(s->sets, s->sets->slots[0]);
    const uint32_t *end = last + s->sets->width;
    bool is_decided = true;
    for (uint32_t j = 0; j < s->model->option_count; j++, s->model->work++) {
        uint8_t value = s->model->values[j];
        bool is_held = last < end && *last == j;
        last += is_held;
        if (is_held && value == 0) return BEHIND;
        if (!is_held && value != 0) return is_decided && value == 1 ? AHEAD : UNDECIDED;
        is_decided &= value != CS_FREE;
    }
    return BEHIND;
}

static bool is_ruled_out(search *s) {
    cs_cost least = s->current.least_cost;
    return least > s->limit || (least == s->limit && stand_in_tie(s) == BEHIND);
}

static double relaxed_value(const search *s, uint32_t variable) {
    return s->bound.simplex.variables[variable].value;
}

static bool solution_still_fits(search *s) {
    const cs_model *model = s->model;
    for (; s->solved_count < model->fixed_count; s->solved_count++) {
        uint32_t j = model->trail[s->solved_count];
        if (fabs(relaxed_value(s, j) - model->values[j]) > CS_INTEGER_TOLERANCE) return false;
    }
    return s->solved_count == model->fixed_count;
}

static void add_gain(cs_pseudocost *pseudocost, bool value, double gain) {
    pseudocost->sums[value] += gain;
    pseudocost->counts[value]++;
}

static bool solve(search *s) {
    uint64_t work = s->model->work;
    if (!cs_bound_solve(&s->bound, s->limit)) return false;
    s->solve_work += (double)(s->model->work - work);
    s->solve_count++;
    s->solved_count = s->model->fixed_count;
    const node *at = &s->current;
    if (at->distance == 0) return true;
    double before = cs_cost_to_double(at->bound_value) / s->bound.scale;
    double after = s->bound.value == CS_NO_COST
                       ? INFINITY
                       : cs_cost_to_double(s->bound.value) / s->bound.scale;
    double gain = fmax(fmin(after, cs_cost_to_double(s->limit) + 1) - before, 0);
    gain *= cs_cost_to_double(s->model->unit) / at->distance;
    add_gain(&s->history->pseudocosts[s->model->names[at->variable]], at->value, gain);
    add_gain(&s->history->overall, at->value, gain);
    return true;
}

static bool is_switch(const cs_model *model, uint32_t variable) {
    return model->followers[variable] >= CS_MIN_SWITCH_FOLLOWERS;
}

/* Multipliers can only spread its cost over its followers, so penalties say little while it is
 * free. */
static bool is_costly_switch(const cs_model *model, uint32_t variable) {
    return is_switch(model, variable) && model->costs[variable] != 0;
}

/* The fractional variable that should raise both children's bounds most, or CS_NO_PLACE. */
static uint32_t best_fractional(const search *s, size_t *count) {
    const cs_pseudocost *overall = &s->history->overall;
    uint32_t best = CS_NO_PLACE;
    double best_score = 0;
    for (size_t b = 0; b < s->bound.simplex.size; b++) {
        uint32_t j = s->bound.simplex.basic[b];
        double x = relaxed_value(s, j);
        if (s->model->values[j] != CS_FREE || !(fmin(x, 1 - x) > CS_INTEGER_TOLERANCE)) continue;
        const cs_pseudocost *own = &s->history->pseudocosts[s->model->names[j]];
        double score = x * (1 - x) * (is_switch(s->model, j) ? CS_SWITCH_PRIORITY : 1);
        for (int value = 0; value < 2; value++) {
            double usual = (overall->sums[value] + 1) / (overall->counts[value] + 1);
            score *= (own->sums[value] + usual) / (own->counts[value] + 1);
        }
        ++*count;
        if (score > best_score) best = j, best_score = score;
    }
    return best;
}

/* The free variable with the greatest penalty, taking costly switches before all others. */
static uint32_t dearest(const search *s) {
    uint32_t best = 0;
    cs_cost best_score = -1;
    for (uint32_t j = 0; j < s->model->variable_count; j++) {
        if (s->model->values[j] != CS_FREE) continue;
        cs_cost score = cs_cost_magnitude(s->bound.reduced[j]);
        if (is_costly_switch(s->model, j)) score += CS_NO_COST;
        if (score > best_score) best = j, best_score = score;
    }
    s->model->work += s->model->variable_count;
    return best;
}

static uint32_t first_free(const search *s) {
    uint32_t j = 0;
    while (s->model->values[j] != CS_FREE) j++;
    s->model->work += j / 2;
    return j;
}

/* A Shell sort by falling penalty. The lists are short, and qsort may call malloc. */
static void sort_by_penalty(const cs_cost *reduced, uint32_t *order, size_t count) {
    for (size_t gap = count; gap > 1;) {
        gap = gap / 3 + 1;
        for (size_t i = gap, at; i < count; i++) {
            uint32_t j = order[i];
            cs_cost penalty = cs_cost_magnitude(reduced[j]);
            for (at = i; at >= gap && cs_cost_magnitude(reduced[order[at - gap]]) < penalty;
                 at -= gap) {
                order[at] = order[at - gap];
            }
            order[at] = j;
        }
    }
}

static void start_enumeration(search *s) {
    size_t count = 0;
    for (uint32_t j = 0; j < s->model->variable_count; j++) {
        if (s->model->values[j] == CS_FREE) s->order[count++] = j;
    }
    sort_by_penalty(s->bound.reduced, s->order, count);
    s->model->work += 16 * count;
    s->is_enumerating = true;
    s->enumeration_depth = s->depth;
    s->enumeration_size = (double)count;
    s->deadline = (double)s->model->work + CS_ENUMERATION_BUDGET * mean_solve_work(s);
    s->current.position = 0;
}

/* After a failure no work is lost: the nodes left on the stack each get the simplex. */
static void end_enumeration(search *s, bool is_finished) {
    double *size = &s->history->enumeration_size;
    if (!is_finished) {
        *size = fmax(*size * CS_ENUMERATION_SHRINKAGE, CS_MIN_ENUMERATION_SIZE);
    } else if (s->enumeration_size > *size / 2) {
        *size *= CS_ENUMERATION_GROWTH;
    }
    s->is_enumerating = false;
    s->solved_count = SIZE_MAX;
}

/* Makes the child with this value the current node, and stacks the other. */
static void descend(search *s, uint32_t variable, bool value, bool is_fractional) {
    node *at = &s->current;
    at->bound_value = s->bound.value;
    at->fixed_count = s->model->fixed_count;
    at->variable = variable;
    at->value = !value;
    at->distance = is_fractional ? fabs(relaxed_value(s, variable) - at->value) : 0;
    s->stack[s->depth++] = *at;
    at->value = value;
    at->distance = is_fractional ? 1 - at->distance : 0;
    cs_fix(s->model, variable, value);
}

static void branch(search *s) {
    if (!s->is_enumerating && s->bound.value != CS_NO_BOUND &&
        (double)cs_free_count(s->model) <= s->history->enumeration_size &&
        !is_costly_switch(s->model, dearest(s))) {
        start_enumeration(s);
    }
    size_t count = 0;
    uint32_t fractional = s->is_enumerating ? CS_NO_PLACE : best_fractional(s, &count);
    /* Where all sets within the limit tie, taking the options in order finds the first ones first.
     */
    bool is_tie = s->current.least_cost == s->limit;
    if (is_tie && (fractional == CS_NO_PLACE || s->dead_ends < CS_MAX_DEAD_ENDS ||
                   stand_in_tie(s) != AHEAD)) {
        descend(s, first_free(s), true, false);
    } else if (s->is_enumerating) {
        uint32_t j = s->order[s->current.position];
        descend(s, j, s->bound.reduced[j] < 0, false);
    } else {
        uint32_t j = is_tie || count >= CS_MIN_FRACTIONAL ? fractional : CS_NO_PLACE;
        if (j == CS_NO_PLACE) j = dearest(s);
        descend(s, j, relaxed_value(s, j) > 0.5, j == fractional);
    }
}

static bool backtrack(search *s) {
    if (s->is_enumerating && s->depth == s->enumeration_depth) end_enumeration(s, true);
    if (s->depth == 0) return false;
    s->dead_ends +=
        !s->is_enumerating && s->stack[s->depth - 1].fixed_count < s->current.fixed_count;
    s->current = s->stack[--s->depth];
    cs_undo(s->model, s->current.fixed_count);
    s->bound.value = s->current.bound_value;
    s->bound.counted = s->current.fixed_count;
    s->solved_count = SIZE_MAX;
    cs_fix(s->model, s->current.variable, s->current.value);
    return true;
}

typedef enum outcome { CLOSED, BRANCHED, FAILED } outcome;

static outcome visit(search *s) {
    cs_model *model = s->model;
    if (!cs_propagate(model) || is_ruled_out(s)) return CLOSED;
    if (s->is_enumerating && (double)model->work > s->deadline) end_enumeration(s, false);
    if (cs_free_count(model) > 0) {
        if (!s->is_enumerating && !solution_still_fits(s) && !solve(s)) return FAILED;
        cs_cost least = cs_bound_tighten(&s->bound, s->limit, s->is_enumerating ? s->order : NULL,
                                         &s->current.position);
        s->current.least_cost = cs_greater_cost(s->current.least_cost, least);
        if (is_ruled_out(s)) return CLOSED;
    }
    if (cs_free_count(model) == 0) return record_set(s) ? CLOSED : FAILED;
    branch(s);
    return BRANCHED;
}

static bool explore(search *s, double *node_count) {
    for (;; ++*node_count) {
        s->model->work += 16;
        outcome result = visit(s);
        if (result == FAILED || !cs_model_tick(s->model)) return false;
        if (result == CLOSED && !backtrack(s)) return true;
    }
}

bool cs_search_core(cs_model *core, cs_search_history *history, cs_core_round *round,
                    cs_best_sets *sets) {
    cs_blocks blocks = {.context = core->blocks.context};
    search s = {.model = core, .history = history, .sets = sets, .solved_count = SIZE_MAX};
    s.min_cost = cs_model_cost(core, round->min_cost - 1) + 1;
    s.limit = cs_model_cost(core, round->limit);
    s.stack = cs_take_block(&blocks, core->variable_count, sizeof(node));
    s.order = cs_take_block(&blocks, core->variable_count, sizeof(uint32_t));
    if (blocks.has_failed || !cs_bound_open(core, &s.bound)) return false;
    s.current.least_cost = -CS_NO_COST;
    if (!explore(&s, &round->node_count)) return false;
    if (s.bound.least_excluded != CS_NO_COST) {
        cs_cost cost = cs_program_cost(core, s.bound.least_excluded);
        round->least_excluded = cs_lesser_cost(round->least_excluded, cost);
    }
    cs_bound_close(&s.bound);
    cs_free_blocks(&blocks);
    return true;
}
