/* Floors: the least key in each block of a profile, for blocks of every power-of-two size. */
#ifndef CS_INFERENCE_FLOORS_H
#define CS_INFERENCE_FLOORS_H

#include "base/context.h"
#include "inference/profile.h"

/* A block of level L has CS_BLOCK << L places. */
enum { CS_BLOCK = 64, CS_MAX_LEVELS = 26 };

typedef struct cs_floor {
    cs_key key;
    bool any; /* false when there are only holes */
} cs_floor;

typedef struct cs_floors {
    cs_arithmetic arithmetic;
    cs_floor *levels[CS_MAX_LEVELS]; /* one allocation, at levels[0] */
    unsigned top;                    /* the level that has one block */
} cs_floors;

bool cs_floors_build(cs_context *context, cs_arithmetic arithmetic, const cs_profile *profile,
                     cs_floors *floors);

static inline cs_floor cs_lower_floor(cs_arithmetic arithmetic, cs_floor a, cs_floor b) {
    return !a.any || (b.any && cs_less(arithmetic, b.key, a.key)) ? b : a;
}

/* The floor of the blocks of one level that some places lie in. */
static inline cs_floor cs_floor_under(const cs_floors *floors, unsigned level, cs_span places) {
    size_t block = places.begin / CS_BLOCK >> level;
    cs_floor least = floors->levels[level][block];
    while (++block <= (places.end - 1) / CS_BLOCK >> level) {
        least = cs_lower_floor(floors->arithmetic, least, floors->levels[level][block]);
    }
    return least;
}

#endif
