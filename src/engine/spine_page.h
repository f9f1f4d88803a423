/* Writing a page from a spine. */
#ifndef CS_ENGINE_SPINE_PAGE_H
#define CS_ENGINE_SPINE_PAGE_H

#include "engine/tree.h"

/* The tree is skewed and not tallied. Too many paths or a long tie leave *written false, and the
 * page to the usual route. Either way tree->safe is spoilt. */
bool cs_write_spine_page(cs_tree *tree, const cs_page *page, bool *written);

#endif
