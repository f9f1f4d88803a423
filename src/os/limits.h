/* How much memory and how many CPUs the system allows this process. The library, the command and
 * the Python package all ask here. Nothing is remembered, since limits can change while a process
 * runs, so each call reads some small files. */
#ifndef CS_OS_LIMITS_H
#define CS_OS_LIMITS_H

#include <stddef.h>

/* Three quarters of the least of physical memory, the control groups' limits and the process's. */
size_t cs_default_memory_limit(void);

/* The bytes that the process could take now, or SIZE_MAX if the system doesn't say. */
size_t cs_available_memory(void);

/* The CPUs that the affinity mask and the control groups' quotas allow; at least 1. */
size_t cs_usable_cpus(void);

/* The same, with proc/ and sys/ looked for in the folder `root`, where a test can make its own. */
size_t cs_default_memory_limit_under(const char *root);
size_t cs_available_memory_under(const char *root);
size_t cs_usable_cpus_under(const char *root);

#endif
