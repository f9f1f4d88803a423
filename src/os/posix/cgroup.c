/* What one group's files say. The kernel's documentation describes them in admin-guide/cgroup-v2,
 * admin-guide/cgroup-v1/memory and scheduler/sched-bwc. */
#include "os/posix/cgroup.h"

#include "os/limits.h"
#include "os/posix/cgroup_walk.h"
#include "os/posix/proc_file.h"

static uint64_t minus_or_zero(uint64_t a, uint64_t b) { return a > b ? a - b : 0; }

static uint64_t read_limit(const cs_cgroup *group, const char *name) {
    return cs_proc_number(group->folder, name, 0, CS_UNLIMITED);
}

static uint64_t read_statistic(const cs_cgroup *group, const char *key, uint64_t otherwise) {
    return cs_proc_keyed_number(group->folder, "memory.stat", key, otherwise);
}

static uint64_t version_1_memory_limit(const cs_cgroup *group) {
    uint64_t limit = read_limit(group, "memory.limit_in_bytes");
    if (!group->is_ancestor) {
        /* This one includes the ancestors that a container hides. */
        limit = cs_tighter(limit, read_statistic(group, "hierarchical_memory_limit", CS_UNLIMITED));
    } else if (read_limit(group, "memory.use_hierarchy") == 0) {
        return CS_UNLIMITED; /* older kernels let a group's limit leave out its children */
    }
    /* No limit is written as the last whole page below 2^63. */
    return limit < UINT64_C(1) << 62 ? limit : CS_UNLIMITED;
}

static uint64_t memory_limit(const cs_cgroup *group) {
    if (group->version == 1) return version_1_memory_limit(group);
    return cs_tighter(read_limit(group, "memory.max"), read_limit(group, "memory.high"));
}

/* The two lists of file pages leave out shared memory and tmpfs, which can't be dropped. */
static uint64_t free_memory(const cs_cgroup *group) {
    static const struct {
        const char *usage, *active_cache, *inactive_cache;
    } names[] = {[1] = {"memory.usage_in_bytes", "total_active_file", "total_inactive_file"},
                 [2] = {"memory.current", "active_file", "inactive_file"}};
    uint64_t limit = memory_limit(group);
    if (limit == CS_UNLIMITED) return CS_UNLIMITED;
    uint64_t used = cs_proc_number(group->folder, names[group->version].usage, 0, 0);
    used = minus_or_zero(used, read_statistic(group, names[group->version].active_cache, 0));
    used = minus_or_zero(used, read_statistic(group, names[group->version].inactive_cache, 0));
    return minus_or_zero(limit, used);
}

/* A group may run for `quota` microseconds in each period, over all its CPUs together. */
static uint64_t cpus(const cs_cgroup *group) {
    uint64_t quota = read_limit(group, group->version == 1 ? "cpu.cfs_quota_us" : "cpu.max");
    if (quota == CS_UNLIMITED) return CS_UNLIMITED;
    uint64_t period = group->version == 1 ? cs_proc_number(group->folder, "cpu.cfs_period_us", 0, 0)
                                          : cs_proc_number(group->folder, "cpu.max", 1, 0);
    return period ? quota / period + (quota % period != 0) : CS_UNLIMITED;
}

uint64_t cs_cgroup_memory_limit(const char *root) {
    return cs_least_over_cgroups(root, "memory", memory_limit);
}

uint64_t cs_cgroup_free_memory(const char *root) {
    return cs_least_over_cgroups(root, "memory", free_memory);
}

uint64_t cs_cgroup_cpus(const char *root) { return cs_least_over_cgroups(root, "cpu", cpus); }
