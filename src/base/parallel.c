#include "base/parallel.h"

#include <signal.h>
#include <stdatomic.h>

#include "base/machine.h"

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
    if (useful <= 1) return 1;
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

static void *work(void *argument) {
    const cs_worker *worker = argument;
    cs_team *team = worker->team;
    while (!atomic_load(&team->stopped)) {
        size_t task = atomic_fetch_add(&team->next_task, 1);
        if (task >= team->task_count) break;
        if (!team->run(team->job, task, worker)) atomic_store(&team->stopped, true);
    }
    return NULL;
}

static void work_together(cs_team *team, size_t count) {
    pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    pthread_t threads[CS_MAX_WORKERS];
    cs_worker workers[CS_MAX_WORKERS] = {{team, 0}};
    team->context->lock = &lock;

    /* Workers inherit a full mask, so the program's signals reach its own threads. */
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    size_t started = 1;
    for (; started < count; started++) {
        workers[started] = (cs_worker){team, started};
        if (pthread_create(&threads[started], NULL, work, &workers[started]) != 0) break;
    }
    pthread_sigmask(SIG_SETMASK, &before, NULL);

    work(&workers[0]);
    for (size_t i = 1; i < started; i++) pthread_join(threads[i], NULL);
    team->context->lock = NULL;
    pthread_mutex_destroy(&lock);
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
