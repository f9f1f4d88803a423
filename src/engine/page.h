/* Writing a page from the root's staircase, on as many threads as it is worth. */
#ifndef CS_ENGINE_PAGE_H
#define CS_ENGINE_PAGE_H

#include "engine/tree.h"

/* tree->safe holds the page's last rank, and the tree is not tallied. */
bool cs_write_page(cs_tree *tree, const cs_page *page);

/* The band that follows the last such page needs no search and no growth. The first call gives
 * the room for it, or 0 unless that page ended at `skip`. The second takes a page with that room,
 * and sets its count. */
size_t cs_following_band_size(const cs_tree *tree, uint64_t skip, bool traced);
bool cs_write_following_band(cs_tree *tree, cs_page *page);

#endif
