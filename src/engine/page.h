/* Writing results from a root: the pager writes the values, and this makes tuples of its cells. */
#ifndef CS_ENGINE_PAGE_H
#define CS_ENGINE_PAGE_H

#include "engine/root.h"

/* `known` is a cut of the root that holds the page. Only a tagged tree writes tuples. */
bool cs_root_write_page(cs_root *root, const cs_cut *known, cs_page *page);

#endif
