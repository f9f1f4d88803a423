/* A list of molecules, on threads. Workers take runs of molecules and keep each one's peaks in
 * slabs of their own. When all the sizes are known, they copy the peaks into the flat result.
 *
 * A molecule takes under a microsecond, so a lock or a call of malloc for each would show. A worker
 * therefore has contexts of its own, which draw their blocks from the call's context and report
 * their progress through it. A small molecule draws none. */
#include <stdatomic.h>

#include "base/parallel.h"
#include "isotopes/spectrum.h"

/* Memory that is handed out in pieces, and freed all at once. */
typedef struct slab_list {
    void *newest; /* a block of the call's context, which starts with a pointer to the one before */
    char *next;
    size_t left, last_bytes;
} slab_list;

typedef struct list_worker {
    cs_context *call;
    const cs_worker *thread;
    cs_context tool_context;
    cs_context molecule_context;
    cs_spectrum_tools tools;
    cs_spectrum spectrum;
    slab_list peaks, facts;
    _Alignas(16) char arena[8192]; /* the first memory of each molecule */
} list_worker;

typedef struct list_job {
    cs_context *context;
    const cartsum_molecule_list *list;
    cartsum_patterns *out; /* until the sizes are added up, offsets[i + 1] is molecule i's */
    double **held;         /* each molecule's masses and then its probabilities, in a slab */
    list_worker **workers;
    size_t run_length;
    atomic_size_t first_failed; /* a place in the list, or its length */
    cartsum_error failure;      /* of that molecule */
} list_job;

static bool add_slab(cs_context *call, slab_list *slabs, size_t bytes) {
    enum { LINK_BYTES = 16 };
    slabs->last_bytes = cs_min(cs_max(2 * slabs->last_bytes, MIN_SLAB_BYTES), MAX_SLAB_BYTES);
    size_t room = cs_max(bytes, slabs->last_bytes);
    void **slab = cs_alloc(call, room + LINK_BYTES, 1);
    if (!slab) return false;
    *slab = slabs->newest;
    *slabs = (slab_list){slab, (char *)slab + LINK_BYTES, room, slabs->last_bytes};
    return true;
}

/* Aligned for doubles and pointers. NULL on failure. */
static inline void *take_from_slabs(cs_context *call, slab_list *slabs, size_t bytes) {
    bytes = (bytes + 7) / 8 * 8;
    if (bytes >= slabs->left && !add_slab(call, slabs, bytes)) return NULL;
    slabs->left -= bytes;
    slabs->next += bytes;
    return slabs->next - bytes;
}

/* ---- Contexts that draw on the call's ---- */

static void *allocate_from_call(void *call, size_t bytes) { return cs_alloc(call, bytes, 1); }

static void release_to_call(void *call, void *block, size_t bytes) {
    (void)bytes;
    cs_free(call, block);
}

static int poll_call(void *owner, uint64_t done, uint64_t total) {
    const uint64_t steps_to_force_poll = UINT32_MAX;
    (void)done, (void)total;
    return !cs_worker_tick(((list_worker *)owner)->thread, 0, steps_to_force_poll);
}

static bool open_tools(list_worker *worker) {
    cs_open_spectrum_tools(&worker->tool_context, &worker->tools);
    return cs_remember_mixtures(&worker->tools.mixtures);
}

/* `threads` is how many one molecule may use. NULL on failure. */
static list_worker *open_worker(cs_context *call, const cs_spectrum_settings *settings,
                                size_t threads) {
    list_worker *worker = cs_alloc(call, 1, sizeof *worker);
    if (!worker) return NULL;
    cartsum_options options = CARTSUM_OPTIONS_INIT;
    options.threads = threads;
    options.memory_limit = call->options.memory_limit;
    options.allocator = (cartsum_allocator){allocate_from_call, release_to_call, call};
    options.progress = poll_call;
    options.progress_context = worker;
    worker->call = call;
    cs_context_open(&worker->tool_context, &options);
    cs_context_open(&worker->molecule_context, &options);
    worker->spectrum = (cs_spectrum){
        .context = &worker->molecule_context, .settings = settings, .tools = &worker->tools};
    worker->peaks = worker->facts = (slab_list){0};
    return open_tools(worker) ? worker : NULL;
}

/* Frees all but the slabs of facts, which are part of the result. */
static void close_worker(list_worker *worker) {
    for (void **slab = worker->peaks.newest, **older; slab; slab = older) {
        older = *slab;
        cs_free(worker->call, slab);
    }
    cs_free_all(&worker->tool_context);
    cs_free_all(&worker->molecule_context);
    cs_free(worker->call, worker);
}

/* Forgets the last molecule and its failure, and reads the next into worker->spectrum. */
static bool read_next_molecule(list_worker *worker, const cartsum_molecule *molecule) {
    cs_context *molecule_context = &worker->molecule_context;
    if (molecule_context->blocks) cs_free_work(molecule_context);
    molecule_context->error.status = CARTSUM_OK;
    molecule_context->arena = worker->arena;
    molecule_context->arena_bytes = sizeof worker->arena;
    if (worker->tool_context.used_bytes > MAX_TOOL_BYTES) {
        cs_free_work(&worker->tool_context);
        if (!open_tools(worker)) return false;
    }
    return cs_read_spectrum(&worker->spectrum, molecule);
}

static const cartsum_error *worker_error(const list_worker *worker) {
    return worker->tool_context.error.status != CARTSUM_OK ? &worker->tool_context.error
                                                           : &worker->molecule_context.error;
}

/* ---- One molecule ---- */

static const char *keep_text(list_worker *worker, const char *text, size_t length) {
    char *kept = take_from_slabs(worker->call, &worker->facts, length + 1);
    return kept ? memcpy(kept, text, length + 1) : NULL;
}

static bool keep_labels(const list_job *job, list_worker *worker, size_t at) {
    const cs_composition *composition = &worker->spectrum.composition;
    size_t width = job->out->label_counts[at] = composition->width;
    const char **labels = job->out->labels[at] =
        take_from_slabs(job->context, &worker->facts, width * (sizeof *labels + sizeof(cs_label)));
    if (!labels) return false;
    cs_label *texts = memcpy(labels + width, composition->labels, width * sizeof *texts);
    for (size_t i = 0; i < width; i++) labels[i] = texts[i].text;
    return true;
}

static bool keep_facts(const list_job *job, list_worker *worker, size_t at) {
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

static bool keep_peaks(const list_job *job, list_worker *worker, size_t at, size_t count) {
    cs_key *held = take_from_slabs(job->context, &worker->peaks, 2 * count * sizeof *held);
    if (!held) return false;
    job->held[at] = &held->real;
    cs_peaks peaks = {held + count, held, NULL, worker->spectrum.composition.width};
    if (job->out->counts) {
        size_t bytes = count * peaks.width * sizeof *peaks.counts;
        peaks.counts = job->out->counts[at] = take_from_slabs(job->context, &worker->facts, bytes);
        if (!peaks.counts) return false;
    }
    return cs_write_spectrum(&worker->spectrum, 0, count, job->list->order, peaks);
}

static bool do_molecule(const list_job *job, list_worker *worker, size_t at) {
    const cartsum_molecule_list *list = job->list;
    cartsum_molecule molecule = worker->spectrum.settings->molecule;
    molecule.formula = list->formulas[at];
    if (list->adducts) molecule.adduct = list->adducts[at];
    if (list->charges) molecule.charge = list->charges[at];
    if (list->peptides) molecule.peptide = list->peptides[at];
    if (!molecule.formula) molecule.formula = "";
    size_t *count = &job->out->offsets[at + 1];
    return read_next_molecule(worker, &molecule) &&
           cs_count_spectrum(&worker->spectrum, (cs_peak_request){list->query, list->value},
                             count) &&
           (list->sizes_only || keep_peaks(job, worker, at, *count)) && keep_facts(job, worker, at);
}

static bool skip_molecule(const list_job *job, list_worker *worker, size_t at) {
    const char *message = worker_error(worker)->message;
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
    list_worker *worker = job->workers[thread->index];
    worker->thread = thread;
    size_t first = run * job->run_length;
    size_t end = cs_min(first + job->run_length, atomic_load(&job->first_failed));
    uint64_t steps = 0;
    for (size_t at = first; at < end; at++) {
        if (do_molecule(job, worker, at)) {
            steps +=
                STEPS_PER_MOLECULE + STEPS_PER_PEAK * cs_min(job->out->offsets[at + 1], UINT32_MAX);
            continue;
        }
        const cartsum_error *error = worker_error(worker);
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
    size_t copiers = cs_worker_count(job->context, total / COPIED_PEAKS_PER_WORKER);
    job->run_length = out->count / (2 * copiers) + 1; /* so that few pages are shared */
    return cs_parallel(job->context, copiers, run_count(job), copy_run, job);
}

/* ---- The list ---- */

static bool do_runs(list_job *job, size_t workers) {
    cs_context *context = job->context;
    size_t count = job->list->count;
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
    job.run_length = cs_min(list->count / (workers * RUNS_PER_WORKER) + 1, MAX_RUN_LENGTH);
    if (!allocate_facts(context, list->count, patterns) ||
        (settings->molecule.counts && !allocate_counts(context, !list->sizes_only, patterns)) ||
        !allocate_column(context, &job.held, list->count, sizeof(double *)) ||
        !allocate_column(context, &job.workers, workers, sizeof(list_worker *)))
        return false;
    for (size_t i = 0; i < workers; i++) {
        job.workers[i] = open_worker(context, settings, workers > 1 ? 1 : context->options.threads);
        if (!job.workers[i]) return false;
    }
    if (!do_runs(&job, workers) || !flatten(&job)) return false;
    for (size_t i = 0; i < workers; i++) close_worker(job.workers[i]);
    cs_free(context, job.workers);
    cs_free(context, job.held);
    return true;
}
