/* Getting the peaks of a run's molecules from the library, in bounded memory.
 *
 * The list is gone through twice: once to check every molecule and count its peaks, so that a
 * failure prints no rows, and once for the peaks. Both go in batches, which the library shares
 * among its threads. A molecule with too many peaks for a batch comes in pages of its own. */
#ifndef CLI_ISOTOPES_PEAK_SOURCE_H
#define CLI_ISOTOPES_PEAK_SOURCE_H

#include "isotopes/formula_list.h"

#define UNKNOWN_PEAKS UINT64_MAX

typedef struct molecule_facts {
    size_t entry; /* in the list */
    const char *composition;
    int charge;
    double monoisotopic_mass, average_mass;
    const char *const *labels;
    size_t label_count;
} molecule_facts;

typedef struct peak_page {
    double *masses, *probabilities;
    uint32_t *counts;
    size_t length;
    bool first; /* of its molecule: this page holds the tallest peak */
    bool more;  /* pages may follow, after a wait */
} peak_page;

/* Zero-initialise it, and set the fields above `sizes`. */
typedef struct peak_source {
    formula_list *list;
    const table *abundances;       /* the file behind shared.table, with the same rows */
    cartsum_molecule shared;       /* as for cartsum_patterns_make */
    cartsum_molecule_list request; /* likewise, without its molecules */
    bool stream;                   /* every peak, in place of the query */
    bool whole;                    /* each molecule's peaks must come in one page */
    bool exact_total;              /* count them even where that is most of the work */

    uint64_t *sizes;
    uint64_t total; /* or UNKNOWN_PEAKS */
} peak_source;

/* The first pass. It fails on a bad molecule or skips it, and shows `take` each of the others. */
void check_molecules(peak_source *from, void (*take)(const molecule_facts *facts));

/* The second. Each molecule has at least one page, which may be empty. */
void fetch_peaks(const peak_source *from,
                 void (*take)(const molecule_facts *facts, const peak_page *page));

void release_page(peak_page *page);

/* isotope_table.c: gives the molecule the abundances of --table, and returns the file's cells. It
 * fails only if they can't be read; the library checks what they say. */
const table *parse_isotope_table(source file, const read_options *options,
                                 cartsum_molecule *molecule);

#endif
