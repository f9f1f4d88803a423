/* Independent tasks on short-lived threads. The calling thread is worker 0 and works too, so a
 * thread that can't start only costs time. */
#ifndef CS_BASE_PARALLEL_H
#define CS_BASE_PARALLEL_H

#include "base/context.h"

enum { CS_MAX_WORKERS = 256 };

typedef struct cs_team cs_team;

typedef struct cs_worker {
    cs_team *team;
    size_t index; /* below the worker count: picks this worker's scratch space */
} cs_worker;

/* A task may allocate and fail through the context, but reports work only by cs_worker_tick. */
typedef bool (*cs_task)(void *job, size_t task, const cs_worker *worker);

/* How many workers the options allow for a job that is worth at most `useful` of them. Within a
 * task that is 1, and the task must do without cs_parallel. */
size_t cs_worker_count(cs_context *context, uint64_t useful);

/* Runs tasks 0 to task_count - 1, stopping early when one fails. */
bool cs_parallel(cs_context *context, size_t workers, size_t task_count, cs_task run, void *job);

/* Adds finished results to the progress, and counts steps as cs_tick does. False means stop. */
bool cs_worker_tick(const cs_worker *worker, uint64_t results, uint64_t steps);

#endif
