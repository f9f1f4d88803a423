/* Answering a question about a lattice by its cheapest method.
 *
 * Tallies cost about the range times the number of options, at any rank. The engine costs about the
 * square root of the rank, at any range. The tallies' cost is foreseen, and the engine is tried for
 * a share of it. */

#include "counting/methods.h"

/* ---- Memory ---- */

bool cs_is_affordable(cs_context *context, cs_estimate cost) {
    return cs_take_outcome(context, cs_afford(context, cost.bytes)) == CS_ANSWERED;
}

bool cs_fail_too_wide(cs_context *context, cs_estimate cost, const char *advice) {
    double limit = (double)cs_memory_limit(context);
    double need = cost.bytes + (double)context->used_bytes;
    return cs_fail(context, CARTSUM_MEMORY_LIMIT,
                   "the sums take too many different values: this needs %s %s of working memory, "
                   "and the memory limit is %s; %s",
                   need > limit ? "up to" : "more than", cs_describe_bytes(fmax(need, limit)).text,
                   cs_describe_bytes(limit).text, advice);
}

/* ---- The methods on trial ---- */

typedef bool method(cs_context *, const cs_lattice *, cs_count_query *);

static cs_outcome try_method(method *ask, cs_context *context, const cs_lattice *lattice,
                             cs_count_query *question, double allowance) {
    cs_context trial;
    cs_trial_open(&trial, context, allowance);
    return cs_trial_close(&trial, context, ask(&trial, lattice, question));
}

/* Rounding the steps up gives a coarse problem whose k-th sum is no less than the true one. Its
 * tallies are short, and the true ones can then be cut off there. */
static bool bound_reach(cs_context *context, const cs_lattice *lattice, cs_count_query *question) {
    uint64_t divisor =
        question->reach / cs_max(MIN_COARSE_CELLS, COARSE_CELLS_PER_ARRAY * lattice->count);
    cs_lattice coarse;
    if (divisor < MIN_COARSE_DIVISOR) return true;
    if (!cs_coarsen(context, lattice, divisor, true, &coarse)) return false;
    cs_count_query rough = {true, question->reach / divisor + lattice->count, question->count};
    if (!cs_ask_halves(context, &coarse, &rough)) return false;
    if (rough.reach <= question->reach / divisor) question->reach = rough.reach * divisor;
    return true;
}

/* Repeats that for as long as it halves the reach. */
static bool lower_reach(cs_context *context, cs_lattice *lattice, cs_count_query *question,
                        double allowance) {
    uint64_t before = 0;
    do {
        before = question->reach;
        cs_outcome outcome = try_method(bound_reach, context, lattice, question, allowance);
        if (outcome != CS_ANSWERED) return outcome != CS_FAILED;
        if (!cs_drop_beyond(context, lattice, question->reach)) return false;
    } while (question->reach < before / 2);
    return true;
}

/* Short trials come first, so that neither method waits long for the other. */
static cs_outcome race(cs_context *context, cs_lattice *lattice, cs_count_query *question,
                       bool any_size, cs_estimate *cost) {
    if (!cs_forecast_halves(context, lattice, question, cost)) return CS_FAILED;
    double allowance = fmin(ENGINE_SHARE * cost->work, TALLY_TRIAL);
    cs_outcome engine = try_method(cs_ask_balanced_tree, context, lattice, question, allowance);
    if (cs_is_settled(engine) || (engine == CS_OUT_OF_RANGE && !any_size)) return engine;

    if (question->finds_reach && !(lower_reach(context, lattice, question,
                                               fmin(ENGINE_SHARE * cost->work, 10 * allowance)) &&
                                   cs_forecast_halves(context, lattice, question, cost)))
        return CS_FAILED;
    bool affordable = cs_is_affordable(context, *cost);
    if (!affordable || ENGINE_SHARE * cost->work > TALLY_TRIAL) {
        cs_outcome tallies = try_method(cs_ask_halves, context, lattice, question, TALLY_TRIAL);
        if (cs_is_settled(tallies)) return tallies;
        allowance = affordable ? ENGINE_SHARE * cost->work : INFINITY;
        if (engine == CS_GAVE_UP)
            engine = try_method(cs_ask_balanced_tree, context, lattice, question, allowance);
        if (cs_is_settled(engine) || (engine == CS_OUT_OF_RANGE && !any_size)) return engine;
    }
    return affordable ? try_method(cs_ask_halves, context, lattice, question, INFINITY) : engine;
}

/* ---- Asking from the nearer end ---- */

static double mean_steps(const cs_lattice *lattice) {
    double mean = 0;
    for (const cs_addend *a = lattice->arrays; a < lattice->arrays + lattice->count; a++) {
        double total = 0;
        for (size_t j = 0; j < a->length; j++) total += a->weights[j] * (double)a->steps[j];
        mean += total / (double)a->options;
    }
    return mean;
}

static cs_outcome find_reach(cs_context *context, cs_lattice *lattice, cs_count_query *question,
                             cs_big total, cs_estimate *cost) {
    cs_big from_last = total;
    cs_big_subtract(from_last, question->count);
    cs_big_add_shifted(from_last, 1, 0);
    if (cs_big_less(from_last, question->count)) {
        cs_mirror(lattice);
        question->count = from_last;
    }
    return race(context, lattice, question, true, cost);
}

static cs_outcome find_count(cs_context *context, cs_lattice *lattice, cs_count_query *question,
                             bool any_size, cs_big total, cs_estimate *cost) {
    bool holds_all = question->reach == lattice->range;
    bool may_turn = any_size || cs_big_saturate(total) < CS_TOO_MANY;
    if (!holds_all && !(may_turn && (double)question->reach > mean_steps(lattice)))
        return race(context, lattice, question, any_size, cost);
    if (!holds_all) {
        cs_mirror(lattice);
        question->reach = lattice->range - question->reach - 1;
        if (!cs_drop_beyond(context, lattice, question->reach)) return CS_FAILED;
        cs_outcome outcome = race(context, lattice, question, true, cost);
        if (outcome != CS_ANSWERED) return outcome;
        cs_big_subtract(total, question->count);
    }
    cs_big_copy(total, question->count);
    return CS_ANSWERED;
}

cs_outcome cs_ask_cheapest(cs_context *context, cs_lattice *lattice, cs_count_query *question,
                           bool any_size, cs_estimate *tallies) {
    cs_big total;
    if ((!question->finds_reach && !cs_narrow_for_count(context, lattice, &question->reach)) ||
        !cs_big_new(context, question->count.length, &total) ||
        !cs_count_finite(context, lattice, total))
        return CS_FAILED;
    return question->finds_reach ? find_reach(context, lattice, question, total, tallies)
                                 : find_count(context, lattice, question, any_size, total, tallies);
}
