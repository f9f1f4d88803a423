/* The constants of the search under rules. They change its speed, and never a result. */
#ifndef CS_RULES_TUNING_H
#define CS_RULES_TUNING_H

/* Rounds. Each repeats the work of the one before, so small steps waste time; a large step searches
 * under a limit that is too loose until enough sets are found. */
#define CS_WORK_PER_ROUND 8.0  /* the aim for a round's nodes, over those of the round before */
#define CS_MAX_STEP_GROWTH 2.0 /* of the limit's step, while the work is still growing */
#define CS_SPARE_SETS 2.0      /* the last round aims this far past the count, to be the last */
#define CS_FIRST_CORE 6        /* variables that the first step frees, beyond log2 of the count */

/* A round keeps at most the greater of these two counts. More saves rounds in a huge tie, and
 * delays its first sets. */
#define CS_MIN_BATCH 1024
#define CS_BATCH_GROWTH 8 /* times the sets that are proved */

/* Enumeration without the simplex has quick nodes and weak bounds. Its budget is counted in simplex
 * solves: a larger one suits loose rules, and a smaller one tight rules. */
#define CS_ENUMERATION_BUDGET 12.0
#define CS_BUDGET_PER_SET 0.5          /* what each set that it finds adds */
#define CS_FIRST_ENUMERATION_SIZE 24.0 /* free variables; the size then follows what succeeds */
#define CS_MIN_ENUMERATION_SIZE 8.0
#define CS_ENUMERATION_GROWTH 1.05
#define CS_ENUMERATION_SHRINKAGE 0.85

/* Branching. A switch is a variable that this many others imply, such as an indicator. */
#define CS_MIN_SWITCH_FOLLOWERS 2
#define CS_SWITCH_PRIORITY 100.0
/* With fewer fractional variables, as under one budget, another simply takes the place of the one
 * that is fixed, and branching on the greatest penalty does better. Covers and packings want it
 * low. */
#define CS_MIN_FRACTIONAL 5
/* Inside a tie, branching in order finds the first sets soonest, but refutes slowly. It gives way
 * to the simplex's choice after so many dead ends. */
#define CS_MAX_DEAD_ENDS 8

/* The simplex, on rows scaled to a greatest factor of 1. Tighter tolerances chase rounding errors,
 * and looser ones weaken the bounds. */
#define CS_FEASIBILITY_TOLERANCE 1e-7
#define CS_PIVOT_TOLERANCE 1e-8
#define CS_ZERO_TOLERANCE 1e-12
#define CS_INTEGER_TOLERANCE 1e-6
#define CS_PERTURBATION 0.02      /* in units of cost; it breaks ties among pivots */
#define CS_MAX_REFINEMENTS 4      /* each gains about 50 bits on costs that doubles can't hold */
#define CS_PIVOTS_PER_RESTART 200 /* per row of the basis; a restart clears rounding errors */
#define CS_MAX_PIVOTS_PER_ROW 20  /* in one solve, in case it cycles */

/* Diverse sets. Reading on in a stream is cheaper than opening one, until most of it is refused.
 * A large batch spreads the cost of opening, and holds more sets that will be refused. */
#define CS_DIVERSE_BATCH 128
#define CS_DIVERSE_BATCH_GROWTH 5
#define CS_MAX_REFUSALS_PER_SET 1

/* ---- Targets and budgets to fill ---- */

enum {
    /* After so many moves of the search, each table is granted so many steps of cs_tick. A greater
     * grant prunes sooner, and wastes more where the search would soon have ended without it. */
    CS_MOVES_PER_GRANT = 256,
    CS_STEPS_PER_GRANT = 1024,
    /* Each doubling of the lists halves the time of the hardest searches among few options. */
    CS_MAX_LIST_BYTES = 96 << 20,
    /* At two bytes a total. A wider range has no bitset, and so no bound on its time. */
    CS_MAX_BITSET_TOTALS = 1 << 27,
    /* More trials find a modulus that fewer of the costs share. Each reads all the costs. */
    CS_MODULUS_TRIALS = 12,
    /* Faster growth of the radius, and of the number of sets sought, takes fewer rounds, but the
     * last one may do more than was needed. */
    CS_ROUND_GROWTH = 8,
    /* The most sets that a first round seeks. More would delay the first rows of a long list. */
    CS_MAX_FIRST_SETS = 256,
    /* The steps after which a search returns the sets that it has proved. It then starts again, so
     * fewer steps show rows sooner and repeat more work. */
    CS_FIRST_PATIENCE = 1 << 27,
    /* The steps of the first turn when two methods take turns. Shorter turns waste less on the
     * wrong method, and restart the right one more often. */
    CS_FIRST_TURN = 1 << 22,
    /* A budget is filled here only if the mean amount, in units, and the bits that it takes to name
     * a set are at least these. Below either, the graph of src/picks is small, so its first sets
     * come nearly as soon, and 100,000 of them up to six times sooner. */
    CS_MIN_FILL_AMOUNT = 4096,
    CS_MIN_FILL_SET_BITS = 21
};

#endif
