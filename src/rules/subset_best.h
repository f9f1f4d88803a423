/* The best sets that a round has met so far, in a heap with the worst on top. */
#ifndef CS_RULES_SUBSET_BEST_H
#define CS_RULES_SUBSET_BEST_H

#include "rules/program.h"

/* Sets go by these fields in turn. The search meets sets that tie in the others in their order. */
typedef struct cs_set_key {
    int64_t distance;
    size_t layer;
    int64_t total;
    uint64_t arrival;
    size_t row; /* where its options are kept */
} cs_set_key;

/* Zero-initialise it, but for the width. A round sets max_count, and count to 0. */
typedef struct cs_best_sets {
    size_t width, max_count, count, capacity;
    cs_set_key *keys;
    uint32_t *rows;
} cs_best_sets;

static inline bool cs_key_precedes(const cs_set_key *a, const cs_set_key *b) {
    if (a->distance != b->distance) return a->distance < b->distance;
    if (a->layer != b->layer) return a->layer < b->layer;
    return a->total != b->total ? a->total < b->total : a->arrival < b->arrival;
}

/* Adds a set, in place of the worst if there are max_count. Returns its row to fill, or NULL. */
uint32_t *cs_admit_set(cs_context *context, cs_best_sets *best, cs_set_key key);

/* Puts the keys in order, best first. */
bool cs_sort_best(cs_context *context, cs_best_sets *best);

/* Makes room for so many sets in a ranking; cs_free_ranking frees them with the ranking itself. */
bool cs_resize_ranking(cs_context *context, cs_set_ranking *ranking, size_t count, size_t width);
void cs_free_ranking(cs_context *context, cs_set_ranking *ranking);

/* How many sets a search that starts again each time should seek, so that the restarts cost little
 * beside the last run. */
size_t cs_sets_to_seek(const cs_set_ranking *ranking, size_t wanted);

#endif
