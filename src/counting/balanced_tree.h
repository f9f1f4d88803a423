/* Answering a question with the engine, on a tree that suits the addends.
 *
 * The engine lists the sums of each half of its arrays, so two long arrays in one half can cost a
 * million times more than one in each. Exact sums may be added in any order, so the addends are
 * dealt out to give the halves about the same number of tuples. */
#ifndef CS_COUNTING_BALANCED_TREE_H
#define CS_COUNTING_BALANCED_TREE_H

#include "counting/question.h"

/* A count or rank past 2^63 - 1 is CARTSUM_OVERFLOW. The context keeps the engine's memory. */
bool cs_ask_balanced_tree(cs_context *context, const cs_lattice *lattice, cs_question *question);

#endif
