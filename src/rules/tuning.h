/* The constants of the search under rules. They change its speed, and never a result. */
#ifndef CS_RULES_TUNING_H
#define CS_RULES_TUNING_H

/* Rounds. Each repeats the work of the one before, so small steps waste time; a large step searches
 * under a limit that is too loose until enough sets are found. */
#define CS_WORK_PER_ROUND 4.0  /* the aim for a round's nodes, over those of the round before */
#define CS_MAX_STEP_GROWTH 2.0 /* of the limit's step, while the work is still growing */
#define CS_SPARE_SETS 1.5      /* the last round aims this far past the count, to be the last */
#define CS_FIRST_CORE 6        /* variables that the first step frees, beyond log2 of the count */

/* A round keeps at most the greater of these two counts. More saves rounds in a huge tie, and
 * delays its first sets. */
#define CS_MIN_BATCH 1024
#define CS_BATCH_GROWTH 8 /* times the sets that are proved */

/* Enumeration without the simplex has quick nodes and weak bounds. Its budget is counted in simplex
 * solves: a larger one suits loose rules, and a smaller one tight rules. */
#define CS_ENUMERATION_BUDGET 4.0
#define CS_BUDGET_PER_SET 1.0          /* what each set that it finds adds */
#define CS_FIRST_ENUMERATION_SIZE 24.0 /* free variables; the size then follows what succeeds */
#define CS_MIN_ENUMERATION_SIZE 8.0
#define CS_ENUMERATION_GROWTH 1.05
#define CS_ENUMERATION_SHRINKAGE 0.85

/* Branching. A switch is a variable that this many others imply, such as an indicator. */
#define CS_MIN_SWITCH_FOLLOWERS 2
#define CS_SWITCH_PRIORITY 100.0
/* Inside a tie, branching in order finds the first sets soonest, but refutes slowly. It gives way
 * to the simplex's choice after so many solves without a set. */
#define CS_MAX_BARREN_SOLVES 30

/* The simplex, on rows scaled to a greatest factor of 1. Tighter tolerances chase rounding errors,
 * and looser ones weaken the bounds. */
#define CS_FEASIBILITY_TOLERANCE 1e-7
#define CS_PIVOT_TOLERANCE 1e-8
#define CS_ZERO_TOLERANCE 1e-12
#define CS_INTEGER_TOLERANCE 1e-6
#define CS_PERTURBATION 0.02 /* in units of cost over all variables: it breaks ties among pivots   \
                              */
#define CS_MAX_REFINEMENTS 4 /* each gains about 50 bits on costs that doubles can't hold */
#define CS_PIVOTS_PER_RESTART 200 /* per row of the basis; a restart clears rounding errors */
#define CS_MAX_PIVOTS_PER_ROW 20  /* in one solve, in case it cycles */

/* Diverse sets. Reading on in a stream is cheaper than opening one, until most of it is refused. */
#define CS_DIVERSE_BATCH 32
#define CS_MAX_REFUSALS_PER_SET 4

#endif
