/* How much memory and how many CPUs the system allows this process. */
#ifndef CS_OS_LIMITS_H
#define CS_OS_LIMITS_H

#include <stddef.h>

/* Three quarters of the least of physical memory, the container's limit and the process's. */
size_t cs_default_memory_limit(void);

/* The CPUs that the affinity mask and the container's quota allow; at least 1. */
size_t cs_usable_cpus(void);

#endif
