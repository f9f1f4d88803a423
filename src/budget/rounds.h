/* Widening rounds. Each round solves the small part of a problem whose costs are within a limit.
 * The limit starts near the price's bound, and rises until a round has enough results. */
#ifndef CS_BUDGET_ROUNDS_H
#define CS_BUDGET_ROUNDS_H

#include "base/key.h"
#include "budget/tuning.h"

/* A solver that leaves `results` and `work` at 0 gets the maximum growth in every round. */
typedef struct cs_round {
    double gap, spread; /* how far the limit is over the bound, and over the best result */
    double results, work;
    bool is_last;
} cs_round;

/* Raises the limit by `increase`, or to the least cost left out if that is more, and runs a round.
 */
typedef bool cs_round_runner(void *solver, double increase, cs_round *round);

/* Assumes that an amount grows as a power of a distance, as it did from `earlier` to `later`.
 * Returns the increase in the distance that multiplies the amount by `growth`. */
static inline double cs_extrapolate(double earlier, double later, double last_growth, double growth,
                                    double max_factor) {
    bool has_trend = earlier > 0 && later > earlier && last_growth > 1;
    double factor = has_trend ? pow(later / earlier, log(growth) / log(last_growth)) : max_factor;
    return later * (fmin(factor, max_factor) - 1);
}

/* Runs the rounds after `latest`, aiming at k results. A gap grows by at most `max_factor`. */
static inline bool cs_run_rounds(cs_round_runner *run, void *solver, cs_round latest, size_t k,
                                 double max_factor) {
    for (cs_round earlier = {0}; !latest.is_last;) {
        double work_growth = latest.work > MAX_CHEAP_WORK ? latest.work / fmax(earlier.work, 1) : 0;
        double increase =
            cs_extrapolate(earlier.gap, latest.gap, work_growth, MAX_WORK_GROWTH, max_factor);
        if (earlier.results > 0) {
            double target = TARGET_PER_RESULT * (double)k + SPARE_RESULTS;
            double growth = fmin(MAX_RESULT_GROWTH, target / latest.results);
            increase = fmin(increase,
                            cs_extrapolate(earlier.spread, latest.spread,
                                           latest.results / earlier.results, growth, max_factor));
        }
        earlier = latest;
        if (!run(solver, increase, &latest)) return false;
    }
    return true;
}

#endif
