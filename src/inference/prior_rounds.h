/* The k best under a prior, from trees that grow in rounds.
 *
 * A round's tree holds every tuple within some gap of the price's bound, and is usually a tiny part
 * of the whole tree. When its results pass that gap, the next round starts again with a wider one.
 * Once the rounds have cost about as much as the whole tree would, that tree is built instead. */
#ifndef CS_INFERENCE_PRIOR_ROUNDS_H
#define CS_INFERENCE_PRIOR_ROUNDS_H

#include "inference/prior_tree.h"

typedef struct cs_prior_rounds {
    cs_prior_question question;
    cs_prior_price price;
    cs_prior_tree tree;
    double gap;
    double work_left; /* for rounds, before building the whole tree is cheaper */
} cs_prior_rounds;

/* Each later round frees the context's blocks, but for those that it has now or that are marked
 * with cs_keep. */
bool cs_prior_rounds_open(cs_context *context, const cs_problem *problem, const cs_totals *totals,
                          cs_prior_rounds *rounds);

/* As cs_prior_tree_get. */
bool cs_prior_rounds_get(cs_context *context, cs_prior_rounds *rounds, uint32_t rank, bool *found,
                         cs_key *key, uint32_t *row);

#endif
