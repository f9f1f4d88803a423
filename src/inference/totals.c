/* Totals: a prior, checked and restated in small whole numbers.
 *
 * Each array's least weight is taken from its weights, and all are divided by their greatest common
 * divisor. The totals of any group of arrays then run from 0 to the sum of their spans. */
#include <inttypes.h>

#include "base/divisor.h"
#include "base/validate.h"
#include "inference/prior.h"

/* ---- Checks ---- */

static bool check_pointers(cs_context *context, const cs_problem *problem,
                           const cartsum_prior *prior) {
    if (!prior->weights) return cs_fail(context, CARTSUM_BAD_ARGUMENT, "prior.weights is NULL");
    for (size_t i = 0; i < problem->array_count; i++) {
        if (prior->weights[i]) continue;
        return cs_fail_at(context, CARTSUM_BAD_ARGUMENT, i, CARTSUM_NOWHERE,
                          "the weights of array %zu are NULL", i);
    }
    if (prior->total_count > CARTSUM_MAX_LENGTH) {
        return cs_fail(context, CARTSUM_BAD_INPUT, "the prior has %zu totals; the limit is %d",
                       prior->total_count, CARTSUM_MAX_LENGTH);
    }
    return prior->totals || (!prior->terms && prior->total_count == 0) ||
           cs_fail(context, CARTSUM_BAD_ARGUMENT, "the prior has terms or a count, but no totals");
}

static bool check_distinct(cs_context *context, const cartsum_prior *prior) {
    size_t count = prior->total_count;
    if (count < 2) return true;
    cs_key *sorted = cs_alloc(context, count, sizeof *sorted);
    if (!sorted) return false;
    for (size_t i = 0; i < count; i++) sorted[i].integer = prior->totals[i];
    cs_sorter sorter = {0};
    if (!cs_sort(context, &sorter, (cs_arithmetic){CS_INTEGER_SUM, false}, sorted, NULL, count)) {
        return false;
    }
    for (size_t i = 1; i < count; i++) {
        if (!cs_equal(sorted[i - 1], sorted[i])) continue;
        return cs_fail(context, CARTSUM_BAD_INPUT, "the prior lists the total %" PRId64 " twice",
                       sorted[i].integer);
    }
    cs_free(context, sorted);
    return true;
}

/* The least sum of some arrays, or the greatest. */
static cs_key extreme_sum(const cs_problem *problem, size_t begin, size_t end, bool greatest) {
    cs_arithmetic plain = {problem->arithmetic.kind, false};
    if (end - begin > 1) {
        size_t middle = cs_middle(begin, end);
        return cs_combine(plain, extreme_sum(problem, begin, middle, greatest),
                          extreme_sum(problem, middle, end, greatest));
    }
    const cs_key *values = problem->arrays[begin].values;
    cs_key extreme = values[0];
    for (size_t i = 1; i < problem->arrays[begin].length; i++) {
        if (cs_less(plain, extreme, values[i]) == greatest) extreme = values[i];
    }
    return extreme;
}

/* Why a term can't be combined with a sum, or NULL if it can. */
static const char *term_fault(cs_kind kind, cs_key term, cs_key sum) {
    if (kind != CS_INTEGER_SUM && isnan(term.real)) return "is NaN";
    if (kind == CS_REAL_PRODUCT && term.real < 0)
        return "is negative, and ranking by product needs values of zero or more";
    if (cs_can_combine(kind, sum, term)) return NULL;
    if (kind == CS_INTEGER_SUM) return "would overflow int64 with some sum; use doubles or rescale";
    return kind == CS_REAL_SUM ? "would add opposite infinities with some sum"
                               : "would multiply zero by infinity with some product";
}

static bool check_terms(cs_context *context, const cs_problem *problem,
                        const cartsum_prior *prior) {
    const cs_key *terms = prior->terms;
    cs_kind kind = problem->arithmetic.kind;
    for (int greatest = 0; terms && greatest < 2; greatest++) {
        cs_key sum = extreme_sum(problem, 0, problem->array_count, greatest);
        for (size_t i = 0; i < prior->total_count; i++) {
            const char *fault = term_fault(kind, terms[i], sum);
            if (!fault) continue;
            return cs_fail_at(context,
                              kind == CS_INTEGER_SUM ? CARTSUM_OVERFLOW : CARTSUM_BAD_INPUT,
                              CARTSUM_NOWHERE, i, "the prior's term for the total %" PRId64 " %s",
                              prior->totals[i], fault);
        }
    }
    return true;
}

/* ---- Restating ---- */

static uint64_t distance(int64_t from, int64_t to) { return (uint64_t)to - (uint64_t)from; }

static bool restate_weights(cs_context *context, const cs_problem *problem, cs_totals *totals,
                            int64_t *greatest_total) {
    uint64_t *restated = cs_alloc(context, problem->value_count, sizeof *restated);
    if (!restated) return false;
    totals->spans[0] = 0;
    for (size_t i = 0; i < problem->array_count; restated += problem->arrays[i++].length) {
        const int64_t *weights = totals->prior->weights[i];
        int64_t least = weights[0];
        int64_t greatest = weights[0];
        for (size_t j = 1; j < problem->arrays[i].length; j++) {
            least = weights[j] < least ? weights[j] : least;
            greatest = weights[j] > greatest ? weights[j] : greatest;
        }
        if (__builtin_add_overflow(totals->least_total, least, &totals->least_total) ||
            __builtin_add_overflow(*greatest_total, greatest, greatest_total)) {
            return cs_fail_at(context, CARTSUM_OVERFLOW, i, CARTSUM_NOWHERE,
                              "array %zu: a total weight would overflow int64; rescale the weights "
                              "to larger units",
                              i);
        }
        for (size_t j = 0; j < problem->arrays[i].length; j++) {
            restated[j] = distance(least, weights[j]);
            if (totals->step != 1) totals->step = cs_common_divisor(restated[j], totals->step);
        }
        totals->weights[i] = restated;
        totals->spans[i + 1] = totals->spans[i] + distance(least, greatest);
    }
    totals->step = cs_max(totals->step, 1);
    for (size_t i = 0; i <= problem->array_count; i++) totals->spans[i] /= totals->step;
    for (size_t j = 0; totals->step > 1 && j < problem->value_count; j++)
        totals->weights[0][j] /= totals->step;
    return true;
}

bool cs_restate_total(const cs_totals *totals, int64_t total, uint64_t *restated) {
    uint64_t above = distance(totals->least_total, total);
    *restated = above / totals->step;
    return total >= totals->least_total && above % totals->step == 0 && *restated >= totals->low &&
           *restated <= totals->high;
}

static void narrow_to_range(cs_totals *totals, int64_t greatest_total) {
    const cartsum_prior *prior = totals->prior;
    int64_t low = prior->low > totals->least_total ? prior->low : totals->least_total;
    int64_t high = prior->high < greatest_total ? prior->high : greatest_total;
    uint64_t above = distance(totals->least_total, low);
    totals->low = above / totals->step + (above % totals->step != 0);
    totals->high = distance(totals->least_total, high) / totals->step;
    totals->any = low <= high && totals->low <= totals->high;
}

static void narrow_to_list(cs_totals *totals) {
    uint64_t low = UINT64_MAX;
    uint64_t high = 0;
    for (size_t i = 0; i < totals->prior->total_count; i++) {
        uint64_t total = 0;
        if (!cs_restate_total(totals, totals->prior->totals[i], &total)) continue;
        low = cs_min(low, total);
        high = cs_max(high, total);
    }
    totals->low = low;
    totals->high = high;
    totals->any = low <= high;
}

bool cs_totals_read(cs_context *context, const cs_problem *problem, const cartsum_prior *prior,
                    cs_totals *totals) {
    if (!check_pointers(context, problem, prior) || !check_distinct(context, prior) ||
        !check_terms(context, problem, prior)) {
        return false;
    }
    *totals = (cs_totals){
        .prior = prior,
        .weights = cs_alloc(context, problem->array_count, sizeof(uint64_t *)),
        .spans = cs_alloc(context, problem->array_count + 1, sizeof(uint64_t)),
    };
    int64_t greatest_total = 0;
    if (!totals->weights || !totals->spans ||
        !restate_weights(context, problem, totals, &greatest_total)) {
        return false;
    }
    narrow_to_range(totals, greatest_total);
    if (totals->any && prior->totals) narrow_to_list(totals);
    return true;
}
