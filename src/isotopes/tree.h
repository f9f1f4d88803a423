/* A molecule's peaks as the cells of one or more staircases, its slices, which are never listed.
 *
 * The elements are dealt to two sides of about equal size, so k peaks need lists of about sqrt(k).
 * An element that outweighs all the others is split instead: once the number of atoms in each half
 * of its isotopes is fixed, the halves are independent, and each such number gives one slice.
 * The tree depends on the molecule alone, so every query rounds alike. */
#ifndef CS_ISOTOPES_TREE_H
#define CS_ISOTOPES_TREE_H

#include "isotopes/list.h"
#include "staircase/pager.h"

typedef struct cs_split {
    cs_group halves[2];
    cs_peak_list *rest; /* the other elements, which join half 0; NULL for none */
    int64_t shifts[2];  /* of half 0 in the next slice, going up and going down */
    cs_peak_start start;
} cs_split;

typedef struct cs_peak_tree {
    cs_list_workspace workspace;
    cs_list_pair *slices; /* tallest first */
    size_t slice_count, slice_capacity;
    cs_split *split;     /* NULL when there is only one slice */
    double tallest;      /* but for rounding */
    double cutoff;       /* every peak of this height or more is a cell of a slice */
    int exponent;        /* a probability is its height times 2^exponent */
    uint64_t peak_count; /* at most CS_TOO_MANY */

    /* A height's depth is log(tallest / height). */
    double first_depth; /* few peaks lie above it */
    double power;       /* the number of peaks grows as about this power of the depth */
} cs_peak_tree;

bool cs_fine_tree(cs_context *context, const cs_composition *composition, cs_peak_tree *tree);
bool cs_grow_peak_tree(cs_peak_tree *tree, double cutoff);

/* ---- The tree's shape, which small_job.c follows too ---- */

typedef struct cs_sized_group {
    cs_group *group;
    double size;        /* about the logarithm of how many of its ways a large query uses */
    cs_peak_list *list; /* its peaks, for a small job */
} cs_sized_group;

/* Makes the group of all a mixture's isotopes, and sets the probability of its mode. */
bool cs_group_mixture(cs_context *context, const cs_mixture *mixture, cs_sized_group *made,
                      double *tallest);

/* Adds one more to `count` elements, which are kept largest first. */
void cs_insert_by_size(cs_sized_group *elements, size_t count, cs_sized_group next);

/* Deals such elements to two sides. Returns how many are on the first, which it puts in front. */
size_t cs_deal(cs_sized_group *elements, size_t count);

/* ---- small_job.c ---- */

typedef struct cs_mixture_peaks {
    cs_sized_group element; /* the heights of its list are on a scale where the tallest is 1 */
    double tallest;         /* probability */
    uint64_t ways;
} cs_mixture_peaks;

/* Gives the mixture its `peaks`, unless it has them. The workspace has the cache's context. */
bool cs_prepare_mixture_peaks(cs_list_workspace *workspace, cs_mixture *mixture);

/* Tries to make the listing answer the request. Sets *count if it does, and otherwise leaves it. */
bool cs_try_small_job(cs_list_workspace *workspace, const cs_composition *composition,
                      cs_peak_request request, cs_listing *listing, size_t *count);

/* ---- query.c ---- */

/* Zero-initialise it, and build the tree. */
typedef struct cs_peak_queries {
    cs_peak_tree tree;
    cs_union peaks;
    cs_buffer parts, slices; /* of the union: those of the tree that hold a peak */

    double depth, cutoff;   /* of the known peaks; a depth of 0 means that none is */
    cs_cut known;           /* at the cutoff */
    cs_growth_point before; /* the same, one step of growth ago */
    cs_cut counted;         /* of the latest count, which a page usually follows */
    cs_pager pager;
} cs_peak_queries;

bool cs_count_peaks(cs_peak_queries *queries, cs_peak_request request, size_t *count);

/* Writes ranks skip + 1 to skip + count, which exist, with probabilities for heights. */
bool cs_write_peaks(cs_peak_queries *queries, uint64_t skip, size_t count, bool sorted,
                    cs_peaks out);

#endif
