#include "os/posix/cgroup_walk.h"

#include <stdio.h>
#include <string.h>

#include "os/posix/proc_file.h"

enum { LIST_BYTES = 512 }; /* holds the names of all controllers and options of one tree */

typedef struct group_walk {
    const char *root, *controller;
    uint64_t (*measure)(const cs_cgroup *group);
    uint64_t least;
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
        uint64_t measured = whole ? walk->measure(&group) : UINT64_MAX;
        if (measured < walk->least) walk->least = measured;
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

uint64_t cs_least_over_cgroups(const char *root, const char *controller,
                               uint64_t (*measure)(const cs_cgroup *group)) {
    group_walk walk = {root, controller, measure, UINT64_MAX, 0, ""};
    find_own_group(&walk);
    if (!walk.version || !climb_mounts(&walk)) climb_usual_places(&walk);
    return walk.least;
}
