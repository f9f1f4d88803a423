/* Getting the peaks of a run's molecules from the library, in bounded memory.
 *
 * The list is gone through twice: once to check every molecule and count its peaks, so that a
 * failure prints no rows, and once for the peaks. Both go in batches, which the library shares
 * among its threads. A molecule with too many peaks for a batch comes in pages of its own. */
#ifndef CLI_ISOTOPES_PEAK_SOURCE_H
#define CLI_ISOTOPES_PEAK_SOURCE_H

#include "isotopes/formula_list.h"
#include "isotopes/isotope_table.h"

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
    isotope_table abundances;
    cartsum_molecule shared; /* as for cartsum_patterns_make; its table is `abundances` */
    cartsum_peak_query query;
    double value;
    cartsum_peak_order order;
    bool skip_bad;
    bool stream;      /* every peak, in place of the query */
    bool whole;       /* each molecule's peaks must come in one page */
    bool exact_total; /* count them even where that is most of the work */

    uint64_t *sizes;
    uint64_t total; /* or UNKNOWN_PEAKS */
} peak_source;

/* The first pass. It fails on a bad molecule or skips it, and shows `take` each of the others. */
void check_molecules(peak_source *from, void (*take)(const molecule_facts *facts));

/* The second. Each molecule has at least one page, which may be empty. */
void fetch_peaks(const peak_source *from,
                 void (*take)(const molecule_facts *facts, const peak_page *page));

/* The molecule of an entry, with the source's settings. */
cartsum_molecule listed_molecule(const peak_source *from, size_t entry);

#endif
