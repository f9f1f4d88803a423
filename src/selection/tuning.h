/* The tuning constants of batches, in cs_tick's steps of a few nanoseconds. */
#ifndef CS_SELECTION_TUNING_H
#define CS_SELECTION_TUNING_H

enum {
    MIN_STEPS_PER_WORKER = 1 << 16, /* less work is not worth starting a thread */
    STEPS_PER_RUN = 1 << 14,        /* longer runs cost less to hand out, but end less evenly */
    /* A problem's estimated cost. A higher one starts threads sooner, and shortens the runs. */
    STEPS_PER_ARRAY = 16,
    VALUES_PER_STEP = 4,
    STEPS_PER_RANK = 8,
    MAX_COSTED_RANKS = 1 << 30
};

#endif
