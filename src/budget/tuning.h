/* The tuning constants of the searches under a budget. They trade time, and none changes a result.
 */
#ifndef CS_BUDGET_TUNING_H
#define CS_BUDGET_TUNING_H

enum {
    MAX_PRICE_ROUNDS = 48,    /* about ten are usual, and stopping early only weakens the bound */
    MAX_CHEAP_WORK = 1 << 14, /* after so cheap a round, overshooting costs less than more rounds */
    SPARE_RESULTS = 8         /* added to the target: fewer would often need one more round */
};

/* A round aims to multiply the work, and the number of results, by at most these. Higher factors
 * take fewer rounds, and overshoot more in the last. */
#define MAX_WORK_GROWTH 2.5
#define MAX_RESULT_GROWTH 24

#define TARGET_PER_RESULT                                                                          \
    1.08 /* for the last round: higher lists more, and falls short less often */

#endif
