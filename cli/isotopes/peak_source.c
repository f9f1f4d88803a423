#include "isotopes/peak_source.h"

#include <stdio.h>

#include "core/memory.h"
#include "core/progress.h"
#include "flags/shared_flags.h"

enum {
    /* Larger batches repeat less work from one to the next, and take more memory. */
    BATCH_MOLECULES = 1 << 14,
    BATCH_PEAKS = 1 << 18,
    /* The size that a batch allows for aggregated peaks or centroids that were not counted. */
    USUAL_MERGED_PEAKS = 32,
    /* Pages grow: a small one gets the first rows out at once, and large ones cost less for each
     * peak but take more memory. */
    FIRST_PAGE = 1 << 12,
    LARGEST_PAGE = 1 << 20,
    /* What an error has in its `array` when the cause is a row of --table, or --fixed. */
    TABLE_AT_FAULT = 2,
    FIXED_AT_FAULT = 3
};

/* The size of a molecule that is left out. */
#define SKIPPED UINT64_MAX

typedef struct batch {
    size_t count;
    size_t entries[BATCH_MOLECULES];
    const char *formulas[BATCH_MOLECULES], *adducts[BATCH_MOLECULES];
    int charges[BATCH_MOLECULES], peptides[BATCH_MOLECULES];
} batch;

/* The library's open results stay reachable from here if a failure exits. */
static cartsum_patterns *patterns;
static cartsum_spectrum *spectrum;

static _Noreturn void fail_molecule(const peak_source *from, size_t entry, cartsum_error *error) {
    if (error->status == CARTSUM_BAD_INPUT && error->array == TABLE_AT_FAULT)
        fail_at(from->abundances.file, error->position, NO_COLUMN, "%s", error->message);
    if (entry != CARTSUM_NOWHERE) reject_formula(from->list, entry, error);
    fail_library(error);
}

/* ---- Batches ---- */

static void add_to_batch(const peak_source *from, batch *next, size_t entry) {
    listed_formula listed = formula_at(from->list, entry);
    size_t at = next->count++;
    next->entries[at] = entry;
    next->formulas[at] = listed.formula;
    next->adducts[at] = listed.adduct;
    next->charges[at] = listed.charge;
    next->peptides[at] = listed.peptide;
}

static cartsum_molecule_list request_for(const peak_source *from, const batch *next) {
    cartsum_molecule_list request = CARTSUM_MOLECULE_LIST_INIT;
    request.count = next->count;
    request.formulas = next->formulas;
    request.adducts = next->adducts;
    request.charges = next->charges;
    request.peptides = next->peptides;
    request.query = from->query;
    request.value = from->value;
    request.order = from->order;
    return request;
}

static void make_patterns(const peak_source *from, const batch *next,
                          const cartsum_molecule_list *request) {
    cartsum_options options = library_options();
    cartsum_error error;
    if (!cartsum_patterns_make(&from->shared, request, &options, &patterns, &error)) return;
    size_t entry = error.position < next->count ? next->entries[error.position] : CARTSUM_NOWHERE;
    fail_molecule(from, error.array == FIXED_AT_FAULT ? 0 : entry, &error);
}

static void end_batch(batch *next) {
    cartsum_patterns_free(patterns);
    patterns = NULL;
    next->count = 0;
}

static molecule_facts facts_in_batch(const batch *made, size_t at) {
    return (molecule_facts){.entry = made->entries[at],
                            .composition = patterns->formulas[at],
                            .charge = patterns->charges[at],
                            .monoisotopic_mass = patterns->monoisotopic_masses[at],
                            .average_mass = patterns->average_masses[at],
                            .labels = patterns->labels ? patterns->labels[at] : NULL,
                            .label_count = patterns->labels ? patterns->label_counts[at] : 0};
}

/* A row of counts takes about as much memory as one more peak for each four labels. */
static size_t peak_weight(size_t label_count) { return 1 + label_count / 4; }

/* ---- Checking ---- */

static void skip_molecule(const peak_source *from, size_t entry, const char *message) {
    cartsum_error error = {CARTSUM_BAD_INPUT, 0, 0, ""};
    snprintf(error.message, sizeof error.message, "%s", message);
    reject_formula(from->list, entry, &error);
    from->sizes[entry] = SKIPPED;
}

static void check_batch(peak_source *from, batch *next, void (*take)(const molecule_facts *)) {
    bool counted = from->total != UNKNOWN_PEAKS;
    cartsum_molecule_list request = request_for(from, next);
    request.sizes_only = true;
    request.skip_bad = from->skip_bad;
    if (!counted) request.query = CARTSUM_PEAKS_TOP, request.value = 0;
    make_patterns(from, next, &request);
    for (size_t at = 0; at < next->count; at++) {
        size_t entry = next->entries[at];
        const char *fault = patterns->errors[at];
        bool may_hide_label = patterns->notices[at] || from->shared.table;
        if (!fault) fault = check_label(from->list, entry, patterns->formulas[at], may_hide_label);
        if (fault) {
            skip_molecule(from, entry, fault);
            continue;
        }
        molecule_facts facts = facts_in_batch(next, at);
        accept_formula(from->list, entry, facts.monoisotopic_mass, facts.charge,
                       patterns->notices[at]);
        take(&facts);
        uint64_t size = patterns->offsets[at + 1] - patterns->offsets[at];
        if (counted) from->total += size;
        from->sizes[entry] = from->stream ? CARTSUM_MAX_RANK : counted ? size : USUAL_MERGED_PEAKS;
    }
    end_batch(next);
}

void check_molecules(peak_source *from, void (*take)(const molecule_facts *facts)) {
    size_t count = formula_count(from->list);
    bool merged = from->shared.aggregate || from->shared.instrument;
    from->shared.table = from->abundances.rows;
    from->shared.table_length = from->abundances.length;
    from->sizes = allocate(count, sizeof *from->sizes);
    from->total = from->stream || (merged && !from->exact_total) ? UNKNOWN_PEAKS : 0;
    batch *next = allocate(1, sizeof *next);
    for (size_t entry = 0; entry < count; entry++) {
        add_to_batch(from, next, entry);
        if (next->count == BATCH_MOLECULES || entry + 1 == count) check_batch(from, next, take);
    }
    release(next);
    report_on_list(from->list);
}

/* ---- Fetching ---- */

typedef void page_taker(const molecule_facts *facts, const peak_page *page);

static void fetch_batch(const peak_source *from, batch *next, page_taker *take) {
    if (next->count == 0) return;
    cartsum_molecule_list request = request_for(from, next);
    make_patterns(from, next, &request);
    for (size_t at = 0; at < next->count; at++) {
        molecule_facts facts = facts_in_batch(next, at);
        size_t first = patterns->offsets[at];
        take(&facts, &(peak_page){.masses = patterns->masses + first,
                                  .probabilities = patterns->probabilities + first,
                                  .counts = patterns->counts ? patterns->counts[at] : NULL,
                                  .length = patterns->offsets[at + 1] - first,
                                  .first = true});
    }
    end_batch(next);
}

cartsum_molecule listed_molecule(const peak_source *from, size_t entry) {
    listed_formula listed = formula_at(from->list, entry);
    cartsum_molecule molecule = from->shared;
    molecule.formula = listed.formula;
    molecule.adduct = listed.adduct;
    molecule.charge = listed.charge;
    molecule.peptide = listed.peptide;
    return molecule;
}

static molecule_facts open_spectrum(const peak_source *from, size_t entry) {
    cartsum_molecule molecule = listed_molecule(from, entry);
    cartsum_options options = library_options();
    cartsum_error error;
    if (cartsum_spectrum_open(&molecule, &options, &spectrum, &error))
        fail_molecule(from, entry, &error);
    size_t width = cartsum_spectrum_label_count(spectrum);
    const char **labels = allocate(width, sizeof *labels);
    for (size_t i = 0; i < width; i++) labels[i] = cartsum_spectrum_label(spectrum, i);
    return (molecule_facts){.entry = entry,
                            .composition = cartsum_spectrum_formula(spectrum),
                            .charge = cartsum_spectrum_charge(spectrum),
                            .monoisotopic_mass = cartsum_spectrum_monoisotopic_mass(spectrum),
                            .average_mass = cartsum_spectrum_average_mass(spectrum),
                            .labels = labels,
                            .label_count = width};
}

static void read_page(const peak_source *from, const molecule_facts *facts, uint64_t skip,
                      size_t length, peak_page *page) {
    page->masses = resize(page->masses, length, sizeof *page->masses);
    page->probabilities = resize(page->probabilities, length, sizeof *page->probabilities);
    if (from->shared.counts)
        page->counts = resize(page->counts, length * facts->label_count, sizeof *page->counts);
    cartsum_error error;
    if (cartsum_spectrum_page(spectrum, skip, length, from->order, page->masses,
                              page->probabilities, page->counts, &page->length, &error))
        fail_molecule(from, facts->entry, &error);
    page->first = skip == 0;
    page->more = page->length == length && skip + length < from->sizes[facts->entry];
}

static void fetch_pages(const peak_source *from, size_t entry, page_taker *take) {
    molecule_facts facts = open_spectrum(from, entry);
    uint64_t total = from->sizes[entry];
    size_t largest = LARGEST_PAGE / peak_weight(facts.label_count);
    size_t length = from->whole ? total : FIRST_PAGE;
    peak_page page = {.more = true};
    for (uint64_t done = 0; page.more; length = min_size(4 * length, largest)) {
        read_page(from, &facts, done, min_size(length, total - done), &page);
        take(&facts, &page);
        done += page.length;
        if (formula_count(from->list) == 1) report_overall_progress(done, from->stream ? 0 : total);
    }
    release(page.masses);
    release(page.probabilities);
    release(page.counts);
    release((void *)facts.labels);
    cartsum_spectrum_close(spectrum);
    spectrum = NULL;
}

void fetch_peaks(const peak_source *from, page_taker *take) {
    enum { USUAL_LABELS = 16 };
    size_t count = formula_count(from->list);
    uint64_t room = BATCH_PEAKS / peak_weight(from->shared.counts ? USUAL_LABELS : 0);
    uint64_t waiting = 0;
    batch *next = allocate(1, sizeof *next);
    for (size_t entry = 0; entry < count; entry++) {
        uint64_t size = from->sizes[entry];
        if (size == SKIPPED) continue;
        if (next->count == BATCH_MOLECULES || size > room - waiting) {
            fetch_batch(from, next, take);
            waiting = 0;
            if (count > 1) report_overall_progress(entry, count);
        }
        if (size > room) {
            fetch_pages(from, entry, take);
        } else {
            add_to_batch(from, next, entry);
            waiting += size;
        }
    }
    fetch_batch(from, next, take);
    release(next);
}
