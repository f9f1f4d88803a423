#include "inference/prior_price.h"

#include "base/memory.h"
#include "structures/select.h"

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

/* Sets all of the price but its first gap. */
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

bool cs_find_prior_price(cs_context *context, const cs_prior_question *question,
                         cs_prior_price *price) {
    size_t count = question->problem.array_count + 1;
    *price = (cs_prior_price){.arithmetic = question->problem.arithmetic,
                              .least = cs_alloc(context, count, sizeof(double))};
    int64_t *gaps = cs_alloc(context, count, sizeof *gaps);
    size_t choices = cs_min(FIRST_CHOICES, (count + 1) / 2);
    if (!price->least || !gaps ||
        !find_best_price(&(price_solver){context, question, price, gaps}) ||
        !cs_items_select(context, (cs_items){gaps, NULL, count}, choices)) {
        return false;
    }
    double gap = (cs_key){.integer = gaps[choices - 1]}.real;
    price->first_gap = isfinite(gap) ? gap : 0;
    cs_free(context, gaps);
    return true;
}
