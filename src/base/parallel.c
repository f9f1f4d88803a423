#include "base/parallel.h"

#include <stdatomic.h>

#include "os/limits.h"

struct cs_team {
    cs_context *context;
    cs_task run;
    void *job;
    size_t task_count;
    atomic_size_t next_task;
    _Atomic uint64_t done;
    atomic_bool stopped;
};

size_t cs_worker_count(cs_context *context, uint64_t useful) {
    if (useful <= 1 || context->lock) return 1;
    if (context->options.threads == 0) context->options.threads = cs_usable_cpus();
    size_t allowed =
        context->options.threads < CS_MAX_WORKERS ? context->options.threads : CS_MAX_WORKERS;
    return useful < allowed ? (size_t)useful : allowed;
}

bool cs_worker_tick(const cs_worker *worker, uint64_t results, uint64_t steps) {
    cs_team *team = worker->team;
    uint64_t done = atomic_fetch_add(&team->done, results) + results;
    if (atomic_load(&team->stopped)) return false;
    if (worker->index != 0) return true;
    team->context->done = done;
    return cs_tick(team->context, steps);
}

static void work(void *argument) {
    const cs_worker *worker = argument;
    cs_team *team = worker->team;
    while (!atomic_load(&team->stopped)) {
        size_t task = atomic_fetch_add(&team->next_task, 1);
        if (task >= team->task_count) break;
        if (!team->run(team->job, task, worker)) atomic_store(&team->stopped, true);
    }
}

/* Only the calling thread runs the progress callback, so it goes on doing that while it waits.
 * Otherwise nothing could cancel another worker's long last task. */
static void wait_for(cs_thread *thread, const cs_worker *caller) {
    while (!cs_thread_join_briefly(thread)) {
        if (!cs_worker_tick(caller, 0, 0) || !cs_poll(caller->team->context))
            atomic_store(&caller->team->stopped, true);
    }
}

static void work_together(cs_team *team, size_t count) {
    cs_mutex lock = CS_MUTEX_INIT;
    cs_thread threads[CS_MAX_WORKERS];
    cs_worker workers[CS_MAX_WORKERS] = {{team, 0}};
    team->context->lock = &lock;
    size_t started = 1;
    for (; started < count; started++) {
        workers[started] = (cs_worker){team, started};
        if (!cs_thread_start(&threads[started], work, &workers[started])) break;
    }
    work(&workers[0]);
    for (size_t i = 1; i < started; i++) wait_for(&threads[i], &workers[0]);
    team->context->lock = NULL;
    cs_mutex_destroy(&lock);
}

bool cs_parallel(cs_context *context, size_t workers, size_t task_count, cs_task run, void *job) {
    cs_team team = {context, run, job, task_count, 0, context->done, false};
    if (workers > 1 && task_count > 1) {
        work_together(&team, workers < task_count ? workers : task_count);
    } else {
        work(&(cs_worker){&team, 0});
    }
    context->done = atomic_load(&team.done);
    return !atomic_load(&team.stopped);
}
