/* A union of staircases: a set of sums that is far too large to list, but easy to cut.
 *
 * Every application states its sums this way, and the rest of this folder then counts them, finds
 * their ranks and writes them out. The sums of a tree's root and the pairs of a statistic are one
 * staircase. Skewed input is one staircase taken several times, each lifted by other keys. Heavy
 * ties are a staircase whose keys have weights. A molecule's peaks are several staircases.
 *
 * Cells are ordered by sum. Equal sums go by part, then row, then column, unless the union has a
 * rule of its own. */
#ifndef CS_STAIRCASE_UNION_H
#define CS_STAIRCASE_UNION_H

#include "kernels/geometry.h"

/* One staircase of a union. All but `stair` is optional. */
typedef struct cs_part {
    cs_stair stair;
    const cs_key *lifts; /* each cell is combined with these in turn, from the last to the first */
    uint64_t weight;     /* in a weighted union, it multiplies the weight of each cell */
    /* A second pair of arrays in the same order, such as masses. Each cell adds one of each. */
    const cs_key *companions[2];
    const double *totals[2]; /* of a product: running totals, from 0, of each array's values */
} cs_part;

typedef struct cs_cell {
    size_t part;
    uint64_t origin;
} cs_cell;

typedef struct cs_union {
    cs_arithmetic arithmetic;
    const cs_part *parts;
    size_t part_count;
    int lift_count; /* of each part */
    bool weighted;  /* counts and ranks are of the tuples that cells stand for */
    /* NULL, or whether `a` comes before `b` when their sums are equal. Within one part it must
     * agree with the staircase's own order. */
    bool (*tie_precedes)(const void *owner, cs_cell a, cs_cell b);
    const void *owner;
} cs_union;

static inline cs_union cs_union_of(const cs_part *part) {
    return (cs_union){.arithmetic = part->stair.arithmetic, .parts = part, .part_count = 1};
}

/* Whether a cell's origin alone says where it is and how it ties. */
static inline bool cs_is_one_stair(const cs_union *sums) {
    return sums->part_count <= 1 && sums->lift_count == 0;
}

static inline cs_key cs_lift(cs_arithmetic arithmetic, const cs_key *lifts, int count, cs_key key) {
    while (count-- > 0) key = cs_combine(arithmetic, key, lifts[count]);
    return key;
}

/* The union's sum for a key of one of its staircases. */
static inline cs_key cs_part_sum(const cs_union *sums, const cs_part *part, cs_key key) {
    return cs_lift(sums->arithmetic, part->lifts, sums->lift_count, key);
}

static inline cs_key cs_least_sum(const cs_union *sums) {
    cs_key least = cs_worst_key(sums->arithmetic);
    for (const cs_part *part = sums->parts; part < sums->parts + sums->part_count; part++) {
        cs_key first = cs_part_sum(sums, part, cs_cell_key(&part->stair, 0, 0));
        if (cs_less(sums->arithmetic, first, least)) least = first;
    }
    return least;
}

static inline bool cs_tie_precedes(const cs_union *sums, cs_cell a, cs_cell b) {
    if (sums->tie_precedes) return sums->tie_precedes(sums->owner, a, b);
    return a.part != b.part ? a.part < b.part : a.origin < b.origin;
}

#endif
