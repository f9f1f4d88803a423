/* The k best under a prior. Rounds build a tree of sums, which a price on weight keeps small. */
#ifndef CS_INFERENCE_PRIOR_H
#define CS_INFERENCE_PRIOR_H

#include <cartsum/inference.h>

#include "inference/profile.h"
#include "staircase/sort.h"

/* ---- totals.c ---- */

typedef struct cs_totals {
    const cartsum_prior *prior; /* the caller's, so it is valid only during the first call */
    uint64_t **weights;         /* restated, by array and position, in one block */
    uint64_t *spans; /* running totals, from 0, of the arrays' greatest restated weights */
    int64_t least_total;
    uint64_t step;
    bool any;           /* false when the prior allows no total within reach */
    uint64_t low, high; /* the restated totals within reach that it allows lie between these */
} cs_totals;

bool cs_totals_read(cs_context *context, const cs_problem *problem, const cartsum_prior *prior,
                    cs_totals *totals);

/* Restates one of the caller's totals. False unless it is a whole step from `low` to `high`. */
bool cs_restate_total(const cs_totals *totals, int64_t total, uint64_t *restated);

/* ---- The question, and its price (prior_rounds.c) ---- */

/* A question under a prior, in memory of the library's own. */
typedef struct cs_prior_question {
    cs_problem problem;
    cs_totals totals;
    cs_key_profile terms; /* by distance below totals.high. If these are wide, so are all keys */
    int wide_scale;       /* with wide keys, it takes the place of the problem's exponent */
    bool sums_are_exact;  /* of the values, in any order */
} cs_prior_question;

typedef struct cs_prior_price {
    cs_arithmetic arithmetic;
    double per_unit; /* of restated weight */
    double *least;   /* the least priced cost of each array, and then of the prior */
    double bound;
    double slack; /* more than rounding can move an excess or the bound */
} cs_prior_price;

/* A cost is a double that adds as keys combine. */
static inline double cs_key_as_cost(cs_arithmetic arithmetic, cs_key key) {
    return arithmetic.kind == CS_INTEGER_SUM ? (double)key.integer + arithmetic.largest : key.real;
}

static inline double cs_priced(const cs_prior_price *price, cs_key key, uint64_t weight) {
    return cs_key_as_cost(price->arithmetic, key) + price->per_unit * (double)weight;
}

/* ---- prior_tree.c ---- */

/* One sum. Within a list, entries are ordered by exponent, and then by the other fields in this
 * order. */
typedef struct cs_entry {
    cs_key key;
    uint32_t split;    /* the left child's place; in a leaf, the position in the array */
    uint32_t ranks[2]; /* from 0, in the children's lists */
    int32_t exponent;  /* of a wide key, or 0 */
} cs_entry;

typedef struct cs_entries {
    cs_entry *items;
    uint32_t count, capacity;
} cs_entries;

/* The sums of one node that have one total. A leaf's lists are complete from the start. */
typedef struct cs_sum_list {
    cs_entries found;
    cs_entries frontier;  /* a heap that holds the next sum, once `followed` has caught up */
    uint32_t followed;    /* how many found sums have had their successors put in the frontier */
    uint32_t opened;      /* how many splits have had their best sum put there, best first */
    cs_entry last_opened; /* the last of those */
    bool all_opened;
} cs_sum_list;

typedef struct cs_prior_node {
    struct cs_prior_node *children[2]; /* NULL in a leaf */
    size_t array;                      /* a leaf's, or CARTSUM_NOWHERE */
    cs_key_profile profile;            /* the root has only its range */
    cs_sum_list **lists;               /* by place; NULL until needed, and in the prior's leaf */
    double least_priced;               /* the least priced cost of its arrays */
    size_t choices; /* the totals of those of its leaves that have more than one */
} cs_prior_node;

typedef struct cs_prior_tree {
    cs_arithmetic arithmetic;
    bool is_wide;
    int wide_scale;
    cs_prior_node *root;  /* NULL when it holds no allowed tuple */
    double work;          /* what it took to build, in places */
    double least_dropped; /* the least excess that it leaves out; NaN if it leaves out nothing */
    cs_sorter sorter;
    cs_buffer scan_space; /* for choosing splits */
} cs_prior_tree;

/* Fails unless the whole tree fits in memory. Sets *work to what that tree would take to build. */
bool cs_prior_tree_check_room(cs_context *context, const cs_prior_question *question, double *work);

/* Builds the whole tree if `price` is NULL. Otherwise it leaves out the options and totals whose
 * excess is over `gap`. The tuples that remain keep their values and their order. */
bool cs_prior_tree_build(cs_context *context, const cs_prior_question *question,
                         const cs_prior_price *price, double gap, cs_prior_tree *tree);

/* Finds the sum of a rank (from 0). *found is false when there are no more. `row` is NULL, or
 * gets the tuple's positions. */
bool cs_prior_tree_get(cs_context *context, cs_prior_tree *tree, uint32_t rank, bool *found,
                       cs_key *key, uint32_t *row);

/* ---- prior_fold.c ---- */

/* Whether the values are whole numbers whose sums, in any order, are exact as doubles. */
bool cs_sums_are_exact(const cs_problem *problem);

/* Whether folding is likely to be quicker than the max-convolution. */
bool cs_fold_is_faster(const cs_prior_node *node);

/* Sets the node's keys and holes. Unless `price` is NULL, it may leave out sums whose excess is
 * over `gap`, and then lowers the tree's least_dropped to that. */
bool cs_fold_leaves(cs_context *context, cs_prior_tree *tree, const cs_prior_price *price,
                    double gap, cs_prior_node *node);

/* ---- prior_rounds.c ---- */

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
