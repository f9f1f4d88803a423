/* Memory and CPU limits, read from made-up /proc and /sys trees in a temporary folder. */
#include <cartsum/cartsum.h>
#include <errno.h>
#include <fenv.h>
#include <ftw.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "os/posix/cgroup.h"
#include "support/check.h"

#define MB UINT64_C(1000000)
#define V1_NONE "9223372036854771712\n"
#define V1_MEMORY_MOUNT "36 32 0:33 / /sys/fs/cgroup/memory rw shared:9 - cgroup cgroup rw,memory\n"
#define V2_MOUNT "30 23 0:26 / /sys/fs/cgroup rw shared:4 master:1 - cgroup2 none rw,nsdelegate\n"
#define SLURM_JOB "sys/fs/cgroup/memory/slurm/uid_1000/job_7"

enum { PATH_BYTES = 4096, POSSIBLE_CPUS = 4096, ALLOWED_CPUS = 1500 };

static char root[PATH_BYTES / 4];

#ifdef __linux__
/* Stands in for the kernel of a large machine, which refuses a mask that is too short for it. */
int sched_getaffinity(pid_t process, size_t bytes, cpu_set_t *allowed) {
    (void)process;
    errno = EINVAL;
    if (8 * bytes < POSSIBLE_CPUS) return -1;
    CPU_ZERO_S(bytes, allowed);
    for (size_t cpu = POSSIBLE_CPUS - ALLOWED_CPUS; cpu < POSSIBLE_CPUS; cpu++)
        CPU_SET_S(cpu, bytes, allowed);
    return 0;
}
#endif

static void write_file(const char *name, const char *mode, const char *content) {
    char path[PATH_BYTES];
    CHECK((size_t)snprintf(path, sizeof path, "%s/%s", root, name) < sizeof path);
    for (char *slash = path + strlen(root); (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        CHECK(mkdir(path, 0700) == 0 || errno == EEXIST);
        *slash = '/';
    }
    FILE *file = fopen(path, mode);
    CHECK(file != NULL);
    CHECK(fputs(content, file) >= 0);
    CHECK(fclose(file) == 0);
}

static void put(const char *name, const char *content) { write_file(name, "w", content); }
static void append(const char *name, const char *content) { write_file(name, "a", content); }

static void describe_process(const char *groups, const char *mounts) {
    put("proc/self/cgroup", groups);
    put("proc/self/mountinfo", "23 1 8:1 / / rw,relatime shared:1 - ext4 /dev/sda1 rw\n");
    append("proc/self/mountinfo", mounts);
}

static void test_nested_version_1(void) {
    describe_process("5:pids:/\n4:memory:/slurm/uid_1000/job_7/step_0\n1:name=systemd:/x\n",
                     V1_MEMORY_MOUNT);
    put("sys/fs/cgroup/memory/memory.limit_in_bytes", V1_NONE);
    put(SLURM_JOB "/step_0/memory.limit_in_bytes", V1_NONE);
    put("sys/fs/cgroup/memory/slurm/uid_1000/job_8/memory.limit_in_bytes", "4096\n");
    CHECK(cs_cgroup_memory_limit(root) == CS_UNLIMITED);
    CHECK(cs_available_memory_under(root) == SIZE_MAX);
    put(SLURM_JOB "/memory.limit_in_bytes", "500000000\n");
    CHECK(cs_default_memory_limit_under(root) == 375 * MB);
    put(SLURM_JOB "/memory.use_hierarchy", "0\n");
    CHECK(cs_cgroup_memory_limit(root) == CS_UNLIMITED);
    put(SLURM_JOB "/step_0/memory.use_hierarchy", "0\n");
    put(SLURM_JOB "/step_0/memory.limit_in_bytes", "400000000\n");
    CHECK(cs_default_memory_limit_under(root) == 300 * MB);
}

static void test_container_on_version_1(void) {
    describe_process("4:memory:/docker/abc/inner\n",
                     "36 32 0:33 /docker/abc /sys/fs/cgroup/memory ro - cgroup cgroup rw,memory\n"
                     "37 32 0:33 /docker/ab /mnt/other ro - cgroup cgroup rw,memory\n");
    put("mnt/other/memory.limit_in_bytes", "4096\n");
    put("sys/fs/cgroup/memory/memory.limit_in_bytes", "900000000\n");
    CHECK(cs_cgroup_memory_limit(root) == 900 * MB);
    put("sys/fs/cgroup/memory/inner/memory.limit_in_bytes", "800000000\n");
    CHECK(cs_cgroup_memory_limit(root) == 800 * MB);
    put("sys/fs/cgroup/memory/inner/memory.stat",
        "cache 0\nhierarchical_memsw_limit 4096\nhierarchical_memory_limit 600000000\n");
    CHECK(cs_cgroup_memory_limit(root) == 600 * MB);
}

static void test_version_2(void) {
    describe_process("0::/user.slice/job.scope\n", V2_MOUNT);
    put("sys/fs/cgroup/user.slice/job.scope/memory.max", "max\n");
    put("sys/fs/cgroup/user.slice/job.scope/memory.high", "max\n");
    put("sys/fs/memory.max", "4096\n"); /* above the mount, so no group's */
    CHECK(cs_cgroup_memory_limit(root) == CS_UNLIMITED);
    put("sys/fs/cgroup/user.slice/memory.max", "500000000\n");
    CHECK(cs_default_memory_limit_under(root) == 375 * MB);
    put("sys/fs/cgroup/user.slice/job.scope/memory.high", "200000000");
    CHECK(cs_default_memory_limit_under(root) == 150 * MB);
    put("sys/fs/cgroup/user.slice/memory.high", "0\n");
    CHECK(cs_default_memory_limit_under(root) == 1);
}

static void test_namespaces(void) {
    put("sys/fs/cgroup/memory.max", "500000000\n");
    put("sys/fs/cgroup/sibling/memory.max", "100000000\n");
    put("sys/fs/sibling/memory.max", "4096\n");
    describe_process("0::/\n", V2_MOUNT);
    CHECK(cs_cgroup_memory_limit(root) == 500 * MB);
    describe_process("0::/../sibling\n", V2_MOUNT);
    CHECK(cs_cgroup_memory_limit(root) == CS_UNLIMITED);
    const char *mount_of_parent = "30 23 0:26 /.. /sys/fs/cgroup rw - cgroup2 none rw\n";
    describe_process("0::/../sibling\n", mount_of_parent);
    CHECK(cs_cgroup_memory_limit(root) == 100 * MB);
    describe_process("0::/sibling\n", mount_of_parent);
    CHECK(cs_cgroup_memory_limit(root) == 500 * MB);
}

/* Memory is in version 2's tree here, and the CPU in one of version 1 with another controller. */
static void test_both_versions(void) {
    describe_process("0::/job\n10:cpuset:/other\n3:cpuacct,cpu:/a/b\n",
                     "31 23 0:27 / /cg/set rw - cgroup cgroup rw,cpuset\n"
                     "32 23 0:28 / /cg/cpu,cpuacct rw - cgroup none rw,cpuacct,cpu\n"
                     "33 23 0:29 / /cg/unified rw - cgroup2 cgroup2 rw\n");
    put("cg/unified/job/memory.max", "500000000\n");
    put("cg/unified/job/cpu.max", "100000 100000\n");
    put("cg/set/a/cpu.cfs_quota_us", "100000\n");
    put("cg/set/a/cpu.cfs_period_us", "100000\n");
    put("cg/cpu,cpuacct/a/b/cpu.cfs_quota_us", "-1\n");
    put("cg/cpu,cpuacct/a/b/cpu.cfs_period_us", "100000\n");
    CHECK(cs_cgroup_memory_limit(root) == 500 * MB);
    CHECK(cs_cgroup_cpus(root) == CS_UNLIMITED);
    put("cg/cpu,cpuacct/a/cpu.cfs_quota_us", "125000\n");
    put("cg/cpu,cpuacct/a/cpu.cfs_period_us", "50000\n");
    CHECK(cs_cgroup_cpus(root) == 3);
}

static void test_cpus(void) {
    describe_process("0::/a/b\n", V2_MOUNT);
    put("sys/fs/cgroup/a/b/cpu.max", "max 100000\n");
    CHECK(cs_cgroup_cpus(root) == CS_UNLIMITED);
#ifdef __linux__
    CHECK(cs_usable_cpus_under(root) == ALLOWED_CPUS);
    put("sys/fs/cgroup/a/cpu.max", "400000 100000\n");
    CHECK(cs_usable_cpus_under(root) == 4);
#endif
    put("sys/fs/cgroup/a/b/cpu.max", "1000 100000\n");
    CHECK(cs_usable_cpus_under(root) == 1);
}

/* The table of mounts escapes spaces and backslashes, and the list of groups escapes nothing. */
static void test_odd_names(void) {
    describe_process("0::/my pod\\x2d1/a:b c\n",
                     "30 23 0:26 /my\\040pod\\134x2d1 /control\\040groups rw - cgroup2 a\\040b rw");
    put("control groups/a:b c/memory.max", "500000000\n");
    CHECK(cs_cgroup_memory_limit(root) == 500 * MB);
}

static void test_long_paths_and_files(void) {
    char group[PATH_BYTES / 2] = "";
    for (size_t length = 0; length < 1800;)
        length += (size_t)snprintf(group + length, sizeof group - length, "/kubepods-%0190d", 0);
    describe_process("", "");
    for (int i = 0; i < 500; i++) {
        append("proc/self/cgroup", "7:name=other:/some/other/group\n");
        append("proc/self/mountinfo", "50 23 0:50 / /var/lib/volume rw - tmpfs cgroup2 rw\n");
    }
    append("proc/self/mountinfo", "51 23 0:51 / /layers rw - overlay overlay lowerdir=");
    for (int i = 0; i < 20; i++) append("proc/self/mountinfo", group);
    append("proc/self/mountinfo", "\n" V2_MOUNT);
    append("proc/self/cgroup", "0::");
    append("proc/self/cgroup", group);
    char name[PATH_BYTES];
    snprintf(name, sizeof name, "sys/fs/cgroup%s/memory.max", group);
    put(name, "500000000\n");
    CHECK(cs_cgroup_memory_limit(root) == 500 * MB);

    /* A group too deep to be opened is still bound by its ancestors. */
    for (int i = 0; i < 3; i++) append("proc/self/cgroup", group);
    CHECK(cs_cgroup_memory_limit(root) == 500 * MB);
}

static void test_without_proc(void) {
    CHECK(cs_cgroup_memory_limit(root) == CS_UNLIMITED);
    CHECK(cs_cgroup_cpus(root) == CS_UNLIMITED);
    CHECK(cs_available_memory_under(root) == SIZE_MAX);
    put("sys/fs/cgroup/memory.max", "500000000\n");
    CHECK(cs_cgroup_memory_limit(root) == 500 * MB);
    put("sys/fs/cgroup/memory/memory.limit_in_bytes", "400000000\n");
    CHECK(cs_cgroup_memory_limit(root) == 400 * MB);
}

static void test_available_on_version_2(void) {
    put("proc/meminfo", "MemTotal:        8000000 kB\nMemFree:            1000 kB\n");
    CHECK(cs_available_memory_under(root) == SIZE_MAX);
    append("proc/meminfo", "MemAvailable:     700000 kB\nSwapTotal: 9 kB\nSwapFree:  300000 kB\n");
    CHECK(cs_available_memory_under(root) == 1024 * MB);
    describe_process("0::/a/b\n", V2_MOUNT);
    put("sys/fs/cgroup/a/b/memory.high", "500000000\n");
    put("sys/fs/cgroup/a/b/memory.current", "450000000\n");
    put("sys/fs/cgroup/a/b/memory.stat",
        "file 400000000\nshmem 100000000\ninactive_file 200000000\nactive_file 100000000\n");
    CHECK(cs_available_memory_under(root) == 350 * MB);

    /* The parent allows more, but its other children have taken nearly all of it. */
    put("sys/fs/cgroup/a/memory.max", "900000000\n");
    put("sys/fs/cgroup/a/memory.current", "880000000\n");
    CHECK(cs_available_memory_under(root) == 20 * MB);
    put("sys/fs/cgroup/a/memory.current", "900004096\n");
    CHECK(cs_available_memory_under(root) == 0);
}

static void test_available_on_version_1(void) {
    describe_process("4:memory:/slurm/uid_1000/job_7/step_0\n", V1_MEMORY_MOUNT);
    put(SLURM_JOB "/memory.limit_in_bytes", "500000000\n");
    put(SLURM_JOB "/memory.usage_in_bytes", "300000000\n");
    put(SLURM_JOB "/memory.stat",
        "inactive_file 0\ntotal_inactive_file 70000000\ntotal_active_file 30000000\n");
    CHECK(cs_available_memory_under(root) == 300 * MB);
}

static void test_rounding_direction(void) {
    describe_process("0::/\n", V2_MOUNT);
    put("sys/fs/cgroup/memory.max", "500000004\n");
    put("sys/fs/cgroup/cpu.max", "300000 300000\n");
    static const int directions[] = {FE_UPWARD, FE_DOWNWARD, FE_TONEAREST};
    for (size_t i = 0; i < sizeof directions / sizeof *directions; i++) {
        CHECK(fesetround(directions[i]) == 0);
        CHECK(cs_default_memory_limit_under(root) == 375 * MB + 3);
        CHECK(cs_usable_cpus_under(root) == 1);
    }
}

static void test_this_machine(void) {
    uint64_t limit = cs_cgroup_memory_limit("");
    CHECK(cartsum_default_memory_limit() > 0 && cartsum_default_memory_limit() < limit);
    CHECK(cartsum_available_memory() <= limit);
#ifdef __linux__
    CHECK(cartsum_available_memory() < SIZE_MAX);
#endif
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place) {
    (void)status, (void)kind, (void)place;
    return remove(path);
}

static void run_in_new_folder(const char *name, void (*test)(void)) {
    const char *parent = getenv("TMPDIR");
    snprintf(root, sizeof root, "%s/cartsum-limits-XXXXXX", parent ? parent : "/tmp");
    check_case("%s", name);
    CHECK(mkdtemp(root) != NULL);
    test();
    CHECK(nftw(root, remove_entry, 16, FTW_DEPTH | FTW_PHYS) == 0);
}

#define RUN(test) run_in_new_folder(#test, test)

int main(void) {
    RUN(test_nested_version_1);
    RUN(test_container_on_version_1);
    RUN(test_version_2);
    RUN(test_namespaces);
    RUN(test_both_versions);
    RUN(test_cpus);
    RUN(test_odd_names);
    RUN(test_long_paths_and_files);
    RUN(test_without_proc);
    RUN(test_available_on_version_2);
    RUN(test_available_on_version_1);
    RUN(test_rounding_direction);
    test_this_machine();
    return 0;
}
