#include "inference/prior_price.h"

#include "base/memory.h"
#include "structures/select.h"

enum {
    /* The search takes about ten rounds. Stopping it early only weakens the bound. */
    MOST_ROUNDS = 30,
    /* Until a price is found that is too high, each is so many times the last. */
    PRICE_GROWTH = 8,
    /* The first gap leaves so many arrays a choice. More make the first tree costlier, and likelier
     * to be the last. */
    FIRST_CHOICES = 48
};

/* The rounding of one sum through the deepest tree is some 2^-48 of the magnitudes in it. */
static const double RELATIVE_SLACK = 0x1p-44;

/* The options of one array, or the totals of the prior, at one price. */
typedef struct array_summary {
    double least, second; /* `second` is the next priced cost above `least` */
    uint64_t weight;      /* of the least */
    double greatest;      /* the greatest magnitude of a finite cost, at no price */
} array_summary;

static void offer(const cs_prior_price *price, cs_key key, uint64_t weight,
                  array_summary *summary) {
    double priced = cs_priced(price, key, weight);
    double magnitude = fabs(cs_priced(price, key, 0));
    if (magnitude > summary->greatest && isfinite(magnitude)) summary->greatest = magnitude;
    if (priced < summary->least) {
        *summary = (array_summary){priced, summary->least, weight, summary->greatest};
    } else if (priced > summary->least && priced < summary->second) {
        summary->second = priced;
    }
}

static array_summary summarise(const cs_prior_question *question, const cs_prior_price *price,
                               size_t array) {
    array_summary summary = {INFINITY, INFINITY, 0, 0};
    if (array < question->problem.array_count) {
        for (size_t i = 0; i < question->problem.arrays[array].length; i++) {
            offer(price, cs_problem_key(&question->problem, array, i),
                  question->totals.weights[array][i], &summary);
        }
        return summary;
    }
    /* In a plain range of totals, the best at any price is at one end. */
    const cs_profile *terms = &question->terms;
    size_t stride = terms->holes ? 1 : cs_max(1, terms->length - 1);
    for (size_t i = 0; i < terms->length; i += stride) {
        if (cs_has_key(terms, i)) offer(price, terms->keys[i], i, &summary);
    }
    return summary;
}

/* The bound at one price, and how fast it rises with the price. It is concave. */
typedef struct tangent {
    double price, bound, slope;
} tangent;

/* The sum is taken in halves, so that its rounding grows only with the logarithm of the count. */
static double add_up(const double *terms, size_t count) {
    if (count == 1) return *terms;
    return add_up(terms, count / 2) + add_up(terms + count / 2, count - count / 2);
}

/* Sets all of the price but its first gap. `gaps` gets each array's least excess above 0. */
static tangent try_price(const cs_prior_question *question, double per_unit, cs_prior_price *price,
                         int64_t *gaps) {
    size_t count = question->problem.array_count + 1;
    double high = (double)question->totals.high;
    double slope = -high;
    double magnitude = fabs(per_unit) * ((double)question->totals.spans[count - 1] + 2 * high);
    price->per_unit = per_unit;
    for (size_t array = 0; array < count; array++) {
        array_summary summary = summarise(question, price, array);
        price->least[array] = summary.least;
        /* Doubles of zero or more are in the order of their bits. */
        gaps[array] = (cs_key){.real = fabs(summary.second - summary.least)}.integer;
        slope += (double)summary.weight;
        magnitude += summary.greatest;
    }
    price->bound = add_up(price->least, count) - per_unit * high;
    price->slack = fmax(magnitude * RELATIVE_SLACK, 0x1p-1000);
    return (tangent){per_unit, price->bound, slope};
}

/* Goes outwards from 0 until the bound falls, and then to where the tangents on each side meet. */
static bool search_price(cs_context *context, const cs_prior_question *question,
                         cs_prior_price *price, int64_t *gaps) {
    tangent inner = try_price(question, 0, price, gaps);
    tangent outer = inner;
    tangent best = inner;
    double span = (double)question->totals.spans[question->problem.array_count] + 1;
    double next = copysign(price->slack / RELATIVE_SLACK / span, inner.slope);
    for (int round = 0; round < MOST_ROUNDS && inner.slope != 0 && isfinite(next); round++) {
        tangent here = try_price(question, next, price, gaps);
        if (!cs_tick(context, question->problem.value_count)) return false;
        if (here.bound > best.bound) best = here;
        tangent *replaced = here.slope * inner.slope >= 0 ? &inner : &outer;
        bool bracketed = outer.price != 0 || replaced == &outer;
        if (outer.price != 0 && here.slope == replaced->slope) break;
        *replaced = here;
        double rise = outer.bound - inner.bound - outer.slope * (outer.price - inner.price);
        next = bracketed ? inner.price + rise / (inner.slope - outer.slope) : next * PRICE_GROWTH;
    }
    try_price(question, best.price, price, gaps);
    return true;
}

bool cs_find_prior_price(cs_context *context, const cs_prior_question *question,
                         cs_prior_price *price) {
    size_t count = question->problem.array_count + 1;
    *price = (cs_prior_price){.arithmetic = question->problem.arithmetic,
                              .least = cs_alloc(context, count, sizeof(double))};
    int64_t *gaps = cs_alloc(context, count, sizeof *gaps);
    size_t choices = cs_min(FIRST_CHOICES, (count + 1) / 2);
    if (!price->least || !gaps || !search_price(context, question, price, gaps) ||
        !cs_items_select(context, (cs_items){gaps, NULL, count}, choices)) {
        return false;
    }
    double gap = (cs_key){.integer = gaps[choices - 1]}.real;
    price->first_gap = isfinite(gap) ? gap : 0;
    cs_free(context, gaps);
    return true;
}
