/* The limits that Linux's control groups put on this process, as containers, systemd and batch
 * schedulers set them. Each is the tightest over the process's group and its ancestors.
 *
 * `root` is the folder that holds proc/ and sys/: "" for the real ones, or a test's own tree. */
#ifndef CS_OS_POSIX_CGROUP_H
#define CS_OS_POSIX_CGROUP_H

#include <stddef.h>
#include <stdint.h>

#define CS_UNLIMITED UINT64_MAX

/* The bytes past which the process would be killed or throttled. */
uint64_t cs_cgroup_memory_limit(const char *root);

/* The bytes left under the limits now. Cached files count as free, since the kernel drops them. */
uint64_t cs_cgroup_free_memory(const char *root);

/* The quota of processor time, in CPUs, rounded up. */
uint64_t cs_cgroup_cpus(const char *root);

/* The calls of os/limits.h, which heed these limits, under such a root. */
size_t cs_default_memory_limit_under(const char *root);
size_t cs_available_memory_under(const char *root);
size_t cs_usable_cpus_under(const char *root);

#endif
