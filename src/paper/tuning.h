/* The tuning constants of the paper's methods. */
#ifndef CS_PAPER_TUNING_H
#define CS_PAPER_TUNING_H

/* A larger alpha makes fewer layers, but generates more values that are never used. */
#define DEFAULT_ALPHA 1.1
/* A larger epsilon makes the soft heap faster, but corrupts more items. A cell of A + B has up to
 * four children, and epsilon times that must stay under 1. */
#define PAIR_EPSILON 0.125

enum {
    MAX_CARRIED_PER_VALUE = 16, /* more rebuild the soft heap more often, and overshoot less */
    SORT_TREE_POP_STEPS = 16,   /* a pop's cost in cs_tick's steps: higher polls more often */
    /* Larger chunks of a tensor's cells take fewer allocations, and waste more of the last. */
    MIN_CHUNK_COORDINATES = 256,
    MAX_CHUNK_COORDINATES = 1 << 18
};

#endif
