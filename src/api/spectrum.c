/* The public calls of cartsum/isotopes.h: they check their arguments and hand over. */
#include <string.h>

#include "base/memory.h"
#include "isotopes/query.h"

struct cartsum_spectrum {
    cs_context context;
    cs_composition composition;
    cs_peak_queries queries;
};

/* Checks the caller's molecule, and copies it with the fields that an earlier header lacked. */
static bool check_molecule(cs_context *context, const cartsum_molecule *given,
                           cartsum_molecule *molecule) {
    size_t known = offsetof(cartsum_molecule, fixed);
    if (given && given->size > known) known = sizeof *molecule;
    if (!cs_check_struct(context, given, known, "molecule", "CARTSUM_MOLECULE_INIT")) return false;
    memcpy(molecule, given, known);
    if (molecule->aggregate && molecule->counts) {
        return cs_fail(context, CARTSUM_BAD_ARGUMENT,
                       "an aggregated peak merges isotopologues, so it has no isotope counts");
    }
    return molecule->formula || cs_fail(context, CARTSUM_BAD_ARGUMENT, "molecule.formula is NULL");
}

cartsum_status cartsum_spectrum_open(const cartsum_molecule *molecule,
                                     const cartsum_options *options, cartsum_spectrum **spectrum,
                                     cartsum_error *error) {
    cs_context context;
    cartsum_molecule whole = CARTSUM_MOLECULE_INIT;
    if (spectrum) *spectrum = NULL;
    if (!cs_context_open(&context, options) || !check_molecule(&context, molecule, &whole)) {
        return cs_context_close(&context, error);
    }
    if (!spectrum) cs_fail(&context, CARTSUM_BAD_ARGUMENT, "the place for the spectrum is NULL");
    cartsum_spectrum *own = spectrum ? cs_alloc(&context, 1, sizeof *own) : NULL;
    if (!own) return cs_context_close(&context, error);
    own->context = context;
    memset(&own->queries, 0, sizeof own->queries);
    if (!cs_compose(&own->context, &whole, &own->composition) ||
        !(molecule->aggregate ? cs_aggregated_tree : cs_fine_tree)(&own->context, &own->composition,
                                                                   &own->queries.tree)) {
        return cs_context_close(&own->context, error);
    }
    *spectrum = own;
    return cs_leave(&own->context, error);
}

void cartsum_spectrum_close(cartsum_spectrum *spectrum) {
    if (spectrum) cs_close_handle(&spectrum->context);
}

/* ---- Queries ---- */

static cartsum_status refuse(cartsum_error *error, const char *cause) {
    return cs_refuse(CARTSUM_BAD_ARGUMENT, cause, error);
}

static cartsum_status finish(cartsum_spectrum *spectrum, cartsum_error *error) {
    static const char advice[] =
        "; ask for a lower coverage, a higher threshold, a smaller k or aggregated peaks";
    cartsum_status status = cs_leave(&spectrum->context, error);
    if (error && status == CARTSUM_MEMORY_LIMIT) {
        strncat(error->message, advice, sizeof error->message - strlen(error->message) - 1);
    }
    return status;
}

static const char *query_fault(cartsum_peak_query query, double value) {
    switch (query) {
    case CARTSUM_PEAKS_TOP:
        return value >= 0 && value == floor(value) ? NULL : "k must be a whole number, 0 or more";
    case CARTSUM_PEAKS_COVERAGE:
        return value > 0 && value <= 1 ? NULL
                                       : "the coverage must be in (0, 1]: write 0.99 for 99%";
    case CARTSUM_PEAKS_THRESHOLD:
        return value >= 0 && value <= 1
                   ? NULL
                   : "the threshold must be in [0, 1]: it is a fraction of the tallest peak";
    }
    return "the query is none of its values";
}

cartsum_status cartsum_spectrum_count(cartsum_spectrum *spectrum, cartsum_peak_query query,
                                      double value, size_t *count, cartsum_error *error) {
    if (count) *count = 0;
    if (!spectrum || !count)
        return refuse(error, "the spectrum or the place for the count is NULL");
    bool usable = cs_enter(&spectrum->context);
    const char *fault = query_fault(query, value);
    if (fault) {
        cs_leave(&spectrum->context, NULL);
        return refuse(error, fault);
    }
    if (usable) cs_count_peaks(&spectrum->queries, query, value, count);
    return finish(spectrum, error);
}

cartsum_status cartsum_spectrum_page(cartsum_spectrum *spectrum, uint64_t skip, size_t k,
                                     cartsum_peak_order order, double *masses,
                                     double *probabilities, uint32_t *counts, size_t *written,
                                     cartsum_error *error) {
    if (written) *written = 0;
    if (!spectrum) return refuse(error, "the spectrum is NULL");
    if ((unsigned)order > CARTSUM_PEAKS_UNSORTED) {
        return refuse(error, "the order is none of its values");
    }
    if (counts && spectrum->composition.width == 0) {
        return refuse(error, "isotope counts need molecule.counts to be set at opening");
    }
    uint64_t peaks = spectrum->queries.tree.peak_count;
    size_t count = skip < peaks ? cs_min(k, peaks - skip) : 0;
    if (peaks == CS_TOO_MANY && cs_count_add(skip, k) == CS_TOO_MANY) {
        return refuse(error, "skip + k is past the last rank, 2^63 - 1");
    }
    if (count > 0 && (!masses || !probabilities)) {
        return refuse(error, "the buffer for masses or probabilities is NULL");
    }
    cs_peaks page = {(cs_key *)probabilities, (cs_key *)masses, counts,
                     counts ? spectrum->composition.width : 0};
    if (cs_enter(&spectrum->context) && count > 0 &&
        cs_write_peaks(&spectrum->queries, skip, count, order, page) && written) {
        *written = count;
    }
    return finish(spectrum, error);
}

/* ---- Facts ---- */

size_t cartsum_spectrum_label_count(const cartsum_spectrum *spectrum) {
    return spectrum->composition.width;
}

const char *cartsum_spectrum_label(const cartsum_spectrum *spectrum, size_t column) {
    return column < spectrum->composition.width ? spectrum->composition.labels[column].text : NULL;
}

const char *cartsum_spectrum_formula(const cartsum_spectrum *spectrum) {
    return spectrum->composition.formula;
}

int cartsum_spectrum_charge(const cartsum_spectrum *spectrum) {
    return spectrum->composition.charge;
}

double cartsum_spectrum_monoisotopic_mass(const cartsum_spectrum *spectrum) {
    return spectrum->composition.monoisotopic_mass;
}

double cartsum_spectrum_average_mass(const cartsum_spectrum *spectrum) {
    return spectrum->composition.average_mass;
}
