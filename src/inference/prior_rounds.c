/* The k best under a prior, from trees that grow in rounds.
 *
 * A round's tree holds every tuple within some gap of the price's bound, and is usually a tiny part
 * of the whole tree. When its results pass that gap, the next round starts again with a wider one.
 * Once the rounds have cost about as much as the whole tree would, that tree is built instead. */
#include "budget/rounds.h"
#include "inference/prior.h"
#include "structures/select.h"

/* ---- The price ----
 *
 * The price shows most options and totals to be of no use to the best tuples.
 *
 * An option's priced cost is its key plus the price times its weight, and its excess is how far
 * that lies above the least in its array. The prior counts as one more array, so all allowed tuples
 * weigh the same, and a tuple's key is one fixed bound plus the excesses of its options. Within a
 * gap of that bound, then, no option or partial sum has an excess over the gap. Any price gives a
 * true bound; the one chosen gives the highest, which is that of linear programming. */

/* The rounding of one sum through the deepest tree is some 2^-48 of the magnitudes in it. */
static const double RELATIVE_SLACK = 0x1p-44;

/* The options of one array, or the totals of the prior, at one price. */
typedef struct array_summary {
    double least, second; /* `second` is the next priced cost above `least` */
    double cost;          /* of the least, at no price */
    uint64_t weight;      /* of the least */
    double greatest;      /* the greatest magnitude of a finite cost, at no price */
} array_summary;

static void offer(const cs_prior_price *price, cs_key key, uint64_t weight,
                  array_summary *summary) {
    double priced = cs_priced(price, key, weight);
    double cost = cs_key_as_cost(price->arithmetic, key);
    double magnitude = fabs(cost);
    if (magnitude > summary->greatest && isfinite(magnitude)) summary->greatest = magnitude;
    if (priced < summary->least) {
        *summary = (array_summary){priced, summary->least, cost, weight, summary->greatest};
    } else if (priced > summary->least && priced < summary->second) {
        summary->second = priced;
    }
}

static array_summary summarise(const cs_prior_question *question, const cs_prior_price *price,
                               size_t array) {
    array_summary summary = {.least = INFINITY, .second = INFINITY};
    if (array < question->problem.array_count) {
        for (size_t i = 0; i < question->problem.arrays[array].length; i++) {
            offer(price, cs_problem_key(&question->problem, array, i),
                  question->totals.weights[array][i], &summary);
        }
        return summary;
    }
    /* In a plain range of totals, the best at any price is at one end. */
    const cs_key_profile *terms = &question->terms;
    size_t stride = terms->holes ? 1 : cs_max(1, terms->length - 1);
    for (size_t i = 0; i < terms->length; i += stride) {
        if (cs_has_key(terms, i)) offer(price, terms->keys[i], i, &summary);
    }
    return summary;
}

/* The sum is taken in halves, so that its rounding grows only with the logarithm of the count. */
static double add_up(const double *terms, size_t count) {
    if (count == 1) return *terms;
    return add_up(terms, count / 2) + add_up(terms + count / 2, count - count / 2);
}

typedef double price_number;

typedef struct price_solver {
    cs_context *context;
    const cs_prior_question *question;
    cs_prior_price *price;
    int64_t *gaps; /* each array's least excess above 0 */
} price_solver;

#include "budget/price_search.h"

static bool try_price(price_solver *solver, double per_unit, price_line *lowest) {
    const cs_prior_question *question = solver->question;
    cs_prior_price *price = solver->price;
    size_t count = question->problem.array_count + 1;
    double high = (double)question->totals.high;
    double magnitude = fabs(per_unit) * ((double)question->totals.spans[count - 1] + 2 * high);
    price->per_unit = per_unit;
    *lowest = (price_line){0, -high};
    for (size_t array = 0; array < count; array++) {
        array_summary summary = summarise(question, price, array);
        price->least[array] = summary.least;
        /* Doubles of zero or more are in the order of their bits. */
        solver->gaps[array] = (cs_key){.real = fabs(summary.second - summary.least)}.integer;
        lowest->cost += summary.cost;
        lowest->overweight += (double)summary.weight;
        magnitude += summary.greatest;
    }
    price->bound = add_up(price->least, count) - per_unit * high;
    price->slack = fmax(magnitude * RELATIVE_SLACK, 0x1p-1000);
    return cs_tick(solver->context, question->problem.value_count);
}

static bool find_best_price(price_solver *solver) {
    const cs_key_profile *terms = &solver->question->terms;
    price_line best;
    price_line extreme;
    if (!try_price(solver, 0, &best)) return false;
    /* At this price, one unit of weight outweighs any difference between finite costs. */
    double max_price = 4 * solver->price->slack / RELATIVE_SLACK;
    double range = terms->holes ? 0 : (double)terms->length - 1;
    bool allowed = best.overweight <= 0 && best.overweight >= -range;
    return allowed || !isfinite(solver->price->bound + max_price) ||
           (try_price(solver, copysign(max_price, best.overweight), &extreme) &&
            search_price(solver, best, extreme, max_price));
}

/* Infinite values can leave `bound` or `slack` infinite or NaN. Products get no price. */
static bool find_price(cs_context *context, cs_prior_rounds *rounds) {
    const cs_problem *problem = &rounds->question.problem;
    rounds->work_left -= (double)problem->value_count * WORK_PER_PRICED_OPTION;
    if (problem->arithmetic.kind == CS_REAL_PRODUCT) rounds->work_left = 0;
    if (rounds->work_left <= 0) return true;
    size_t count = problem->array_count + 1;
    rounds->price =
        (cs_prior_price){problem->arithmetic, .least = cs_alloc(context, count, sizeof(double))};
    int64_t *gaps = cs_alloc(context, count, sizeof *gaps);
    price_solver solver = {context, &rounds->question, &rounds->price, gaps};
    size_t choices = cs_min(FIRST_CHOICES, (count + 1) / 2);
    if (!rounds->price.least || !gaps || !find_best_price(&solver) ||
        !cs_items_select(context, (cs_items){gaps, NULL, count}, choices)) {
        return false;
    }
    double gap = (cs_key){.integer = gaps[choices - 1]}.real;
    rounds->gap = isfinite(gap) ? gap : 0;
    cs_free(context, gaps);
    return true;
}

/* ---- The rounds ---- */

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
