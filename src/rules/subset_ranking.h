/* What the rankings of the searches for a total share. */
#ifndef CS_RULES_SUBSET_RANKING_H
#define CS_RULES_SUBSET_RANKING_H

#include "rules/best_sets.h"
#include "rules/tuning.h"

/* How many sets a search that starts again each time should seek, so that the restarts cost little
 * beside the last run. */
static inline size_t cs_sets_to_seek(const cs_set_ranking *ranking, size_t wanted) {
    size_t max = cs_max(CS_MAX_FIRST_SETS, CS_ROUND_GROWTH * ranking->count);
    return wanted > ranking->count + 1 ? cs_max(cs_min(wanted, max), ranking->count * 5 / 4)
                                       : cs_max(1, 2 * ranking->count);
}

/* Frees the sets, and the search that starts with the ranking. */
static inline void cs_free_ranking(cs_context *context, cs_set_ranking *ranking) {
    cs_free(context, ranking->costs);
    cs_free(context, ranking->options);
    cs_free(context, ranking);
}

#endif
