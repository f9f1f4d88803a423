/* All arithmetic here is on integers, so the caller's floating-point mode plays no part. */
#include "os/limits.h"

#include <sched.h>
#include <stdint.h>
#include <sys/resource.h>
#include <unistd.h>

#include "os/posix/cgroup.h"
#include "os/posix/proc_file.h"

static uint64_t physical_memory(void) {
    long pages = sysconf(_SC_PHYS_PAGES);
    return pages > 0 ? (uint64_t)pages * (uint64_t)sysconf(_SC_PAGESIZE) : CS_UNLIMITED;
}

static uint64_t process_limit(int resource) {
    struct rlimit limit;
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return CS_UNLIMITED;
    return limit.rlim_cur;
}

size_t cs_default_memory_limit_under(const char *root) {
    uint64_t own = cs_tighter(process_limit(RLIMIT_AS), process_limit(RLIMIT_DATA));
    return cs_share_of_memory(
        cs_tighter(own, cs_tighter(physical_memory(), cs_cgroup_memory_limit(root))));
}

static uint64_t machine_free_memory(const char *root) {
    uint64_t kibibytes = cs_proc_keyed_number(root, "proc/meminfo", "MemAvailable:", CS_UNLIMITED);
    if (kibibytes == CS_UNLIMITED) return CS_UNLIMITED;
    return 1024 * (kibibytes + cs_proc_keyed_number(root, "proc/meminfo", "SwapFree:", 0));
}

size_t cs_available_memory_under(const char *root) {
    return (size_t)cs_tighter(SIZE_MAX,
                              cs_tighter(machine_free_memory(root), cs_cgroup_free_memory(root)));
}

/* The kernel folds a control group's set of CPUs into the affinity mask. */
static uint64_t allowed_cpus(void) {
#ifdef __linux__
    /* It refuses a mask with fewer bits than the machine could have CPUs, and one set has 1,024. */
    cpu_set_t allowed[64];
    if (sched_getaffinity(0, sizeof allowed, allowed) == 0)
        return (uint64_t)CPU_COUNT_S(sizeof allowed, allowed);
#endif
    long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? (uint64_t)online : 1;
}

size_t cs_usable_cpus_under(const char *root) {
    uint64_t cpus = cs_tighter(allowed_cpus(), cs_cgroup_cpus(root));
    return cpus ? (size_t)cpus : 1;
}

size_t cs_default_memory_limit(void) { return cs_default_memory_limit_under(""); }
size_t cs_available_memory(void) { return cs_available_memory_under(""); }
size_t cs_usable_cpus(void) { return cs_usable_cpus_under(""); }
