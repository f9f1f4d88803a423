/* The tuning constants of picks. They trade time and memory, and none changes a result. */
#ifndef CS_PICKS_TUNING_H
#define CS_PICKS_TUNING_H

enum {
    /* Searching. */
    LOOK_AHEAD_FACTOR =
        4,               /* a new search's k over the last: higher repeats less, and wastes more */
    MAX_GAP_GROWTH = 4,  /* in one round: higher takes fewer rounds, and overshoots more */
    PREFERRED_BITS = 96, /* of a cost: more make prices finer, and fewer let them be higher */
    SPARE_SETS = 16,     /* a listing may hold 2k sets and these: more retry less, and sort more */
    VARIETY_POWER = 8,   /* higher moves the middle towards the options that vary most */
    PRICES_PER_SIDE = 7, /* of the relaxation's: more drop more steps, but take memory */
    /* A dive's steps for each node, and then for each option of each set found. More would succeed
     * more often, and waste more where they don't. */
    DIVE_STEPS_PER_NODE = 64,
    DIVE_STEPS_PER_OPTION = 64,

    /* Dropping the sets after the k-th. Each try reads every head, and saves sorting. */
    MIN_SPARE_SETS_PER_HEAD = 4,
    MAX_DROP_TRIES = 3,

    /* Writing results. */
    SETS_PER_BATCH = 4096,    /* longer batches switch loops less often, but leave the cache */
    PREFETCH_DISTANCE = 16,   /* in sets: further hides more latency, and holds more cache */
    MIN_SETS_FOR_BYTES = 256, /* fewer would not repay numbering the options, to merge as bytes */
    MAX_KEPT_POSITIONS = 1 << 22 /* as lists: more take memory, and save few sorts */
};

#endif
