#include "isotopes/peak_source.h"

#include <stdio.h>

#include "core/memory.h"
#include "core/progress.h"
#include "flags/shared_flags.h"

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
    if (error->status == CARTSUM_BAD_INPUT && error->array == CS_IN_TABLE)
        fail_at(from->abundances, error->position, NO_COLUMN, "%s", error->message);
    if (entry != CARTSUM_NOWHERE) reject_formula(from->list, entry, error);
    fail_library(error);
}

/* ---- Batches ---- */

static void add_to_batch(const peak_source *from, batch *next, size_t entry) {
    cartsum_molecule listed = molecule_at(from->list, entry, from->shared);
    size_t at = next->count++;
    next->entries[at] = entry;
    next->formulas[at] = listed.formula;
    next->adducts[at] = listed.adduct;
    next->charges[at] = listed.charge;
    next->peptides[at] = listed.peptide;
}

/* Leaves the batch's peaks in `patterns`, or less than that if the request says so. */
static void make_patterns(const peak_source *from, const batch *next,
                          cartsum_molecule_list request) {
    request.count = next->count;
    request.formulas = next->formulas;
    request.adducts = next->adducts;
    request.charges = next->charges;
    request.peptides = next->peptides;
    cartsum_options options = library_options();
    cartsum_error error;
    if (!cartsum_patterns_make(&from->shared, &request, &options, &patterns, &error)) return;
    size_t entry = error.position < next->count ? next->entries[error.position] : CARTSUM_NOWHERE;
    fail_molecule(from, error.array == CS_IN_FIXED ? 0 : entry, &error);
}

/* Asks for the molecules' facts, and perhaps for how many peaks they have. */
static cartsum_molecule_list request_facts(const peak_source *from, bool counted) {
    cartsum_molecule_list request = from->request;
    request.sizes_only = true;
    if (!counted) request.query = CARTSUM_PEAKS_TOP, request.value = 0;
    return request;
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
    make_patterns(from, next, request_facts(from, counted));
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
    make_patterns(from, next, from->request);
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

void release_page(peak_page *page) {
    release(page->masses);
    release(page->probabilities);
    release(page->counts);
}

static void read_page(const peak_source *from, const molecule_facts *facts, uint64_t skip,
                      size_t length, peak_page *page) {
    page->masses = resize(page->masses, length, sizeof *page->masses);
    page->probabilities = resize(page->probabilities, length, sizeof *page->probabilities);
    if (from->shared.counts)
        page->counts = resize(page->counts, length * facts->label_count, sizeof *page->counts);
    cartsum_error error;
    if (cartsum_spectrum_page(spectrum, skip, length, from->request.order, page->masses,
                              page->probabilities, page->counts, &page->length, &error))
        fail_molecule(from, facts->entry, &error);
    page->first = skip == 0;
    page->more = page->length == length && skip + length < from->sizes[facts->entry];
}

/* The batch has one molecule, and gives only its facts. */
static void fetch_pages(const peak_source *from, batch *one, page_taker *take) {
    make_patterns(from, one, request_facts(from, false));
    molecule_facts facts = facts_in_batch(one, 0);
    size_t entry = facts.entry;
    cartsum_molecule molecule = molecule_at(from->list, entry, from->shared);
    cartsum_options options = library_options();
    cartsum_error error;
    if (cartsum_spectrum_open(&molecule, &options, &spectrum, &error))
        fail_molecule(from, entry, &error);
    uint64_t total = from->sizes[entry];
    size_t largest = MAX_PAGE_PEAKS / peak_weight(facts.label_count);
    size_t length = from->whole ? total : MIN_PAGE_PEAKS;
    peak_page page = {.more = true};
    for (uint64_t done = 0; page.more; length = min_size(4 * length, largest)) {
        read_page(from, &facts, done, min_size(length, total - done), &page);
        take(&facts, &page);
        done += page.length;
        if (formula_count(from->list) == 1) report_overall_progress(done, from->stream ? 0 : total);
    }
    release_page(&page);
    cartsum_spectrum_close(spectrum);
    end_batch(one);
}

void fetch_peaks(const peak_source *from, page_taker *take) {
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
        add_to_batch(from, next, entry);
        if (size > room) fetch_pages(from, next, take);
        waiting += size > room ? 0 : size;
    }
    fetch_batch(from, next, take);
    release(next);
}
