/* The public calls of counts.h. */
#include <cartsum/counts.h>

#include "counting/exact.h"
#include "counting/methods.h"

size_t cartsum_big_length(const cartsum_input *input) {
    return input && input->arrays ? cs_big_length(input->arrays, input->array_count) : 1;
}

size_t cartsum_big_digits(const uint64_t *words, size_t length, char *digits) {
    return digits ? cs_big_digits(words, words ? length : 0, digits) : 0;
}

static bool count_bounds(cs_context *context, const cartsum_input *input, const cs_key *limit,
                         double bits, cs_bounds *bounds) {
    cs_problem problem;
    if (!(bits > 0)) {
        return cs_fail(context, CARTSUM_BAD_ARGUMENT, "bits is %g, but must be over 0, such as 0.1",
                       bits);
    }
    if (!bounds->low.words || !bounds->high.words)
        return cs_fail(context, CARTSUM_BAD_ARGUMENT, "the place for a bound is NULL");
    if (!cs_check_shape(context, input, &problem) || !cs_check_limit(context, &problem, limit) ||
        !cs_copy_and_check_values(context, &problem))
        return false;
    bounds->low.length = bounds->high.length = cs_big_length(problem.arrays, problem.array_count);
    return cs_count_bounds(context, &problem, cs_key_of_limit(&problem, *limit), bits, bounds);
}

cartsum_status cartsum_count_bounds(const cartsum_input *input, const void *limit, double bits,
                                    const cartsum_options *options, uint64_t *low, uint64_t *high,
                                    int *tied, cartsum_error *error) {
    cs_context context;
    cs_bounds bounds = {{low, 1}, {high, 1}, false};
    if (cs_context_open(&context, options)) count_bounds(&context, input, limit, bits, &bounds);
    if (tied) *tied = bounds.tied;
    return cs_context_close(&context, error);
}

static bool fitting_decimals(cs_context *context, const cartsum_input *input, int *decimals) {
    cs_problem problem;
    if (!decimals) return cs_fail(context, CARTSUM_BAD_ARGUMENT, "the place for decimals is NULL");
    if (context->options.operation == CARTSUM_PRODUCT)
        return cs_fail(context, CARTSUM_BAD_ARGUMENT, "decimals apply to sums, not to products");
    return cs_check_shape(context, input, &problem) && cs_check_values(context, &problem) &&
           cs_fitting_decimals(context, &problem, decimals);
}

cartsum_status cartsum_fitting_decimals(const cartsum_input *input, const cartsum_options *options,
                                        int *decimals, cartsum_error *error) {
    cs_context context;
    if (cs_context_open(&context, options)) fitting_decimals(&context, input, decimals);
    return cs_context_close(&context, error);
}

/* ---- The handle for the distribution of a sum ---- */

struct cartsum_distribution {
    cs_context context;
    cs_distribution sums;
};

cartsum_status cartsum_distribution_open(const cartsum_input *input,
                                         const double *const *probabilities,
                                         const cartsum_options *options,
                                         cartsum_distribution **distribution,
                                         cartsum_error *error) {
    cs_context context;
    cs_problem problem;
    bool usable = cs_context_open(&context, options);
    if (distribution) *distribution = NULL;
    if (!distribution || context.options.operation == CARTSUM_PRODUCT) {
        cs_fail(&context, CARTSUM_BAD_ARGUMENT, "%s",
                distribution ? "a distribution is of sums, not of products"
                             : "the place for the distribution is NULL");
        return cs_context_close(&context, error);
    }
    context.options.direction = CARTSUM_SMALLEST;
    usable =
        usable && cs_check_shape(&context, input, &problem) && cs_check_values(&context, &problem);
    cartsum_distribution *opened = usable ? cs_alloc(&context, 1, sizeof *opened) : NULL;
    if (!opened || !cs_make_distribution(&context, &problem, probabilities, &opened->sums))
        return cs_context_close(&context, error);
    opened->context = context;
    *distribution = opened;
    return cs_leave(&opened->context, error);
}

void cartsum_distribution_close(cartsum_distribution *distribution) {
    if (distribution) cs_close_handle(&distribution->context);
}

size_t cartsum_distribution_size(const cartsum_distribution *distribution) {
    if (!distribution) return 0;
    const cs_distribution *d = &distribution->sums;
    return d->has_infinite[0] + cs_count_reached(&d->tally) + d->has_infinite[1];
}

static bool begin(cartsum_distribution *distribution) {
    return distribution && cs_enter(&distribution->context);
}

/* No query changes the distribution, so none of their failures lasts. */
static cartsum_status end(cartsum_distribution *distribution, cartsum_error *error) {
    if (!distribution) return cs_refuse(CARTSUM_BAD_ARGUMENT, "the distribution is NULL", error);
    cartsum_status status = cs_leave(&distribution->context, error);
    distribution->context.error.status = CARTSUM_OK;
    return status;
}

static bool read_sums(cartsum_distribution *distribution, cs_key *values, double *probabilities) {
    const cs_distribution *d = &distribution->sums;
    for (size_t outcome = 0; (values || probabilities) && outcome <= cs_last_outcome(d);
         outcome++) {
        if (!cs_is_possible(d, outcome)) continue;
        if (values) *values++ = cs_outcome_value(d, outcome);
        if (probabilities) *probabilities++ = cs_outcome_chance(d, outcome);
        if (!cs_tick(&distribution->context, 1)) return false;
    }
    return true;
}

cartsum_status cartsum_distribution_read(cartsum_distribution *distribution, void *values,
                                         double *probabilities, uint64_t *counts,
                                         cartsum_error *error) {
    if (begin(distribution) && read_sums(distribution, values, probabilities) && counts) {
        cs_context step;
        cs_step_open(&step, &distribution->context);
        cs_write_counts(&step, &distribution->sums, counts);
        cs_step_close(&step, &distribution->context);
    }
    return end(distribution, error);
}

static bool begin_query(cartsum_distribution *distribution, cartsum_tail tail, const void *values,
                        const double *probabilities, size_t count) {
    if (!begin(distribution)) return false;
    cs_context *context = &distribution->context;
    if (tail != CARTSUM_AT_MOST && tail != CARTSUM_ABOVE) {
        return cs_fail(context, CARTSUM_BAD_ARGUMENT, "the tail is %d, which is none of its values",
                       (int)tail);
    }
    return count == 0 || (values && probabilities) ||
           cs_fail(context, CARTSUM_BAD_ARGUMENT, "the values or the probabilities are NULL");
}

cartsum_status cartsum_distribution_tails(cartsum_distribution *distribution, cartsum_tail tail,
                                          const void *values, size_t count, double *probabilities,
                                          cartsum_error *error) {
    bool going = begin_query(distribution, tail, values, probabilities, count);
    for (size_t i = 0; going && i < count; i++) {
        const cs_distribution *d = &distribution->sums;
        cs_key value = ((const cs_key *)values)[i];
        if (d->unit.real && isnan(value.real)) {
            cs_fail_at(&distribution->context, CARTSUM_BAD_ARGUMENT, CARTSUM_NOWHERE, i,
                       "position %zu: the value is NaN", i);
            break;
        }
        probabilities[i] = cs_tail(d, cs_outcome_within(d, value), tail == CARTSUM_ABOVE);
        going = cs_tick(&distribution->context, 16);
    }
    return end(distribution, error);
}

cartsum_status cartsum_distribution_quantiles(cartsum_distribution *distribution, cartsum_tail tail,
                                              const double *probabilities, size_t count,
                                              void *values, cartsum_error *error) {
    bool going = begin_query(distribution, tail, values, probabilities, count);
    for (size_t i = 0; going && i < count; i++) {
        const cs_distribution *d = &distribution->sums;
        double chance = probabilities[i];
        if (!(chance >= 0 && chance <= 1)) {
            cs_fail_at(&distribution->context, CARTSUM_BAD_ARGUMENT, CARTSUM_NOWHERE, i,
                       "position %zu: the probability %g is not from 0 to 1", i, chance);
            break;
        }
        ((cs_key *)values)[i] = cs_outcome_value(d, cs_quantile(d, chance, tail == CARTSUM_ABOVE));
        going = cs_tick(&distribution->context, 256);
    }
    return end(distribution, error);
}
