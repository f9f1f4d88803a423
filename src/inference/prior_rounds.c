#include "inference/prior_rounds.h"

#include "base/memory.h"

#include "budget/rounds.h"

static bool read_terms(cs_context *context, cs_prior_question *question) {
    const cs_totals *totals = &question->totals;
    const cartsum_prior *prior = totals->prior;
    cs_arithmetic arithmetic = question->problem.arithmetic;
    cs_key_profile *terms = &question->terms;
    terms->length = (size_t)(totals->high - totals->low) + 1;
    terms->keys = cs_alloc(context, terms->length, sizeof *terms->keys);
    terms->holes = prior->totals ? cs_alloc(context, terms->length, sizeof(bool)) : NULL;
    if (!terms->keys || (prior->totals && !terms->holes)) return false;
    cs_key neutral = {.real = arithmetic.kind == CS_REAL_PRODUCT ? 1 : 0};
    for (size_t i = 0; i < terms->length; i++) terms->keys[i] = cs_to_key(arithmetic, neutral);
    if (terms->holes) memset(terms->holes, true, terms->length);
    for (size_t i = 0; terms->holes && i < prior->total_count; i++) {
        uint64_t total = 0;
        if (!cs_restate_total(totals, prior->totals[i], &total)) continue;
        cs_key term = prior->terms ? ((const cs_key *)prior->terms)[i] : neutral;
        terms->keys[totals->high - total] = cs_to_key(arithmetic, term);
        terms->holes[totals->high - total] = false;
    }
    if (cs_needs_wide_keys(&question->problem, terms)) {
        if (!cs_widen_profile(context, arithmetic, terms)) return false;
        question->wide_scale = question->problem.exponent;
        question->problem.exponent = 0;
    }
    return cs_tick(context, terms->length);
}

static bool find_price(cs_context *context, cs_prior_rounds *rounds) {
    const cs_problem *problem = &rounds->question.problem;
    rounds->work_left -= (double)problem->value_count * WORK_PER_PRICED_OPTION;
    if (problem->arithmetic.kind == CS_REAL_PRODUCT) rounds->work_left = 0;
    if (rounds->work_left <= 0) return true;
    if (!cs_find_prior_price(context, &rounds->question, &rounds->price)) return false;
    rounds->gap = rounds->price.first_gap;
    return true;
}

static bool start_round(cs_context *context, cs_prior_rounds *rounds) {
    const cs_prior_price *price = &rounds->price;
    double gap = rounds->gap + price->slack;
    /* The second test also keeps every finite sum, at any price, clear of overflow. */
    bool priced = rounds->work_left > 0 && isfinite(price->bound + gap + price->slack * 0x1p50);
    if (!cs_prior_tree_build(context, &rounds->question, priced ? price : NULL, gap + price->slack,
                             &rounds->tree)) {
        return false;
    }
    /* The next round would take at least as much again. */
    rounds->work_left -= 2 * rounds->tree.work;
    return true;
}

bool cs_prior_rounds_open(cs_context *context, const cs_problem *problem, const cs_totals *totals,
                          cs_prior_rounds *rounds) {
    *rounds = (cs_prior_rounds){.question = {.problem = *problem, .totals = *totals},
                                .tree.least_dropped = NAN};
    if (!totals->any) return true;
    if (!cs_prior_tree_check_room(context, &rounds->question, &rounds->work_left) ||
        !read_terms(context, &rounds->question) || !find_price(context, rounds)) {
        return false;
    }
    rounds->question.sums_are_exact = cs_sums_are_exact(problem);
    cs_keep_all(context);
    return start_round(context, rounds);
}

/* One call of cs_prior_rounds_get. */
typedef struct request {
    cs_context *context;
    cs_prior_rounds *rounds;
    uint32_t rank, *row;
    bool *found;
    cs_key *key;
} request;

/* The round is the last if no tuple that its tree leaves out could change the result. */
static inline bool read_result(const request *r, cs_round *round) {
    cs_prior_rounds *rounds = r->rounds;
    const cs_prior_price *price = &rounds->price;
    if (!cs_prior_tree_get(r->context, &rounds->tree, r->rank, r->found, r->key, r->row))
        return false;
    round->gap = rounds->gap;
    round->is_last = isnan(rounds->tree.least_dropped) ||
                     (*r->found && cs_key_as_cost(price->arithmetic, *r->key) <=
                                       price->bound + rounds->gap + price->slack);
    return true;
}

static bool run_round(void *solver, double increase, cs_round *round) {
    const request *r = solver;
    r->rounds->gap = fmax(r->rounds->gap + increase, r->rounds->tree.least_dropped);
    r->rounds->work_left -= (double)r->rank * WORK_PER_REPEATED_RESULT;
    cs_free_work(r->context);
    return start_round(r->context, r->rounds) && read_result(r, round);
}

bool cs_prior_rounds_get(cs_context *context, cs_prior_rounds *rounds, uint32_t rank, bool *found,
                         cs_key *key, uint32_t *row) {
    request r = {context, rounds, rank, row, found, key};
    cs_round latest = {0};
    return read_result(&r, &latest) &&
           cs_run_rounds(run_round, &r, latest, rank + (size_t)1, GAP_GROWTH);
}
