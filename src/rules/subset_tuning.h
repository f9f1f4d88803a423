/* The constants of the searches for a total. They change speed, and never a result. */
#ifndef CS_RULES_SUBSET_TUNING_H
#define CS_RULES_SUBSET_TUNING_H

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
