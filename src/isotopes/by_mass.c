/* Ordering a large result by mass where it lies: peaks are swapped into ranges of mass until each
 * range is small enough to sort in the cache. Sorting it whole would need three times its memory.
 */
#include "base/parallel.h"
#include "isotopes/peaks.h"

typedef struct ranges {
    double lightest, scale;
    size_t starts[MASS_RANGES + 1];
} ranges;

static size_t range_of(const ranges *split, cs_key mass) {
    return (size_t)((mass.real - split->lightest) * split->scale);
}

static void swap_keys(cs_key *keys, size_t a, size_t b) {
    cs_key kept = keys[a];
    keys[a] = keys[b];
    keys[b] = kept;
}

static void swap_peaks(cs_peaks peaks, size_t a, size_t b) {
    swap_keys(peaks.masses, a, b);
    swap_keys(peaks.heights, a, b);
    for (size_t i = 0; i < peaks.width; i++) {
        uint32_t kept = peaks.counts[a * peaks.width + i];
        peaks.counts[a * peaks.width + i] = peaks.counts[b * peaks.width + i];
        peaks.counts[b * peaks.width + i] = kept;
    }
}

/* False when all the masses are equal. */
static bool measure(cs_peaks peaks, size_t count, ranges *split) {
    double lightest = INFINITY;
    double heaviest = -INFINITY;
    for (size_t i = 0; i < count; i++) {
        double mass = peaks.masses[i].real;
        lightest = mass < lightest ? mass : lightest;
        heaviest = mass > heaviest ? mass : heaviest;
    }
    if (lightest >= heaviest) return false;
    *split = (ranges){lightest, (MASS_RANGES - 0.5) / (heaviest - lightest), {0}};
    for (size_t i = 0; i < count; i++) split->starts[range_of(split, peaks.masses[i]) + 1]++;
    for (size_t range = 0; range < MASS_RANGES; range++) {
        split->starts[range + 1] += split->starts[range];
    }
    return true;
}

/* Each swap puts one peak in its range for good. Sweeping on, rather than following a cycle, lets
 * the processor overlap their cache misses. */
static void distribute(cs_peaks peaks, const ranges *split) {
    size_t next[MASS_RANGES];
    memcpy(next, split->starts, sizeof next);
    for (bool moved = true; moved;) {
        moved = false;
        for (size_t range = 0; range < MASS_RANGES; range++) {
            for (size_t i = next[range]; i < split->starts[range + 1]; i++) {
                swap_peaks(peaks, i, next[range_of(split, peaks.masses[i])]++);
                moved = true;
            }
        }
    }
}

/* Keys of either kind are doubles in ascending order, so the columns can trade places. */
static bool sort_by_mass(cs_context *context, cs_peak_sorter *scratch, cs_peaks peaks,
                         size_t count) {
    cs_peaks traded = {peaks.masses, peaks.heights, peaks.counts, peaks.width};
    return cs_sort_by_height(context, scratch, traded, count);
}

typedef struct job {
    cs_context *context;
    cs_peaks peaks;
    ranges split;
    cs_peak_sorter *scratch; /* for each worker */
} job;

static bool sort_range(const job *work, const cs_worker *worker, cs_peaks peaks,
                       const ranges *outer, size_t range) {
    size_t count = outer->starts[range + 1] - outer->starts[range];
    peaks = cs_peaks_from(peaks, outer->starts[range]);
    if (!cs_worker_tick(worker, 0, count)) return false;
    if (count <= MAX_CACHED_PEAKS) {
        return sort_by_mass(work->context, &work->scratch[worker->index], peaks, count);
    }
    ranges split;
    if (!measure(peaks, count, &split)) return true;
    distribute(peaks, &split);
    for (size_t inner = 0; inner < MASS_RANGES; inner++) {
        if (!sort_range(work, worker, peaks, &split, inner)) return false;
    }
    return true;
}

static bool run_task(void *shared, size_t task, const cs_worker *worker) {
    const job *work = shared;
    return sort_range(work, worker, work->peaks, &work->split, task);
}

bool cs_order_by_mass(cs_context *context, cs_peak_sorters *sorters, cs_peaks peaks, size_t count) {
    size_t workers = cs_worker_count(context, count / SORTED_PEAKS_PER_WORKER);
    if (!cs_reserve_zeros(context, &sorters->items, sizeof *sorters->items, &sorters->count,
                          workers))
        return false;
    if (count <= MAX_CACHED_PEAKS) return sort_by_mass(context, sorters->items, peaks, count);
    job work = {.context = context, .peaks = peaks, .scratch = sorters->items};
    if (!measure(peaks, count, &work.split)) return true;
    distribute(peaks, &work.split);
    return cs_parallel(context, workers, MASS_RANGES, run_task, &work);
}
