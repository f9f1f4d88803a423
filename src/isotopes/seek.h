/* Finding the front that holds a given number of peaks, or a given share of the probability.
 * The engine's search counts the cells of one staircase. This one uses the same cuts and estimate,
 * with depth for distance, but over all the slices at once, and can weigh instead of counting. */
#ifndef CS_ISOTOPES_SEEK_H
#define CS_ISOTOPES_SEEK_H

#include "engine/estimate.h"
#include "isotopes/front.h"

/* `least` to `most` peaks; or, if `covered` is above 0, the fewest whose heights reach it. */
typedef struct cs_goal {
    uint64_t least, most;
    double covered;
} cs_goal;

static inline bool cs_goal_reached(cs_goal goal, const cs_front *front) {
    return goal.covered > 0 ? front->covered >= goal.covered : front->count >= goal.least;
}

/* Scratch space for one thread; zero-initialise it. */
typedef struct cs_seeker {
    cs_front spare[3];
    cs_sample recent[2]; /* the latest first, so that a run of searches takes a cut or two each */
    cs_peak_store band;
    cs_sorter sorter;
} cs_seeker;

/* Makes the next search independent of earlier ones. */
static inline void cs_seeker_forget(cs_seeker *seeker) {
    seeker->recent[0] = seeker->recent[1] = (cs_sample){0, 0};
}

/* `high` has reached the goal and `low` has not passed it; `found` is neither of them. For a share
 * of the probability, both have been weighed. */
bool cs_front_seek(const cs_tree *tree, cs_seeker *seeker, const cs_front *low,
                   const cs_front *high, cs_goal goal, cs_front *found);

#endif
