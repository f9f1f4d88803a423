/* How much memory and how many CPUs the system allows this process. The library, the command and
 * the Python package all ask here. Nothing is remembered, since limits can change while a process
 * runs, so on Linux each call reads some small files. */
#ifndef CS_OS_LIMITS_H
#define CS_OS_LIMITS_H

#include <stddef.h>
#include <stdint.h>

/* Three quarters of the least of physical memory, the process's limits and those of its
 * control groups or job object. */
size_t cs_default_memory_limit(void);

/* The bytes that the process could take now, or SIZE_MAX if the system doesn't say. */
size_t cs_available_memory(void);

/* The CPUs that the affinity mask and any quota allow; at least 1. */
size_t cs_usable_cpus(void);

static inline uint64_t cs_tighter(uint64_t a, uint64_t b) { return a < b ? a : b; }

/* The last quarter is left for the caller's input and results, and for the rest of the program. In
 * the options, 0 would mean that no limit is set. */
static inline size_t cs_share_of_memory(uint64_t bytes) {
    if (bytes > SIZE_MAX / 2) bytes = SIZE_MAX / 2;
    return bytes ? (size_t)(bytes - bytes / 4) : 1;
}

#endif
