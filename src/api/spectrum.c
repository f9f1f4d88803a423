/* The calls of cartsum/isotopes.h on one molecule: they check their arguments and hand over. */
#include "isotopes/spectrum.h"

#include "isotopes/instrument.h"

struct cartsum_spectrum {
    cs_context context;
    cs_spectrum_settings settings;
    cs_spectrum_tools tools;
    cs_spectrum peaks;
};

static bool read_molecule(cartsum_spectrum *own, const cartsum_molecule *molecule) {
    cs_context *context = &own->context;
    if (!cs_read_spectrum_settings(context, molecule, &own->settings)) return false;
    if (!molecule->formula)
        return cs_fail(context, CARTSUM_BAD_ARGUMENT, "molecule.formula is NULL");
    cs_open_spectrum_tools(context, &own->tools);
    own->peaks =
        (cs_spectrum){.context = context, .settings = &own->settings, .tools = &own->tools};
    return cs_read_spectrum(&own->peaks, &own->settings.molecule);
}

cartsum_status cartsum_spectrum_open(const cartsum_molecule *molecule,
                                     const cartsum_options *options, cartsum_spectrum **spectrum,
                                     cartsum_error *error) {
    cs_context context;
    if (spectrum) *spectrum = NULL;
    if (!cs_context_open(&context, options)) return cs_context_close(&context, error);
    if (!spectrum) cs_fail(&context, CARTSUM_BAD_ARGUMENT, "the place for the spectrum is NULL");
    cartsum_spectrum *own = spectrum ? cs_arena_grow(&context, NULL, 0, sizeof *own) : NULL;
    if (!own) return cs_context_close(&context, error);
    own->context = context;
    if (!read_molecule(own, molecule)) return cs_context_close(&own->context, error);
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

static cartsum_status leave_and_refuse(cartsum_spectrum *spectrum, cartsum_error *error,
                                       const char *cause) {
    cs_leave(&spectrum->context, NULL);
    return refuse(error, cause);
}

static cartsum_status finish(cartsum_spectrum *spectrum, cartsum_error *error) {
    cartsum_status status = cs_leave(&spectrum->context, error);
    if (error && status != CARTSUM_OK) cs_advise_fewer_peaks(error);
    return status;
}

cartsum_status cartsum_spectrum_count(cartsum_spectrum *spectrum, cartsum_peak_query query,
                                      double value, size_t *count, cartsum_error *error) {
    if (count) *count = 0;
    if (!spectrum || !count)
        return refuse(error, "the spectrum or the place for the count is NULL");
    bool usable = cs_enter(&spectrum->context);
    cs_peak_request request = {query, value};
    const char *fault = cs_request_fault(request);
    if (fault) return leave_and_refuse(spectrum, error, fault);
    if (usable) cs_count_spectrum(&spectrum->peaks, request, count);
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
    size_t width = spectrum->peaks.composition.width;
    if (counts && !spectrum->settings.molecule.counts) {
        return refuse(error, "isotope counts need molecule.counts to be set at opening");
    }
    uint64_t end = 0;
    if (!cs_enter(&spectrum->context) ||
        !cs_peaks_up_to(&spectrum->peaks, cs_count_add(skip, k), &end)) {
        return finish(spectrum, error);
    }
    if (end == CS_TOO_MANY)
        return leave_and_refuse(spectrum, error, "skip + k is past the last rank, 2^63 - 1");
    size_t count = skip < end ? (size_t)(end - skip) : 0;
    if (count > 0 && (!masses || !probabilities))
        return leave_and_refuse(spectrum, error, "the buffer for masses or probabilities is NULL");
    cs_peaks page = {(cs_key *)probabilities, (cs_key *)masses, counts, counts ? width : 0};
    if (cs_write_spectrum(&spectrum->peaks, skip, count, order, page) && written) *written = count;
    return finish(spectrum, error);
}

cartsum_status cartsum_spectrum_profile(cartsum_spectrum *spectrum, const double *points,
                                        size_t point_count, double *intensities,
                                        cartsum_error *error) {
    if (!spectrum || (point_count > 0 && (!points || !intensities)))
        return refuse(error, "the spectrum, points or intensities are NULL");
    if (!spectrum->settings.molecule.instrument)
        return refuse(error, "a profile needs molecule.instrument to be set at opening");
    cs_profile profile = {points, intensities, point_count};
    bool usable = cs_enter(&spectrum->context);
    if (cs_first_falling_point(profile) < point_count)
        return leave_and_refuse(spectrum, error, "the points of a profile must rise");
    if (usable) {
        cs_draw_molecule(&spectrum->context, &spectrum->tools.mixtures, &spectrum->tools.lists,
                         &spectrum->peaks.composition, &spectrum->settings.instrument, profile);
    }
    return finish(spectrum, error);
}

/* ---- Facts ---- */

size_t cartsum_spectrum_label_count(const cartsum_spectrum *spectrum) {
    return spectrum->peaks.composition.width;
}

const char *cartsum_spectrum_label(const cartsum_spectrum *spectrum, size_t column) {
    return column < spectrum->peaks.composition.width
               ? spectrum->peaks.composition.labels[column].text
               : NULL;
}

const char *cartsum_spectrum_formula(const cartsum_spectrum *spectrum) {
    return spectrum->peaks.composition.formula;
}

const char *cartsum_spectrum_notice(const cartsum_spectrum *spectrum) {
    return spectrum->peaks.composition.notice;
}

int cartsum_spectrum_charge(const cartsum_spectrum *spectrum) {
    return spectrum->peaks.composition.charge;
}

double cartsum_spectrum_monoisotopic_mass(const cartsum_spectrum *spectrum) {
    return spectrum->peaks.composition.monoisotopic_mass;
}

double cartsum_spectrum_average_mass(const cartsum_spectrum *spectrum) {
    return spectrum->peaks.composition.average_mass;
}
