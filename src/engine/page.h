/* Writing a page from the root's staircase, on as many threads as it is worth. */
#ifndef CS_ENGINE_PAGE_H
#define CS_ENGINE_PAGE_H

#include "engine/tree.h"

/* tree->safe holds the page's last rank, and the tree is not tallied. */
bool cs_write_page(cs_tree *tree, const cs_page *page);

#endif
