/* Concatenation selection: how far to generate two layer-ordered heaps, A and B, so that the k
 * least sums of A + B use only what exists (Lemma 2, Theorem 1 and Corollary 1). */
#ifndef CS_PAPER_CONCATENATION_H
#define CS_PAPER_CONCATENATION_H

#include "paper/method.h"

/* A layer-ordered heap that is generated a layer at a time, and has its first already. */
typedef struct cs_generator {
    bool (*next_layer)(struct cs_generator *generator); /* updates the fields below */
    size_t length;                                      /* of the whole heap */
    size_t count;                                       /* generated so far */
    size_t last_layer_size;
    int64_t least, greatest; /* of the keys generated so far */
} cs_generator;

/* It is online: a later call with a larger k goes on from where this one stopped. */
bool cs_concatenation_select(const cs_selection *selection, cs_generator *a, cs_generator *b,
                             size_t k);

#endif
