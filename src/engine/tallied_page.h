/* Writing a page from a tallied tree: each run is a fill, and its tuples are counted out. */
#ifndef CS_ENGINE_TALLIED_PAGE_H
#define CS_ENGINE_TALLIED_PAGE_H

#include "engine/tree.h"

/* tree->safe, counting tuples, holds the page's last rank. The page comes out sorted. */
bool cs_write_tallied_page(cs_tree *tree, const cs_page *page);

#endif
