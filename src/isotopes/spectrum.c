#include "isotopes/spectrum.h"

#include "base/tagged.h"
#include "isotopes/aggregate.h"
#include "isotopes/instrument.h"

/* ---- Opening ---- */

static const char *conflict_in(const cartsum_molecule *molecule) {
    if (molecule->aggregate && molecule->counts)
        return "an aggregated peak merges isotopologues, so it has no isotope counts";
    if (molecule->instrument && molecule->counts)
        return "a centroid merges isotopologues, so it has no isotope counts";
    if (molecule->instrument && molecule->aggregate)
        return "peaks are merged by nominal mass or by a resolution, not by both";
    return NULL;
}

bool cs_read_spectrum_settings(cs_context *context, const cartsum_molecule *molecule,
                               cs_spectrum_settings *settings) {
    cartsum_molecule *own = &settings->molecule;
    if (!cs_read_tagged(context, CS_MOLECULE, molecule, own)) return false;
    const char *conflict = conflict_in(own);
    if (conflict) return cs_fail(context, CARTSUM_BAD_ARGUMENT, "%s", conflict);
    settings->instrument.resolution = 0;
    if (own->instrument && !cs_read_instrument(context, own->instrument, &settings->instrument))
        return false;
    return cs_prepare_chemistry(context, own, &settings->chemistry);
}

void cs_open_spectrum_tools(cs_context *context, cs_spectrum_tools *tools) {
    *tools = (cs_spectrum_tools){
        .mixtures.context = context, .lists.context = context, .listing.context = context};
}

bool cs_read_spectrum(cs_spectrum *spectrum, const cartsum_molecule *molecule) {
    cs_context *context = spectrum->context;
    cs_formula atoms;
    spectrum->staircases = NULL;
    cs_clear_listing(&spectrum->tools->listing);
    return cs_read_molecule(context, &spectrum->settings->chemistry, molecule, &atoms) &&
           cs_compose(context, &spectrum->tools->mixtures, &atoms, &spectrum->composition) &&
           (!molecule->counts || cs_add_columns(context, &atoms, &spectrum->composition));
}

/* ---- Counting ---- */

static bool is_fine_structure(const cs_spectrum *spectrum) {
    return !spectrum->settings->molecule.aggregate &&
           spectrum->settings->instrument.resolution == 0;
}

static bool list_more(cs_spectrum *spectrum, cs_peak_request request) {
    cs_spectrum_tools *tools = spectrum->tools;
    if (spectrum->settings->molecule.aggregate) {
        return cs_list_more_aggregated(spectrum->context, &tools->mixtures, &spectrum->composition,
                                       request, &tools->listing);
    }
    cs_lumps lumps;
    return cs_lump_spectrum(spectrum, &lumps) &&
           cs_list_centroids(spectrum->context, &spectrum->settings->instrument, lumps,
                             &tools->listing);
}

/* Sets *count to SIZE_MAX if the request is one for the staircases, which it then builds. */
static bool count_by_listing(cs_spectrum *spectrum, cs_peak_request request, size_t *count) {
    cs_spectrum_tools *tools = spectrum->tools;
    if (!is_fine_structure(spectrum)) {
        while (!cs_count_listed(&tools->listing, request, 0, count)) {
            if (!list_more(spectrum, request)) return false;
        }
        return true;
    }
    *count = SIZE_MAX;
    if (spectrum->staircases) return true;
    if (!cs_try_small_job(&tools->lists, &spectrum->composition, request, &tools->listing, count))
        return false;
    if (*count != SIZE_MAX) return true;
    spectrum->staircases = cs_zeros(spectrum->context, 1, sizeof *spectrum->staircases);
    return spectrum->staircases &&
           cs_fine_tree(spectrum->context, &spectrum->composition, &spectrum->staircases->tree);
}

bool cs_count_spectrum(cs_spectrum *spectrum, cs_peak_request request, size_t *count) {
    size_t listed = 0;
    if (!count_by_listing(spectrum, request, &listed)) return false;
    if (spectrum->staircases) return cs_count_peaks(spectrum->staircases, request, count);
    *count = listed;
    return true;
}

bool cs_peaks_up_to(cs_spectrum *spectrum, uint64_t rank, uint64_t *count) {
    size_t listed = 0;
    if (!count_by_listing(spectrum, (cs_peak_request){CARTSUM_PEAKS_TOP, (double)rank}, &listed))
        return false;
    *count = spectrum->staircases ? cs_min(rank, spectrum->staircases->tree.peak_count) : listed;
    return true;
}

/* ---- Pages ---- */

bool cs_write_spectrum(cs_spectrum *spectrum, uint64_t skip, size_t count, cartsum_peak_order order,
                       cs_peaks out) {
    cs_spectrum_tools *tools = spectrum->tools;
    if (count == 0) return true;
    /* A small job's pages are always sorted, so the staircases sort such pages too. */
    bool sorted = order == CARTSUM_PEAKS_BY_PROBABILITY || skip + count <= MAX_SMALL_JOB_PEAKS;
    if (!spectrum->staircases) {
        cs_copy_listed(&tools->listing, (size_t)skip, count, out);
    } else if (!cs_write_peaks(spectrum->staircases, skip, count, sorted, out)) {
        return false;
    }
    return order != CARTSUM_PEAKS_BY_MASS ||
           cs_order_by_mass(tools->mixtures.context, &tools->sorters, out, count);
}
