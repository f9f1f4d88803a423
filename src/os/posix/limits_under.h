/* The calls of os/limits.h, with proc/ and sys/ looked for in the folder `root`, where a test can
 * make its own. */
#ifndef CS_OS_POSIX_LIMITS_UNDER_H
#define CS_OS_POSIX_LIMITS_UNDER_H

#include <stddef.h>

size_t cs_default_memory_limit_under(const char *root);
size_t cs_available_memory_under(const char *root);
size_t cs_usable_cpus_under(const char *root);

#endif
