/* Times one job on one build of the library, with nothing of Python's inside the clock. */
#include <cartsum/cartsum.h>
#include <cartsum/isotopes.h>
#include <cartsum/stats.h>
#include <time.h>

/* These three types are mirrored by jobs.py. */
typedef struct {
    __typeof__(cartsum_top) *top;
    __typeof__(cartsum_spectrum_open) *spectrum_open;
    __typeof__(cartsum_spectrum_count) *spectrum_count;
    __typeof__(cartsum_spectrum_page) *spectrum_page;
    __typeof__(cartsum_spectrum_close) *spectrum_close;
    __typeof__(cartsum_center) *center;
    __typeof__(cartsum_shift) *shift;
    __typeof__(cartsum_shamos) *shamos;
    __typeof__(cartsum_qn) *qn;
} library_calls;

typedef enum { TOP, PEAKS, CENTER, SHIFT, SHAMOS, QN } job_kind;

typedef struct {
    job_kind kind;
    int unsorted;
    cartsum_peak_query query;
    cartsum_peak_order peak_order;
    double query_value;
    size_t k; /* the buffers' length */
    const cartsum_input *input;
    const cartsum_molecule *molecule;
    double *values, *probabilities;
    uint32_t *indices; /* tuples, or isotope counts */
} bench_job;

/* The time that this process has run, which leaves out the turns of other processes. */
static double cpu_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static cartsum_status list_peaks(const library_calls *calls, const bench_job *job,
                                 const cartsum_options *options) {
    cartsum_spectrum *spectrum;
    size_t count = 0;
    cartsum_status status = calls->spectrum_open(job->molecule, options, &spectrum, NULL);
    if (status == CARTSUM_OK)
        status = calls->spectrum_count(spectrum, job->query, job->query_value, &count, NULL);
    if (status == CARTSUM_OK)
        status = calls->spectrum_page(spectrum, 0, count < job->k ? count : job->k, job->peak_order,
                                      job->values, job->probabilities, job->indices, NULL, NULL);
    calls->spectrum_close(spectrum);
    return status;
}

static cartsum_status run(const library_calls *calls, const bench_job *job,
                          const cartsum_options *options) {
    cartsum_estimate estimate = CARTSUM_ESTIMATE_INIT;
    switch (job->kind) {
    case TOP:
        return calls->top(job->input, 0, job->k, options, job->values, job->indices, NULL, NULL);
    case PEAKS:
        return list_peaks(calls, job, options);
    case CENTER:
        return calls->center(job->input, 0, options, &estimate, NULL);
    case SHIFT:
        return calls->shift(job->input, 0, options, &estimate, NULL);
    case SHAMOS:
        return calls->shamos(job->input, options, &estimate.estimate, NULL);
    case QN:
        return calls->qn(job->input, options, &estimate.estimate, NULL);
    }
    return CARTSUM_BAD_ARGUMENT;
}

/* The mean seconds of `repeats` runs on one thread, or minus the status of a failure. */
double bench_time(const library_calls *calls, const bench_job *job, size_t repeats) {
    cartsum_options options = CARTSUM_OPTIONS_INIT;
    options.threads = 1;
    options.order = job->unsorted ? CARTSUM_UNSORTED : CARTSUM_SORTED;
    double start = cpu_seconds();
    for (size_t i = 0; i < repeats; i++) {
        cartsum_status status = run(calls, job, &options);
        if (status != CARTSUM_OK) return -(double)status;
    }
    return (cpu_seconds() - start) / (double)repeats;
}
