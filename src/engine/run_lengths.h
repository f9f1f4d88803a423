/* Run-length trees, for heavy ties. A key stands for a run of tuples with consecutive ranks and
 * equal sums, and its weight is their number, so 10^15 zeros are a few keys.
 *
 * Runs merge only within one band, since a parent may already rely on earlier keys. Equal keys can
 * therefore be neighbours, and a tie never has to be finished before it is used. The first key
 * always weighs 1, which makes the first row of cells the first row of tuples, as frontiers need.
 */
#ifndef CS_ENGINE_RUN_LENGTHS_H
#define CS_ENGINE_RUN_LENGTHS_H

#include "engine/tree.h"

/* Appends sorted keys, with their weights as tags, or no tags for weights of 1. */
bool cs_append_runs(cs_tree *tree, cs_node *node, cs_tagged items, size_t count);

/* Whether the node's recent sums come in runs of about this length or more. */
bool cs_has_runs(const cs_node *node, uint32_t length);

#endif
