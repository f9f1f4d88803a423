#include "os/pages.h"

/* Windows gives large pages only to privileged programs, and only when a block is allocated. */
void cs_prefer_huge_pages(void *block, size_t bytes) {
    (void)block;
    (void)bytes;
}
