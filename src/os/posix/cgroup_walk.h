/* Finds the folders of the control groups that hold this process.
 *
 * Linux keeps processes in trees of groups, and a limit on a group binds everything below it. In
 * version 1 each controller, such as "memory" or "cpu", may have a tree of its own; version 2 has
 * one tree for all the controllers that version 1 has not taken. /proc/self/cgroup gives our path
 * in each tree, and /proc/self/mountinfo says where a tree, or only a branch of it, appears as
 * folders. */
#ifndef CS_OS_POSIX_CGROUP_WALK_H
#define CS_OS_POSIX_CGROUP_WALK_H

#include <stdbool.h>
#include <stdint.h>

typedef struct cs_cgroup {
    const char *folder;
    int version;
    bool is_ancestor; /* of the process's own group */
} cs_cgroup;

/* The least that `measure` gives for the process's group under a controller and for each ancestor
 * that can be seen, or UINT64_MAX if there is no group. `root` is the folder that holds proc/ and
 * sys/. */
uint64_t cs_least_over_cgroups(const char *root, const char *controller,
                               uint64_t (*measure)(const cs_cgroup *group));

#endif
