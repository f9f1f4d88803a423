/* Building a tree reads the input once, checks it, and gives every node its two least sums. */
#ifndef CS_ENGINE_BUILD_H
#define CS_ENGINE_BUILD_H

#include "engine/tree.h"

bool cs_tree_build(cs_tree *tree, cs_context *context, const cs_problem *problem,
                   cs_tree_kind kind);

#endif
