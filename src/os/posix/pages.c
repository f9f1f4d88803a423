#include "os/pages.h"

#include <stdint.h>
#include <sys/mman.h>
#include <unistd.h>

void cs_prefer_huge_pages(void *block, size_t bytes) {
#ifdef MADV_HUGEPAGE
    /* A smaller block may hold no whole huge page, and the call would be wasted. */
    enum { THRESHOLD_BYTES = 4 << 20 };
    if (bytes < THRESHOLD_BYTES) return;
    /* Advice for only a part of the block's mapping would stop realloc from remapping it. */
    size_t lead = (uintptr_t)block % (size_t)sysconf(_SC_PAGESIZE);
    madvise((char *)block - lead, bytes + lead, MADV_HUGEPAGE);
#else
    (void)block;
    (void)bytes;
#endif
}
