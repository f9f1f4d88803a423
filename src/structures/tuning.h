/* The tuning constants of selection and heaps. */
#ifndef CS_STRUCTURES_TUNING_H
#define CS_STRUCTURES_TUNING_H

enum {
    MAX_INSERTION_ITEMS = 8, /* up to here, insertion sort is faster than partitioning */
    MAX_FAST_PASSES = 5,     /* more need the slow pivots less often, but raise the worst case */
    ITEMS_PER_TICK = 4096,   /* more would delay a cancel, and fewer would slow the loop */
    /* The cost of soft heap operations, in cs_tick's steps. Higher costs poll more often. */
    INSERT_STEPS = 8,
    POP_STEPS = 32
};

#endif
