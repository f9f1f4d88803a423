/* The least key in each block of a profile, for blocks of every power-of-two size. */
#ifndef CS_INFERENCE_BLOCK_MINIMA_H
#define CS_INFERENCE_BLOCK_MINIMA_H

#include "base/context.h"
#include "inference/profile.h"

/* A block of level L has CS_BLOCK << L places. */
enum { CS_MAX_LEVELS = 26 };

typedef struct cs_minimum {
    cs_key key;
    bool any; /* false when there are only holes */
} cs_minimum;

typedef struct cs_block_minima {
    cs_arithmetic arithmetic;
    cs_minimum *levels[CS_MAX_LEVELS]; /* one allocation, at levels[0] */
    unsigned top;                      /* the level that has one block */
} cs_block_minima;

bool cs_find_block_minima(cs_context *context, cs_arithmetic arithmetic,
                          const cs_key_profile *profile, cs_block_minima *minima);

static inline cs_minimum cs_lesser_minimum(cs_arithmetic arithmetic, cs_minimum a, cs_minimum b) {
    return !a.any || (b.any && cs_less(arithmetic, b.key, a.key)) ? b : a;
}

/* The minimum of the blocks of one level that some places lie in. */
static inline cs_minimum cs_minimum_over(const cs_block_minima *minima, unsigned level,
                                         cs_span places) {
    size_t block = places.begin / CS_BLOCK >> level;
    cs_minimum least = minima->levels[level][block];
    while (++block <= (places.end - 1) / CS_BLOCK >> level) {
        least = cs_lesser_minimum(minima->arithmetic, least, minima->levels[level][block]);
    }
    return least;
}

#endif
