/* Fronts: one cut through each slice of a tree, together holding the peaks up to some rank.
 * Equal peaks are ordered as a band emits them: by slice, side, line and place. */
#ifndef CS_ISOTOPES_FRONT_H
#define CS_ISOTOPES_FRONT_H

#include "isotopes/tree.h"

/* Zero-initialised, a front is ready to be written to. It stays good while the tree grows. */
typedef struct cs_front {
    cs_cut *cuts; /* slices past `slices` have no cell in it */
    size_t slices, capacity;
    uint64_t count, lines;
    double least;   /* the least height inside */
    double next;    /* no height outside is greater */
    double covered; /* the total height inside, once cs_front_weigh has run */
} cs_front;

/* The front of no peaks, and that of the peaks of a height or more, not below the tree's floor. */
cs_front cs_front_none(const cs_tree *tree);
bool cs_front_at(const cs_tree *tree, double height, cs_front *front);

bool cs_front_copy(const cs_tree *tree, const cs_front *from, cs_front *to);
bool cs_front_weigh(const cs_tree *tree, cs_front *front);

/* The front of `count` peaks between two fronts whose band holds only one height. */
bool cs_front_among_ties(const cs_tree *tree, const cs_front *low, const cs_front *high,
                         uint64_t count, cs_front *front);

/* Writes the band between two fronts, as cs_pair_emit does. */
void cs_front_emit(const cs_tree *tree, const cs_front *low, const cs_front *high, bool turn,
                   cs_peaks peaks);

static inline void cs_front_swap(cs_front *a, cs_front *b) {
    cs_front kept = *a;
    *a = *b;
    *b = kept;
}

#endif
