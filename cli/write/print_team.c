/* The buffers form a ring. Any thread claims the next slice once its buffer is free. */
#include "write/print_team.h"

#include "os/threads.h"

typedef struct team {
    const team_job *job;
    size_t slice_count, ring_size;
    cs_mutex lock; /* for all below */
    cs_condition changed;
    size_t claimed, finished; /* slices */
    bool printed[MAX_PRINTERS * SLICES_A_PRINTER];
} team;

typedef struct helper {
    team *team;
    cell_cache *cache;
    cs_thread thread;
} helper;

/* Prints the next slice if it can be claimed, or else waits for a change. The caller holds the
 * lock, which is let go meanwhile. */
static void print_or_wait(team *t, cell_cache *cache) {
    if (t->claimed == t->slice_count || t->claimed == t->finished + t->ring_size) {
        cs_condition_wait(&t->changed, &t->lock);
        return;
    }
    const team_job *job = t->job;
    size_t turn = t->claimed++;
    cs_mutex_unlock(&t->lock);
    slice *s = &job->slices[turn % t->ring_size];
    s->next_row = job->first_row + turn * job->slice_rows;
    s->end_row = min_size(s->next_row + job->slice_rows, job->rows->count);
    print_slice(cache, job->rows, s);
    cs_mutex_lock(&t->lock);
    t->printed[turn % t->ring_size] = true;
    cs_condition_wake_all(&t->changed);
}

static void help(void *argument) {
    const helper *h = argument;
    team *t = h->team;
    cs_mutex_lock(&t->lock);
    while (t->claimed < t->slice_count) print_or_wait(t, h->cache);
    cs_mutex_unlock(&t->lock);
}

static void finish_in_order(team *t) {
    const team_job *job = t->job;
    cs_mutex_lock(&t->lock);
    while (t->finished < t->slice_count) {
        size_t at = t->finished % t->ring_size;
        while (!t->printed[at]) print_or_wait(t, job->caches);
        cs_mutex_unlock(&t->lock);
        job->finish(job->context, job->rows, &job->slices[at]);
        cs_mutex_lock(&t->lock);
        t->printed[at] = false;
        t->finished++;
        cs_condition_wake_all(&t->changed);
    }
    cs_mutex_unlock(&t->lock);
}

void print_together(const team_job *job) {
    size_t rows = job->rows->count - job->first_row;
    team t = {.job = job,
              .slice_count = (rows + job->slice_rows - 1) / job->slice_rows,
              .ring_size = job->printers * SLICES_A_PRINTER,
              .lock = CS_MUTEX_INIT,
              .changed = CS_CONDITION_INIT};
    helper helpers[MAX_PRINTERS];
    size_t started = 0;
    for (; started + 1 < job->printers; started++) {
        helper *h = &helpers[started];
        *h = (helper){.team = &t, .cache = &job->caches[started + 1]};
        if (!cs_thread_start(&h->thread, help, h)) break;
    }
    finish_in_order(&t);
    for (size_t i = 0; i < started; i++) cs_thread_join(&helpers[i].thread);
    cs_condition_destroy(&t.changed);
    cs_mutex_destroy(&t.lock);
}
