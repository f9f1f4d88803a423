/* Fault loops: fail each allocation in turn, then cancel at each callback in turn. */
#ifndef TESTS_FAULTS_H
#define TESTS_FAULTS_H

#include <cartsum/cartsum.h>

/* Runs a job with these options, frees any handle that it made, and returns its first failure. */
typedef cartsum_status (*fault_job)(const cartsum_options *options, void *data,
                                    cartsum_error *error);

typedef struct fault_counts {
    size_t allocations, callbacks;
} fault_counts;

/* Checks that every fault gives its status and a message, that nothing leaks, and that the job
 * succeeds with no fault. Returns how many faults of each kind were tried. */
fault_counts check_faults(cartsum_options options, fault_job job, void *data);

#endif
