/* Writing results from a root: the pager writes the values, and this turns its cells into tuples.
 */
#ifndef CS_ENGINE_PAGE_H
#define CS_ENGINE_PAGE_H

#include "engine/root.h"

/* `known` is a cut of the root that holds the page. A page with tuples needs a tagged tree. */
bool cs_root_write_page(cs_root *root, const cs_cut *known, const cs_page *page);

/* As cs_following_band_size and cs_write_following_band do. */
size_t cs_root_following_band_size(const cs_root *root, uint64_t skip, bool with_tuples);
bool cs_root_write_following_band(cs_root *root, cs_page *page);

#endif
