#include "isotopes/patterns.h"

#include <stdatomic.h>

#include "isotopes/list_worker.h"

enum {
    /* A run is one task. Longer runs cost less to hand out, and more of them end more evenly. */
    LONGEST_RUN = 64,
    RUNS_A_WORKER = 32,
    /* About what a small molecule and each of its peaks cost, for the progress callback. */
    STEPS_A_MOLECULE = 128,
    STEPS_A_PEAK = 4,
    /* Copying fewer is not worth starting a thread. */
    PEAKS_A_COPIER = 1 << 17
};

typedef struct list_job {
    cs_context *context;
    const cartsum_molecule_list *list;
    cartsum_patterns *out; /* until the sizes are added up, offsets[i + 1] is molecule i's */
    double **held;         /* each molecule's masses and then its probabilities, in a slab */
    cs_list_worker **workers;
    size_t run_length;
    atomic_size_t first_failed; /* a place in the list, or its length */
    cartsum_error failure;      /* of that molecule */
} list_job;

/* ---- One molecule ---- */

static const char *keep_text(cs_list_worker *worker, const char *text, size_t length) {
    char *kept = cs_take_from_slabs(worker->call, &worker->facts, length + 1);
    return kept ? memcpy(kept, text, length + 1) : NULL;
}

static bool keep_labels(const list_job *job, cs_list_worker *worker, size_t at) {
    const cs_composition *composition = &worker->spectrum.composition;
    size_t width = job->out->label_counts[at] = composition->width;
    const char **labels = job->out->labels[at] = cs_take_from_slabs(
        job->context, &worker->facts, width * (sizeof *labels + sizeof(cs_label)));
    if (!labels) return false;
    cs_label *texts = memcpy(labels + width, composition->labels, width * sizeof *texts);
    for (size_t i = 0; i < width; i++) labels[i] = texts[i].text;
    return true;
}

static bool keep_facts(const list_job *job, cs_list_worker *worker, size_t at) {
    const cs_composition *composition = &worker->spectrum.composition;
    cartsum_patterns *out = job->out;
    out->monoisotopic_masses[at] = composition->monoisotopic_mass;
    out->average_masses[at] = composition->average_mass;
    out->charges[at] = composition->charge;
    out->notices[at] = composition->notice;
    out->errors[at] = NULL;
    out->formulas[at] = keep_text(worker, composition->formula, composition->formula_length);
    return out->formulas[at] && (!out->labels || keep_labels(job, worker, at));
}

static bool keep_peaks(const list_job *job, cs_list_worker *worker, size_t at, size_t count) {
    cs_key *held = cs_take_from_slabs(job->context, &worker->peaks, 2 * count * sizeof *held);
    if (!held) return false;
    job->held[at] = &held->real;
    cs_peaks peaks = {held + count, held, NULL, worker->spectrum.composition.width};
    if (job->out->counts) {
        size_t bytes = count * peaks.width * sizeof *peaks.counts;
        peaks.counts = job->out->counts[at] =
            cs_take_from_slabs(job->context, &worker->facts, bytes);
        if (!peaks.counts) return false;
    }
    return cs_write_spectrum(&worker->spectrum, 0, count, job->list->order, peaks);
}

static bool do_molecule(const list_job *job, cs_list_worker *worker, size_t at) {
    const cartsum_molecule_list *list = job->list;
    cartsum_molecule molecule = worker->spectrum.settings->molecule;
    molecule.formula = list->formulas[at];
    if (list->adducts) molecule.adduct = list->adducts[at];
    if (list->charges) molecule.charge = list->charges[at];
    if (list->peptides) molecule.peptide = list->peptides[at];
    if (!molecule.formula) molecule.formula = "";
    size_t *count = &job->out->offsets[at + 1];
    return cs_read_next_molecule(worker, &molecule) &&
           cs_count_spectrum(&worker->spectrum, (cs_peak_request){list->query, list->value},
                             count) &&
           (list->sizes_only || keep_peaks(job, worker, at, *count)) && keep_facts(job, worker, at);
}

static bool skip_molecule(const list_job *job, cs_list_worker *worker, size_t at) {
    const char *message = cs_list_worker_error(worker)->message;
    cartsum_patterns *out = job->out;
    out->offsets[at + 1] = 0;
    out->monoisotopic_masses[at] = out->average_masses[at] = NAN;
    out->charges[at] = 0;
    out->formulas[at] = out->notices[at] = NULL;
    out->errors[at] = keep_text(worker, message, strlen(message));
    return out->errors[at] != NULL;
}

/* The other workers go on up to this molecule, so the same one is reported on any threads. */
static void note_failure(list_job *job, const cartsum_error *error, size_t at) {
    cs_lock(job->context);
    if (at < atomic_load(&job->first_failed)) {
        atomic_store(&job->first_failed, at);
        job->failure = *error;
    }
    cs_unlock(job->context);
}

static bool do_run(void *shared, size_t run, const cs_worker *thread) {
    list_job *job = shared;
    cs_list_worker *worker = job->workers[thread->index];
    worker->thread = thread;
    size_t first = run * job->run_length;
    size_t end = cs_min(first + job->run_length, atomic_load(&job->first_failed));
    uint64_t steps = 0;
    for (size_t at = first; at < end; at++) {
        if (do_molecule(job, worker, at)) {
            steps +=
                STEPS_A_MOLECULE + STEPS_A_PEAK * cs_min(job->out->offsets[at + 1], UINT32_MAX);
            continue;
        }
        const cartsum_error *error = cs_list_worker_error(worker);
        if (error->status == CARTSUM_BAD_INPUT && job->list->skip_bad) {
            if (!skip_molecule(job, worker, at)) return false;
            continue;
        }
        /* Anything else is a failure of the whole call, which its context has recorded. */
        if (error->status != CARTSUM_BAD_INPUT && error->status != CARTSUM_MEMORY_LIMIT)
            return false;
        note_failure(job, error, at);
        return true;
    }
    return first >= end || cs_worker_tick(thread, end - first, steps);
}

/* ---- The result ---- */

static bool allocate_column(cs_context *context, void *column, size_t count, size_t item_bytes) {
    void *block = cs_alloc(context, count, item_bytes);
    memcpy(column, &block, sizeof block);
    return block != NULL;
}

static bool allocate_facts(cs_context *context, size_t count, cartsum_patterns *out) {
    *out = (cartsum_patterns){.count = count};
    if (!cs_afford(context, (double)count * sizeof(double))) return false;
    return allocate_column(context, &out->offsets, count + 1, sizeof(size_t)) &&
           allocate_column(context, &out->monoisotopic_masses, count, sizeof(double)) &&
           allocate_column(context, &out->average_masses, count, sizeof(double)) &&
           allocate_column(context, &out->charges, count, sizeof(int)) &&
           allocate_column(context, &out->formulas, count, sizeof(char *)) &&
           allocate_column(context, &out->notices, count, sizeof(char *)) &&
           allocate_column(context, &out->errors, count, sizeof(char *));
}

static bool allocate_counts(cs_context *context, bool with_rows, cartsum_patterns *out) {
    out->label_counts = cs_alloc_zeroed(context, out->count, sizeof(size_t));
    if (out->label_counts) out->labels = cs_alloc_zeroed(context, out->count, sizeof(char **));
    if (!out->labels || !with_rows) return out->labels != NULL;
    out->counts = cs_alloc_zeroed(context, out->count, sizeof(uint32_t *));
    return out->counts != NULL;
}

static bool copy_run(void *shared, size_t run, const cs_worker *thread) {
    const list_job *job = shared;
    const cartsum_patterns *out = job->out;
    size_t first = run * job->run_length;
    size_t end = cs_min(first + job->run_length, out->count);
    for (size_t at = first; at < end; at++) {
        size_t offset = out->offsets[at];
        size_t count = out->offsets[at + 1] - offset;
        if (count == 0) continue;
        memcpy(out->masses + offset, job->held[at], count * sizeof(double));
        memcpy(out->probabilities + offset, job->held[at] + count, count * sizeof(double));
    }
    return cs_worker_tick(thread, 0, out->offsets[end] - out->offsets[first]);
}

static size_t run_count(const list_job *job) {
    return (job->list->count + job->run_length - 1) / job->run_length;
}

static bool flatten(list_job *job) {
    cartsum_patterns *out = job->out;
    out->offsets[0] = 0;
    for (size_t i = 0; i < out->count; i++)
        out->offsets[i + 1] = (size_t)cs_count_add(out->offsets[i], out->offsets[i + 1]);
    if (job->list->sizes_only) return true;
    size_t total = out->offsets[out->count];
    if (!allocate_column(job->context, &out->masses, total, 2 * sizeof(double))) return false;
    out->probabilities = out->masses + total;
    size_t copiers = cs_worker_count(job->context, total / PEAKS_A_COPIER);
    job->run_length = out->count / (2 * copiers) + 1; /* so that few pages are shared */
    return cs_parallel(job->context, copiers, run_count(job), copy_run, job);
}

/* ---- The list ---- */

static bool open_workers(list_job *job, const cs_spectrum_settings *settings, size_t count) {
    if (!allocate_column(job->context, &job->workers, count, sizeof(cs_list_worker *)))
        return false;
    for (size_t i = 0; i < count; i++) {
        job->workers[i] = cs_open_list_worker(job->context, settings,
                                              count > 1 ? 1 : job->context->options.threads);
        if (!job->workers[i]) return false;
    }
    return true;
}

static bool do_runs(list_job *job, size_t workers) {
    cs_context *context = job->context;
    size_t count = job->list->count;
    job->run_length = cs_min(count / (workers * RUNS_A_WORKER) + 1, LONGEST_RUN);
    context->total = count;
    if (!cs_parallel(context, workers, run_count(job), do_run, job)) return false;
    size_t failed = atomic_load(&job->first_failed);
    return failed == count || cs_fail_at(context, job->failure.status, job->failure.array, failed,
                                         "%s", job->failure.message);
}

bool cs_make_patterns(cs_context *context, const cs_spectrum_settings *settings,
                      const cartsum_molecule_list *list, cartsum_patterns *patterns) {
    list_job job = {.context = context, .list = list, .out = patterns, .first_failed = list->count};
    size_t workers = cs_worker_count(context, list->count / 2);
    if (!allocate_facts(context, list->count, patterns) ||
        (settings->molecule.counts && !allocate_counts(context, !list->sizes_only, patterns)) ||
        !allocate_column(context, &job.held, list->count, sizeof(double *)) ||
        !open_workers(&job, settings, workers) || !do_runs(&job, workers) || !flatten(&job)) {
        cs_advise_fewer_peaks(&context->error);
        return false;
    }
    for (size_t i = 0; i < workers; i++) cs_close_list_worker(job.workers[i]);
    cs_free(context, job.workers);
    cs_free(context, job.held);
    return true;
}
