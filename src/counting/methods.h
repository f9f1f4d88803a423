/* What is computed from a lattice: counts, k-th sums, bounds and distributions. */
#ifndef CS_COUNTING_METHODS_H
#define CS_COUNTING_METHODS_H

#include "counting/lattice.h"
#include "engine/query.h"

/* Trying a method whose cost is hard to foresee.
 *
 * The engine's cost depends on the rank, on skew and on ties, and a list's on how many sums are
 * equal. So such a method runs in a context of its own, for a share of what the surer method would
 * cost. If it runs out of time or memory, the job goes on as if it had not been tried. Time here
 * is counted work, so the outcome does not depend on the machine's load. */
typedef enum cs_outcome {
    CS_ANSWERED,
    CS_GAVE_UP,      /* more time or memory may do */
    CS_OUT_OF_RANGE, /* a count passes 2^63 - 1 */
    CS_FAILED        /* and so has the job */
} cs_outcome;

/* Sets a deadline, unless there is an earlier one. The allowance may be infinite. */
static inline void cs_allow_work(cs_context *context, double allowance) {
    double deadline = (double)cs_work_done(context) + allowance + 1;
    if (deadline < (context->deadline ? (double)context->deadline : 0x1p62))
        cs_set_deadline(context, (uint64_t)deadline);
}

static inline void cs_trial_open(cs_context *trial, const cs_context *job, double allowance) {
    cs_step_open(trial, job);
    cs_allow_work(trial, allowance);
}

/* The outcome of work in a context. It clears a failure that another method might avoid. */
static inline cs_outcome cs_take_outcome(cs_context *context, bool answered) {
    cartsum_status status = context->error.status;
    if (answered) return CS_ANSWERED;
    if (status != CS_OUT_OF_TIME && status != CARTSUM_MEMORY_LIMIT && status != CARTSUM_OVERFLOW)
        return CS_FAILED;
    context->error.status = CARTSUM_OK;
    return status == CARTSUM_OVERFLOW ? CS_OUT_OF_RANGE : CS_GAVE_UP;
}

static inline cs_outcome cs_trial_close(cs_context *trial, cs_context *job, bool answered) {
    cs_step_close(trial, job);
    return cs_take_outcome(job, answered);
}

static inline bool cs_is_settled(cs_outcome outcome) {
    return outcome == CS_ANSWERED || outcome == CS_FAILED;
}

/* ---- Exact answers (halves.c, balanced_tree.c, cheapest.c, fitting_decimals.c) ---- */

/* A count or a k-th sum: each method answers both. With `finds_reach`, `count` is a rank that
 * exists, and `reach` is at least its sum until the answer lowers it to that. Otherwise the answer
 * sets `count` to the number of sums within `reach`. */
typedef struct cs_count_query {
    bool finds_reach;
    uint64_t reach;
    cs_big count;
} cs_count_query;

/* The most that the answer can cost. */
bool cs_forecast_halves(cs_context *context, const cs_lattice *lattice,
                        const cs_count_query *question, cs_estimate *cost);

bool cs_ask_halves(cs_context *context, const cs_lattice *lattice, cs_count_query *question);

/* Sets *key to that of the rank `count`, or else `count` to the number of keys up to *key. */
bool cs_ask_engine(cs_engine *engine, bool finds_key, cs_key *key, cs_big count);

/* A count or rank past 2^63 - 1 is CARTSUM_OVERFLOW. The context keeps the engine's memory. */
bool cs_ask_balanced_tree(cs_context *context, const cs_lattice *lattice, cs_count_query *question);

/* It changes the lattice, whose steps keep their values only when a reach is found. Unless
 * `any_size`, a count past 2^63 - 1 may be left as out of range. *tallies is set to their cost. */
cs_outcome cs_ask_cheapest(cs_context *context, cs_lattice *lattice, cs_count_query *question,
                           bool any_size, cs_estimate *tallies);

typedef struct cs_extent {
    double least, greatest; /* of an array's finite values, or 0 if it has none */
} cs_extent;

static inline cs_extent cs_finite_extent(cs_kind kind, cartsum_array array) {
    cs_extent found = {INFINITY, -INFINITY};
    for (size_t j = 0; j < array.length; j++) {
        cs_key key = ((const cs_key *)array.values)[j];
        double value = kind == CS_INTEGER_SUM ? (double)key.integer : key.real;
        if (isfinite(value))
            found =
                (cs_extent){cs_min_real(found.least, value), cs_max_real(found.greatest, value)};
    }
    return found.least <= found.greatest ? found : (cs_extent){0, 0};
}

/* Whether a method of this cost is sure to fit under the memory limit. */
bool cs_is_affordable(cs_context *context, cs_estimate cost);

/* Records that tallies of this cost can't be made. Returns false. */
bool cs_fail_too_wide(cs_context *context, cs_estimate cost, const char *advice);

/* The most decimals at which every tally of the problem fits under the memory limit, and if some do
 * takes only seconds. Under 0 they round to tens, hundreds and so on. */
bool cs_fitting_decimals(cs_context *context, const cs_problem *problem, int *decimals);

/* ---- Bounds (bounds.c, enclosure.c, rough_count.c) ---- */

typedef struct cs_bounds {
    cs_big low, high; /* long enough for all tuples */
    bool tied;        /* sums at or very near the limit kept them farther apart than was asked */
} cs_bounds;

/* The problem's values have been checked, and can't change. */
bool cs_count_bounds(cs_context *context, const cs_problem *problem, cs_key limit, double bits,
                     cs_bounds *bounds);

/* The count is `sure`, and the sums of the lattice that are within the reach, if `has_sums`. */
typedef struct cs_enclosing_count {
    cs_lattice lattice;
    uint64_t reach;
    bool has_sums;
    cs_big sure;
} cs_enclosing_count;

/* counts[0] is at most the number of keys up to `limit`, and counts[1] at least. Some key is
 * greater than the limit. The problem's values have been checked, and can't change. Both last as
 * long as the context. */
bool cs_enclose(cs_context *context, const cs_problem *problem, cs_key limit,
                cs_enclosing_count counts[2]);

/* Adds a lower or an upper bound to `count`. It overwrites the lattice's weights. */
bool cs_add_rough_count(cs_context *context, cs_lattice *lattice, uint64_t reach, bool upper,
                        cs_big count);

/* ---- Distributions (distribution.c) ---- */

typedef struct cs_distribution {
    cs_unit unit;
    cs_lattice lattice;
    cs_tally tally;
    size_t words;           /* of a count */
    bool has_infinite[2];   /* the first outcome and the last */
    double infinite[2];     /* their weights */
    double *before, *after; /* for each block of cells, the weight of all before it and after it */
    double total;
    size_t support[2]; /* the first and last outcomes whose true probability is over 0 */
} cs_distribution;

/* The problem is for the smallest sums, and its values have been checked. `probabilities` is NULL
 * when options are equally likely. The result lasts as long as the context. */
bool cs_make_distribution(cs_context *context, const cs_problem *problem,
                          const double *const *probabilities, cs_distribution *made);

static inline size_t cs_last_outcome(const cs_distribution *d) { return d->tally.size + 1; }

bool cs_is_possible(const cs_distribution *d, size_t outcome);
cs_key cs_outcome_value(const cs_distribution *d, size_t outcome);
double cs_outcome_chance(const cs_distribution *d, size_t outcome);

/* The last outcome that is at most a value. */
size_t cs_outcome_within(const cs_distribution *d, cs_key value);

/* The chance of an outcome up to this one, or with `upper` of one after it. */
double cs_tail(const cs_distribution *d, size_t outcome, bool upper);

/* The first possible outcome whose lower tail is at least `chance`, or whose upper is at most.
 * Its probability is over 0, unless every outcome meets that condition. */
size_t cs_quantile(const cs_distribution *d, double chance, bool upper);

/* Writes the number of tuples of each possible outcome, from a second tally. */
bool cs_write_counts(cs_context *context, const cs_distribution *d, uint64_t *counts);

#endif
