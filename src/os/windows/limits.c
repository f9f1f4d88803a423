/* A job object is to Windows what a control group is to Linux: containers and batch systems set
 * their limits there. */
#include "os/limits.h"

#include <stdbool.h>
#include <stdint.h>
#include <windows.h>

static uint64_t job_memory_limit(void) {
    JOBOBJECT_EXTENDED_LIMIT_INFORMATION job = {0};
    if (!QueryInformationJobObject(NULL, JobObjectExtendedLimitInformation, &job, sizeof job, NULL))
        return UINT64_MAX;
    DWORD set = job.BasicLimitInformation.LimitFlags;
    return cs_tighter(set & JOB_OBJECT_LIMIT_PROCESS_MEMORY ? job.ProcessMemoryLimit : UINT64_MAX,
                      set & JOB_OBJECT_LIMIT_JOB_MEMORY ? job.JobMemoryLimit : UINT64_MAX);
}

size_t cs_default_memory_limit(void) {
    MEMORYSTATUSEX memory = {.dwLength = sizeof memory};
    uint64_t physical = GlobalMemoryStatusEx(&memory) ? memory.ullTotalPhys : UINT64_MAX;
    return cs_share_of_memory(cs_tighter(physical, job_memory_limit()));
}

/* Despite its name, the field is what this process can still commit, in memory or on disk. */
size_t cs_available_memory(void) {
    MEMORYSTATUSEX memory = {.dwLength = sizeof memory};
    uint64_t available = GlobalMemoryStatusEx(&memory) ? memory.ullAvailPageFile : SIZE_MAX;
    return (size_t)cs_tighter(available, job_memory_limit());
}

/* A process whose threads span several groups of 64 processors has no mask. */
static uint64_t allowed_cpus(uint64_t all) {
    DWORD_PTR own = 0;
    DWORD_PTR system = 0;
    bool has_mask = GetProcessAffinityMask(GetCurrentProcess(), &own, &system) && own != 0;
    return has_mask ? (uint64_t)__builtin_popcountll(own) : all;
}

static uint64_t job_cpus(uint64_t all) {
    enum { WHOLE_MACHINE = 10000, ENABLED = 0x1, HARD_CAP = 0x4 };
    JOBOBJECT_CPU_RATE_CONTROL_INFORMATION job = {0};
    bool is_capped = QueryInformationJobObject(NULL, JobObjectCpuRateControlInformation, &job,
                                               sizeof job, NULL) &&
                     (job.ControlFlags & (ENABLED | HARD_CAP)) == (ENABLED | HARD_CAP);
    return is_capped ? (all * job.CpuRate + WHOLE_MACHINE - 1) / WHOLE_MACHINE : all;
}

size_t cs_usable_cpus(void) {
    uint64_t all = GetActiveProcessorCount(ALL_PROCESSOR_GROUPS);
    uint64_t cpus = cs_tighter(allowed_cpus(all), job_cpus(all));
    return cpus ? (size_t)cpus : 1;
}
