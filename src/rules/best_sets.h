/* The first sets among those offered, up to some count. */
#ifndef CS_RULES_BEST_SETS_H
#define CS_RULES_BEST_SETS_H

#include "base/memory.h"
#include "rules/program.h"

/* Set the first three fields, and zero the rest. */
typedef struct cs_best_sets {
    cs_context *context;
    size_t width, max_count;
    size_t count, capacity;
    cs_cost *costs;    /* by slot */
    uint32_t *options; /* by slot, as in a ranking */
    size_t *slots;     /* a heap with the last set on top, and after it a spare slot */
} cs_best_sets;

/* Where to write the options of the next set to offer. NULL after a failure. */
uint32_t *cs_best_sets_spare(cs_best_sets *sets);
void cs_best_sets_offer(cs_best_sets *sets, cs_cost cost);

/* Puts `slots` in the order of the sets. None can be offered after that. */
bool cs_best_sets_sort(cs_best_sets *sets);
void cs_best_sets_free(cs_best_sets *sets);

static inline bool cs_best_sets_are_full(const cs_best_sets *sets) {
    return sets->count == sets->max_count;
}

static inline uint32_t *cs_slot_options(const cs_best_sets *sets, size_t slot) {
    return sets->options + slot * sets->width;
}

/* Resizes a ranking's costs and options. */
bool cs_resize_ranking(cs_context *context, cs_set_ranking *ranking, size_t count, size_t width);

#endif
