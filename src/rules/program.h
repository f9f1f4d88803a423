/* A question with rules, restated as a 0/1 program, and the interface of the searches that list
 * its sets in order. The searches know nothing of tables, groups or decimals. */
#ifndef CS_RULES_PROGRAM_H
#define CS_RULES_PROGRAM_H

#include <cartsum/picks.h>

#include "picks/cost.h"

/* low <= the sum of factors[i] * (variable variables[i]) <= high. The variables ascend, no factor
 * is 0, and the factors' magnitudes add up to under 2^62. An end may be INT64_MIN or INT64_MAX. */
typedef struct cs_linear_rule {
    const uint32_t *variables;
    const int64_t *factors;
    size_t length;
    int64_t low, high;
} cs_linear_rule;

/* A variable that is 1 exactly when the set holds one or more of these options, which ascend. */
typedef struct cs_indicator {
    const uint32_t *options;
    size_t length;
} cs_indicator;

/* The variables are the options, and then the indicators. Sets go by their cost. Of two with equal
 * costs, the first is the one that holds the first option in which they differ.
 *
 * With a target they go by the distance of their cost from it, then by their number of options, and
 * then as above. The magnitudes of the costs and the target then add up to under 2^62. */
typedef struct cs_program {
    size_t option_count;
    size_t width; /* the rules let no set have more options */
    const cs_indicator *indicators;
    size_t indicator_count;
    const cs_cost *costs;        /* by variable; any set's is under 2^CS_COST_BITS in magnitude */
    const cs_linear_rule *rules; /* the counts of the groups are among them */
    size_t rule_count;
    bool has_target;
    int64_t target;
} cs_program;

/* The first sets of a program, as far as they are proved. A search starts with this struct, takes
 * its memory from the context, and needs the program to stay as it is until it is closed. */
typedef struct cs_set_ranking {
    size_t count;
    bool is_complete;  /* there are no more sets */
    cs_cost *costs;    /* by rank */
    uint32_t *options; /* by rank, `width` each: ascending, and then CARTSUM_NO_OPTION */

    /* Proves at least one more set, or that there is none. `wanted` is how many the caller expects
     * to need in all, or SIZE_MAX. A hard search returns with fewer, so that they can be shown. */
    bool (*prove_more)(struct cs_set_ranking *self, size_t wanted);
    void (*close)(struct cs_set_ranking *self); /* frees the search's memory early */
} cs_set_ranking;

/* Starts a search. NULL after a failure. */
typedef cs_set_ranking *cs_ranking_opener(cs_context *context, const cs_program *program);

#endif
