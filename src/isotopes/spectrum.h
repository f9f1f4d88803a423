/* One molecule's peaks, of whichever kind was asked for, and the choice of how to find them.
 * Aggregated peaks and centroids are few, and are listed. So is a fine structure when the job is
 * small; otherwise it stays in the staircases of query.c. */
#ifndef CS_ISOTOPES_SPECTRUM_H
#define CS_ISOTOPES_SPECTRUM_H

#include "isotopes/tree.h"

/* What all the molecules of a call have in common. Threads share it, and only read it. */
typedef struct cs_spectrum_settings {
    cartsum_molecule molecule;     /* checked, with every field present */
    cartsum_instrument instrument; /* its resolution is 0 when there is none */
    cs_chemistry chemistry;
} cs_spectrum_settings;

bool cs_read_spectrum_settings(cs_context *context, const cartsum_molecule *molecule,
                               cs_spectrum_settings *settings);

/* What one thread keeps from one molecule to the next. It serves one spectrum at a time. */
typedef struct cs_spectrum_tools {
    cs_mixture_cache mixtures;
    cs_list_workspace lists; /* of the mixtures */
    cs_listing listing;
    cs_peak_sorters sorters;
} cs_spectrum_tools;

void cs_open_spectrum_tools(cs_context *context, cs_spectrum_tools *tools);

typedef struct cs_spectrum {
    cs_context *context; /* owns what is this molecule's alone; it may be the tools' too */
    const cs_spectrum_settings *settings;
    cs_spectrum_tools *tools;
    cs_composition composition;
    cs_peak_queries *staircases; /* NULL until a query needs them */
} cs_spectrum;

/* Reads a molecule into a spectrum whose first three fields are set. */
bool cs_read_spectrum(cs_spectrum *spectrum, const cartsum_molecule *molecule);

bool cs_count_spectrum(cs_spectrum *spectrum, cs_peak_request request, size_t *count);

/* How many peaks there are, but no more than `rank` or CS_TOO_MANY. */
bool cs_peaks_up_to(cs_spectrum *spectrum, uint64_t rank, uint64_t *count);

/* Writes ranks skip + 1 to skip + count, which the latest of those two calls counted, with
 * probabilities for heights. */
bool cs_write_spectrum(cs_spectrum *spectrum, uint64_t skip, size_t count, cartsum_peak_order order,
                       cs_peaks out);

/* patterns.c: the peaks of a list, which is checked. The result's memory is the context's. */
bool cs_make_patterns(cs_context *context, const cs_spectrum_settings *settings,
                      const cartsum_molecule_list *list, cartsum_patterns *patterns);

#endif
