/* What the CPU and the operating system offer this process. */
#ifndef CS_BASE_MACHINE_H
#define CS_BASE_MACHINE_H

#include <stddef.h>

typedef enum cs_level { CS_PORTABLE, CS_AVX2, CS_AVX512 } cs_level;

/* The best instruction set that the CPU has and CARTSUM_KERNEL allows. */
cs_level cs_cpu_level(void);

/* The CPUs that the affinity mask and the container's quota allow; at least 1. */
size_t cs_usable_cpus(void);

/* Page faults on a large block can cost more than the arithmetic done in it. */
void cs_prefer_huge_pages(void *block, size_t bytes);

#endif
