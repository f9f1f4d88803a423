/* One page of one problem, by the method that the options name. */
#ifndef CS_SELECTION_SELECT_PAGE_H
#define CS_SELECTION_SELECT_PAGE_H

#include "base/context.h"
#include "base/problem.h"

/* Checks the values too, which is all that it does for an empty page. The working memory stays in
 * the context. */
bool cs_select_page(cs_context *context, const cs_problem *problem, cs_page *page);

#endif
