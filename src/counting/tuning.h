/* The tuning constants of counting. Work is in steps of cs_tick. They choose among methods, so none
 * changes an exact count, but they can move bounds and the last bits of a probability. */
#ifndef CS_COUNTING_TUNING_H
#define CS_COUNTING_TUNING_H

#include "base/context.h"

#define CS_MILLISECOND ((double)CS_STEPS_PER_POLL)

/* Trials. A longer one wastes more when it gives up, and gives up less often on the best method. */
#define FIRST_TRIAL (CS_MILLISECOND / 16)  /* about as long as making a lattice takes */
#define ENGINE_TRIAL_PER_VALUE 4.0         /* added to that for an exact count */
#define BOUNDS_TRIAL_PER_VALUE 8.0         /* and for the exact count that is tried before bounds */
#define ENGINE_SHARE 0.125                 /* the engine's trial, as a share of the tallies' cost */
#define EXACT_SHARE 0.25                   /* the exact count's, as a share of a round of bounds */
#define LONG_ROUND (20 * CS_MILLISECOND)   /* a shorter round of bounds gets no such trial */
#define TALLY_TRIAL (100 * CS_MILLISECOND) /* equal sums can make a tally beat its forecast */
#define TIE_TRIAL (5 * TALLY_TRIAL) /* for separating sums that seem tied but may only be close */

/* Measured work. An error here makes a slower method look faster. */
#define TERM_WORK (1.0 / TERMS_PER_TICK) /* a table pays for each term, in each plane */
#define CELL_WORK (1.0 / 6)              /* and for each cell of the result */
#define LIST_SETUP_WORK 500.0            /* a list pays once for its staircase */
#define PAIR_WORK 3.0                    /* for each pair, mostly to sort it */
#define PAIR_DIGIT_WORK 0.5              /* and for each pair in each plane */
#define LISTING_WORK 1.0                 /* a half pays to list each word of each count */
#define JOIN_WORK 0.7                    /* and to pass it in each join */
#define JOINS_PER_RANK 12

#define TARGET_BITS_SHARE 0.9 /* of the bits asked for: lower refines more, in fewer rounds */
#define MAX_ADVISED_WORK                                                                           \
    (5000 * CS_MILLISECOND) /* higher advises more decimals, and longer waits */

enum {
    /* Tables. */
    TERMS_PER_TICK = 28, /* measured, as above */
    MAX_TERMS_PER_TASK =
        1 << 20, /* shorter tasks notice a cancel sooner, but each costs a search */
    MAX_DIGITS_PER_TASK = 1 << 14,  /* more leave the cache before they are carried */
    MIN_TERMS_PER_WORKER = 1 << 22, /* less work is not worth a thread */
    MAX_TABLE_GROWTH = 32, /* reserved in advance: higher takes memory, and saves page faults */
    CELLS_PER_BLOCK = 64,  /* of a distribution: more store fewer totals, and slow each tail */

    /* Coarse grids. A finer one gives a closer bound, and takes longer to tally. */
    MIN_COARSE_CELLS = 1024, /* for an upper bound on a k-th sum */
    COARSE_CELLS_PER_ARRAY = 16,
    MIN_COARSE_DIVISOR = 16,    /* a grid that is less coarse than this saves too little */
    FIRST_CELLS_PER_ARRAY = 32, /* for the first round of bounds on a count */
    MAX_REFINEMENT = 32,        /* higher takes fewer rounds, but wastes more before a tie shows */
    TILT_ROUNDS = 16 /* more find the tilt more exactly, at one pass over the options each */
};

#endif
