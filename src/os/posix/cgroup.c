/* Linux keeps processes in trees of groups, and a limit on a group binds everything below it. In
 * version 1 each controller, such as "memory" or "cpu", may have a tree of its own; version 2 has
 * one tree for all the controllers that version 1 has not taken. /proc/self/cgroup gives our path
 * in each tree, and /proc/self/mountinfo says where a tree, or only a branch of it, appears as
 * folders. */
#include "os/posix/cgroup.h"

#include <stdio.h>
#include <string.h>

#include "os/limits.h"
#include "os/posix/proc_file.h"

/* ---- Finding the groups ---- */

typedef struct cs_cgroup {
    const char *folder;
    int version;
    bool is_ancestor; /* of the process's own group */
} cs_cgroup;

enum { LIST_BYTES = 512 }; /* holds the names of all controllers and options of one tree */

typedef struct group_walk {
    const char *root, *controller;
    uint64_t (*measure)(const cs_cgroup *group);
    uint64_t min;
    int version;                   /* of the controller's tree; 0 until it is known */
    char path[CS_PROC_PATH_BYTES]; /* of the process's group in that tree */
} group_walk;

/* Whether a list such as "rw,cpu,cpuacct" holds the name. */
static bool is_listed(const char *name, const char *list) {
    for (size_t length = 0; *list; list += length + (list[length] == ',')) {
        length = strcspn(list, ",");
        if (length == strlen(name) && memcmp(list, name, length) == 0) return true;
    }
    return false;
}

/* A line is "4:cpu,cpuacct:/path" in version 1, and "0::/path" in version 2. */
static void find_own_group(group_walk *walk) {
    cs_proc_file file;
    if (!cs_proc_open(&file, walk->root, "proc/self/cgroup")) return;
    char list[LIST_BYTES];
    while (walk->version != 1 && cs_proc_next_line(&file)) {
        cs_proc_field(&file, ':', list, sizeof list); /* the tree's number */
        if (!cs_proc_field(&file, ':', list, sizeof list)) continue;
        if (list[0] && !is_listed(walk->controller, list)) continue;
        /* A path that is cut short is too long to open anyway, and still leads to the ancestors. */
        cs_proc_field(&file, '\n', walk->path, sizeof walk->path);
        walk->version = list[0] ? 1 : 2;
    }
    cs_proc_close(&file);
}

/* Measures the group at mount_point + below, and each one above it up to the mount point. */
static void climb(group_walk *walk, const char *mount_point, const char *below) {
    char folder[CS_PROC_PATH_BYTES];
    size_t top = strlen(walk->root) + strlen(mount_point);
    size_t length = (size_t)snprintf(folder, sizeof folder, "%s%s%s", walk->root, mount_point,
                                     strcmp(below, "/") == 0 ? "" : below);
    cs_cgroup group = {folder, walk->version, false};
    for (bool whole = length < sizeof folder;; whole = group.is_ancestor = true) {
        uint64_t measured = whole ? walk->measure(&group) : CS_UNLIMITED;
        if (measured < walk->min) walk->min = measured;
        char *slash = strrchr(folder, '/');
        if (!slash || (size_t)(slash - folder) < top) return;
        *slash = '\0';
    }
}

/* What follows `start` in a path, or NULL unless the path is `start` or lies below it. */
static const char *after_folders(const char *path, const char *start) {
    size_t length = strcmp(start, "/") == 0 ? 0 : strlen(start);
    bool within = strncmp(path, start, length) == 0 && (!path[length] || path[length] == '/');
    return within ? path + length : NULL;
}

/* Where a group lies below the top of a mounted branch, or NULL if it is outside the branch.
 * Both paths start at the root of our namespace, and begin with "/.." to reach what is above it. */
static const char *path_in_branch(const char *path, const char *branch) {
    const char *below = after_folders(path, branch);
    if (below) return after_folders(below, "/..") ? NULL : below;
    /* A branch such as "/../.." is an ancestor, but the names on the way down are hidden. */
    while (branch && *branch) branch = after_folders(branch, "/..");
    return branch ? "" : NULL;
}

/* The end of a mount's line: any optional fields, "-", the type, the source and the options. */
static bool mounts_our_tree(const group_walk *walk, cs_proc_file *file) {
    char field[LIST_BYTES] = "";
    while (file->in_line && strcmp(field, "-") != 0) cs_proc_mount_field(file, field, sizeof field);
    cs_proc_mount_field(file, field, sizeof field);
    if (walk->version == 2) return strcmp(field, "cgroup2") == 0;
    if (strcmp(field, "cgroup") != 0) return false;
    cs_proc_mount_field(file, field, sizeof field);
    cs_proc_mount_field(file, field, sizeof field);
    return is_listed(walk->controller, field);
}

/* A line starts with three numbers, the mounted branch and the mount point. A tree may be mounted
 * several times, and each mount may show other ancestors, so all are climbed. */
static bool climb_mounts(group_walk *walk) {
    cs_proc_file file;
    if (!cs_proc_open(&file, walk->root, "proc/self/mountinfo")) return false;
    char branch[CS_PROC_PATH_BYTES];
    char mount_point[CS_PROC_PATH_BYTES];
    while (cs_proc_next_line(&file)) {
        for (int number = 0; number < 3; number++)
            cs_proc_mount_field(&file, branch, sizeof branch);
        if (!cs_proc_mount_field(&file, branch, sizeof branch) ||
            !cs_proc_mount_field(&file, mount_point, sizeof mount_point) ||
            !mounts_our_tree(walk, &file)) {
            continue;
        }
        const char *below = path_in_branch(walk->path, branch);
        if (below) climb(walk, mount_point, below);
    }
    cs_proc_close(&file);
    return true;
}

/* For a sandbox that hides /proc, or part of it: the places where nearly all systems mount. */
static void climb_usual_places(group_walk *walk) {
    char mount_point[LIST_BYTES];
    snprintf(mount_point, sizeof mount_point, "/sys/fs/cgroup/%s", walk->controller);
    const char *below = path_in_branch(walk->path, "/");
    if (!below) return;
    int known = walk->version;
    for (walk->version = 1; walk->version <= 2; walk->version++) {
        if (known && known != walk->version) continue;
        climb(walk, walk->version == 1 ? mount_point : "/sys/fs/cgroup", below);
    }
}

/* The minimum of `measure` over the process's group under a controller and each ancestor that can
 * be seen, or CS_UNLIMITED if there is no group. */
static uint64_t min_over_cgroups(const char *root, const char *controller,
                                 uint64_t (*measure)(const cs_cgroup *group)) {
    group_walk walk = {root, controller, measure, CS_UNLIMITED, 0, ""};
    find_own_group(&walk);
    if (!walk.version || !climb_mounts(&walk)) climb_usual_places(&walk);
    return walk.min;
}

/* ---- What one group's files say ---- */

/* The kernel's documentation describes them in admin-guide/cgroup-v2, admin-guide/cgroup-v1/memory
 * and scheduler/sched-bwc. */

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
    return min_over_cgroups(root, "memory", memory_limit);
}

uint64_t cs_cgroup_free_memory(const char *root) {
    return min_over_cgroups(root, "memory", free_memory);
}

uint64_t cs_cgroup_cpus(const char *root) { return min_over_cgroups(root, "cpu", cpus); }
