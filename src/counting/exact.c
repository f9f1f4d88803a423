#include "counting/exact.h"

#include "counting/methods.h"
#include "engine/forecast.h"

/* A count up to `key`, or the key of the rank `count`. */
typedef struct request {
    bool finds_key, any_size;
    cs_key key;
    cs_big count;
} request;

/* Scaled products round as they are shown, so search the keys instead of scaling the limit. */
cs_key cs_key_of_limit(const cs_problem *problem, cs_key limit) {
    cs_arithmetic arithmetic = problem->arithmetic;
    cs_key bound = cs_to_key(arithmetic, limit);
    if (problem->exponent == 0) return bound;
    int64_t low = cs_ordinal(arithmetic, cs_best_key(arithmetic));
    for (int64_t high = cs_ordinal(arithmetic, cs_worst_key(arithmetic)) + 1; low + 1 < high;) {
        int64_t middle = cs_midpoint(low, high);
        cs_key shown =
            cs_to_key(arithmetic, cs_problem_value(problem, cs_from_ordinal(arithmetic, middle)));
        *(cs_less(arithmetic, bound, shown) ? &high : &low) = middle;
    }
    return cs_from_ordinal(arithmetic, low);
}

bool cs_count_tuples(cs_context *context, const cs_problem *problem, cs_big count) {
    cs_big_set(count, 1);
    for (size_t i = 0; i < problem->array_count;) {
        uint64_t factor = 1;
        while (i < problem->array_count && factor <= UINT32_MAX)
            factor *= problem->arrays[i++].length;
        cs_big_multiply(count, factor);
        if (!cs_tick(context, count.length / 4)) return false;
    }
    return true;
}

/* ---- The problem's own engine ---- */

/* An engine that is stopped midway has to start again. *refusal is set to its status. */
static cs_outcome try_engine(cs_engine *engine, request *asked, double allowance,
                             cartsum_status *refusal) {
    cs_context *context = engine->plain.tree.context;
    uint64_t deadline = context->deadline;
    cs_allow_work(context, allowance);
    bool answered = cs_ask_engine(engine, asked->finds_key, &asked->key, asked->count);
    cs_set_deadline(context, deadline);
    *refusal = context->error.status;
    cs_outcome outcome = cs_take_outcome(context, answered);
    return outcome == CS_GAVE_UP && !cs_engine_restart(engine, false) ? CS_FAILED : outcome;
}

/* ---- Its lattice ---- */

static cs_outcome count_on_lattice(cs_context *context, cs_lattice *lattice, cs_unit unit,
                                   cs_key limit, request *asked, cs_big infinite,
                                   cs_estimate *cost) {
    cs_count_query question = {.finds_reach = false};
    if (!cs_big_new(context, infinite.length, &question.count)) return CS_FAILED;
    if (cs_steps_to_value(lattice, unit, limit, &question.reach)) {
        cs_outcome outcome = cs_ask_cheapest(context, lattice, &question, asked->any_size, cost);
        if (outcome != CS_ANSWERED) return outcome;
    }
    cs_big_add(question.count, infinite);
    if (!asked->any_size && cs_big_saturate(question.count) == CS_TOO_MANY) return CS_OUT_OF_RANGE;
    cs_big_copy(question.count, asked->count);
    return CS_ANSWERED;
}

/* Sets the request's key to a value. */
static cs_outcome rank_on_lattice(cs_context *context, cs_lattice *lattice, cs_unit unit,
                                  request *asked, cs_big infinite, cs_estimate *cost) {
    cs_count_query question = {true, .reach = lattice->range};
    cs_big finite;
    if (!cs_big_new(context, infinite.length, &question.count) ||
        !cs_big_new(context, infinite.length, &finite) ||
        !cs_count_finite(context, lattice, finite))
        return CS_FAILED;
    bool is_before = !cs_big_less(infinite, asked->count);
    cs_big_copy(asked->count, question.count);
    cs_big_subtract(question.count, infinite);
    if (is_before || cs_big_less(finite, question.count)) {
        asked->key.real = is_before == lattice->mirrored ? INFINITY : -INFINITY;
        return CS_ANSWERED;
    }
    cs_outcome outcome = cs_ask_cheapest(context, lattice, &question, true, cost);
    asked->key = cs_value_of_steps(lattice, unit, question.reach);
    return outcome;
}

static cs_outcome ask_lattice(cs_context *context, const cs_problem *problem, cs_unit unit,
                              request *asked, cs_estimate *cost) {
    cs_lattice lattice;
    cs_big infinite;
    if (!cs_exact_lattice(context, problem, unit, NULL, &lattice) ||
        !cs_big_new(context, cs_big_length(problem->arrays, problem->array_count), &infinite) ||
        !cs_count_infinite(context, &lattice, false, infinite))
        return CS_FAILED;
    if (!asked->finds_key) {
        cs_key limit = cs_to_value(problem->arithmetic, asked->key);
        return count_on_lattice(context, &lattice, unit, limit, asked, infinite, cost);
    }
    cs_outcome outcome = rank_on_lattice(context, &lattice, unit, asked, infinite, cost);
    asked->key = cs_to_key(problem->arithmetic, asked->key);
    return outcome;
}

static cs_outcome try_lattice(cs_counter *counter, cs_unit unit, request *asked,
                              cs_estimate *cost) {
    const cs_tree *tree = &counter->engine->plain.tree;
    uint64_t before = cs_work_done(tree->context);
    cs_context step;
    cs_step_open(&step, tree->context);
    cs_outcome outcome = ask_lattice(&step, tree->problem, unit, asked, cost);
    cs_step_close(&step, tree->context);
    counter->restarted = cs_work_done(tree->context);
    counter->lattice_work += (double)(counter->restarted - before);
    return outcome == CS_FAILED ? cs_take_outcome(tree->context, false) : outcome;
}

/* ---- Both ---- */

static const char *advice_for(const request *asked) {
    return asked->finds_key ? "round the values to fewer decimals"
                            : "round the values to fewer decimals, or ask for bounds";
}

static bool answer_rounded(cs_engine *engine, request *asked) {
    if (cs_ask_engine(engine, asked->finds_key, &asked->key, asked->count)) return true;
    const cs_tree *tree = &engine->plain.tree;
    cartsum_error error = tree->context->error;
    bool is_product = tree->arithmetic.kind == CS_REAL_PRODUCT;
    if ((error.status != CARTSUM_MEMORY_LIMIT && error.status != CARTSUM_OVERFLOW) ||
        (is_product && asked->finds_key))
        return false;
    tree->context->error.status = CARTSUM_OK;
    return cs_fail(tree->context, error.status, "%s; %s", error.message,
                   is_product ? "ask for bounds" : advice_for(asked));
}

/* Giving up throws the engine's work away, so it may first do as much again. */
static double engine_allowance(cs_counter *counter) {
    const cs_tree *tree = &counter->engine->plain.tree;
    double allowance = FIRST_TRIAL + ENGINE_TRIAL_PER_VALUE * (double)tree->problem->value_count +
                       (double)(cs_work_done(tree->context) - counter->restarted);
    if (counter->lattice_work < 2 * counter->last_spent) return allowance;
    counter->last_spent = counter->lattice_work;
    counter->lattice_work = 0;
    return allowance + counter->last_spent;
}

static bool answer(cs_counter *counter, request *asked) {
    cs_engine *engine = counter->engine;
    const cs_problem *problem = engine->plain.tree.problem;
    cs_context *context = engine->plain.tree.context;
    cs_unit unit;
    if (!cs_adds_exactly(problem, &unit)) return answer_rounded(engine, asked);
    cartsum_status refusal = CARTSUM_OK;
    cs_estimate tallies = {0};
    cs_outcome outcome = try_engine(engine, asked, engine_allowance(counter), &refusal);
    if (outcome == CS_GAVE_UP || (outcome == CS_OUT_OF_RANGE && asked->any_size))
        outcome = try_lattice(counter, unit, asked, &tallies);
    /* The engine's own order of the arrays may yet fit where nothing else did. */
    if (outcome == CS_GAVE_UP && refusal == CS_OUT_OF_TIME)
        outcome = try_engine(engine, asked, INFINITY, &refusal);
    if (cs_is_settled(outcome)) return outcome == CS_ANSWERED;
    if (outcome == CS_OUT_OF_RANGE && !asked->any_size) return cs_fail_count(context);
    return cs_fail_too_wide(context, tallies, advice_for(asked));
}

bool cs_count_exactly(cs_counter *counter, cs_key limit, bool any_size, cs_big count) {
    const cs_tree *tree = &counter->engine->plain.tree;
    if (any_size && !cs_less(tree->arithmetic, limit, tree->greatest))
        return cs_count_tuples(tree->context, tree->problem, count);
    request asked = {false, any_size, limit, count};
    return answer(counter, &asked);
}

static bool check_big_rank(cs_context *context, const cs_problem *problem, cs_big rank) {
    cs_big tuples = {.length = cs_big_length(problem->arrays, problem->array_count)};
    tuples.words = cs_alloc(context, tuples.length, sizeof *tuples.words);
    bool exists = tuples.words && cs_count_tuples(context, problem, tuples) &&
                  (!cs_big_less(tuples, rank) ||
                   cs_fail(context, CARTSUM_BAD_ARGUMENT, "the rank is past the last tuple"));
    cs_free(context, tuples.words);
    return exists;
}

bool cs_kth_exactly(cs_counter *counter, cs_big rank, cs_key *key) {
    const cs_tree *tree = &counter->engine->plain.tree;
    request asked = {true, true, .count = rank};
    if ((cs_big_saturate(rank) == CS_TOO_MANY &&
         !check_big_rank(tree->context, tree->problem, rank)) ||
        !answer(counter, &asked))
        return false;
    *key = asked.key;
    return true;
}
