#include "os/limits.h"

#include <fcntl.h>
#include <math.h>
#include <sched.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

enum { PATH_BYTES = 1024 };

static bool read_text(const char *folder, const char *name, char *text, size_t capacity) {
    char path[2 * PATH_BYTES];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0) return false;
    ssize_t length = read(file, text, capacity - 1);
    close(file);
    text[length > 0 ? length : 0] = '\0';
    return length > 0;
}

/* A control group file holds "limit" or "quota period"; "max" and -1 mean no limit. */
static double read_limit(const char *folder, const char *name) {
    char text[64];
    if (!read_text(folder, name, text, sizeof text)) return INFINITY;
    char *rest = NULL;
    long long limit = strtoll(text, &rest, 10);
    long long period = strtoll(rest, NULL, 10);
    if (limit <= 0) return INFINITY;
    return period > 0 ? (double)limit / (double)period : (double)limit;
}

/* The tightest limit from this process's version 2 control group up to the root. */
static double group_limit(const char *name) {
    static const char root[] = "/sys/fs/cgroup";
    char groups[PATH_BYTES / 2];
    char folder[PATH_BYTES];
    const char *own =
        read_text("/proc/self", "cgroup", groups, sizeof groups) ? strstr(groups, "0::/") : NULL;
    own = own ? own + strlen("0::") : "";
    snprintf(folder, sizeof folder, "%s%.*s", root, (int)strcspn(own, "\n"), own);
    double limit = INFINITY;
    for (; strlen(folder) >= strlen(root); *strrchr(folder, '/') = '\0') {
        limit = fmin(limit, read_limit(folder, name));
    }
    return limit;
}

static double process_limit(int resource) {
    struct rlimit limit;
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return INFINITY;
    return (double)limit.rlim_cur;
}

size_t cs_default_memory_limit(void) {
    double bytes = (double)(SIZE_MAX / 2);
    long pages = sysconf(_SC_PHYS_PAGES);
    if (pages > 0) bytes = fmin(bytes, (double)pages * (double)sysconf(_SC_PAGESIZE));
    bytes = fmin(bytes, group_limit("memory.max"));
    bytes = fmin(bytes, read_limit("/sys/fs/cgroup/memory", "memory.limit_in_bytes"));
    bytes = fmin(bytes, fmin(process_limit(RLIMIT_AS), process_limit(RLIMIT_DATA)));
    return (size_t)(bytes * 0.75);
}

size_t cs_usable_cpus(void) {
    double cpus = (double)sysconf(_SC_NPROCESSORS_ONLN);
#ifdef __linux__
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) cpus = CPU_COUNT(&allowed);
#endif
    double quota = read_limit("/sys/fs/cgroup/cpu", "cpu.cfs_quota_us");
    if (isfinite(quota))
        cpus = fmin(cpus, quota / read_limit("/sys/fs/cgroup/cpu", "cpu.cfs_period_us"));
    return (size_t)fmax(1, ceil(fmin(cpus, group_limit("cpu.max"))));
}
