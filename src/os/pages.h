/* Advice to the system about large blocks of memory. */
#ifndef CS_OS_PAGES_H
#define CS_OS_PAGES_H

#include <stddef.h>

/* Asks for huge pages, because page faults on a large block can cost more than the arithmetic that
 * is done in it. */
void cs_prefer_huge_pages(void *block, size_t bytes);

#endif
