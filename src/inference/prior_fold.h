/* A node's profile, found by adding the leaves of its right child to its left child one at a time.
 *
 * That is the textbook table for a knapsack. It costs the range of totals for each option, where
 * the max-convolution of the two children can cost that range squared. But it adds in another order
 * than the tree, so it serves only where no sum is rounded. */
#ifndef CS_INFERENCE_PRIOR_FOLD_H
#define CS_INFERENCE_PRIOR_FOLD_H

#include "inference/prior_tree.h"

/* Whether the values are whole numbers whose sums, in any order, are exact as doubles. */
bool cs_sums_are_exact(const cs_problem *problem);

/* Whether folding is likely to be quicker than the max-convolution. */
bool cs_fold_pays(const cs_prior_node *node);

/* Sets the node's keys and holes. Unless `price` is NULL, it may leave out sums whose excess is
 * over `gap`, and then sets *left_out. */
bool cs_fold_leaves(cs_context *context, cs_arithmetic arithmetic, const cs_prior_price *price,
                    double gap, cs_prior_node *node, bool *left_out);

#endif
