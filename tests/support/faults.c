#include "support/faults.h"

#include <stdbool.h>
#include <stdlib.h>

#include "support/check.h"

typedef struct countdown {
    size_t left; /* events before the fault */
    bool fired;
} countdown;

typedef struct fault_plan {
    countdown allocation, callback;
    size_t live_bytes;
} fault_plan;

static bool fires(countdown *fault) {
    if (fault->left-- != 0) return false;
    fault->fired = true;
    return true;
}

static void *allocate(void *context, size_t bytes) {
    fault_plan *plan = context;
    if (fires(&plan->allocation)) return NULL;
    plan->live_bytes += bytes;
    return malloc(bytes);
}

static void release(void *context, void *block, size_t bytes) {
    ((fault_plan *)context)->live_bytes -= bytes;
    free(block);
}

static int progress(void *context, uint64_t done, uint64_t total) {
    CHECK(total == 0 || done <= total);
    return fires(&((fault_plan *)context)->callback);
}

static size_t loop(cartsum_options options, fault_job job, void *data, cartsum_status expected) {
    for (size_t at = 0;; at++) {
        fault_plan plan = {{SIZE_MAX, false}, {SIZE_MAX, false}, 0};
        countdown *fault = expected == CARTSUM_CANCELLED ? &plan.callback : &plan.allocation;
        fault->left = at;
        options.allocator = (cartsum_allocator){allocate, release, &plan};
        options.progress = progress;
        options.progress_context = &plan;
        cartsum_error error = {CARTSUM_OK, 0, 0, ""};
        cartsum_status status = job(&options, data, &error);
        CHECK(plan.live_bytes == 0);
        CHECK(status == (fault->fired ? expected : CARTSUM_OK));
        if (!fault->fired) return at;
        CHECK(error.status == expected && error.message[0] != '\0');
    }
}

fault_counts check_faults(cartsum_options options, fault_job job, void *data) {
    size_t allocations = loop(options, job, data, CARTSUM_NO_MEMORY);
    return (fault_counts){allocations, loop(options, job, data, CARTSUM_CANCELLED)};
}
