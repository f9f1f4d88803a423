/* The calls of cartsum/isotopes.h: they check their arguments and hand over. */
#include "base/tagged.h"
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

/* What is wrong with a caller's request, or NULL. */
static const char *request_fault(cs_peak_request request) {
    double value = request.value;
    switch (request.query) {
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

static void advise_fewer_peaks(cartsum_error *error) {
    static const char advice[] =
        "; ask for a lower coverage, a higher threshold, a smaller k or aggregated peaks";
    if (error->status == CARTSUM_MEMORY_LIMIT)
        strncat(error->message, advice, sizeof error->message - strlen(error->message) - 1);
}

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
    if (error && status != CARTSUM_OK) advise_fewer_peaks(error);
    return status;
}

cartsum_status cartsum_spectrum_count(cartsum_spectrum *spectrum, cartsum_peak_query query,
                                      double value, size_t *count, cartsum_error *error) {
    if (count) *count = 0;
    if (!spectrum || !count)
        return refuse(error, "the spectrum or the place for the count is NULL");
    bool usable = cs_enter(&spectrum->context);
    cs_peak_request request = {query, value};
    const char *fault = request_fault(request);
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
    cs_profile_points profile = {points, intensities, point_count};
    bool usable = cs_enter(&spectrum->context);
    if (cs_first_falling_point(profile) < point_count)
        return leave_and_refuse(spectrum, error, "the points of a profile must rise");
    cs_lumps lumps;
    if (usable && cs_lump_spectrum(&spectrum->peaks, &lumps))
        cs_draw_lumps(&spectrum->context, &spectrum->settings.instrument, lumps, profile);
    return finish(spectrum, error);
}

/* ---- Facts ---- */

size_t cartsum_spectrum_label_count(const cartsum_spectrum *spectrum) {
    return spectrum->peaks.composition.width;
}

const char *cartsum_spectrum_label(const cartsum_spectrum *spectrum, size_t column) {
    const cs_composition *composition = &spectrum->peaks.composition;
    return column < composition->width ? composition->labels[column].text : NULL;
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

/* ---- Lists of molecules ---- */

typedef struct owned_patterns {
    cartsum_patterns shown; /* first, so that a pointer to it is one to the whole */
    cs_context context;
} owned_patterns;

static bool check_list(cs_context *context, const cartsum_molecule_list *list) {
    const char *fault = request_fault((cs_peak_request){list->query, list->value});
    if ((unsigned)list->order > CARTSUM_PEAKS_UNSORTED) fault = "the order is none of its values";
    if (list->count > 0 && !list->formulas) fault = "list.formulas is NULL";
    return !fault || cs_fail(context, CARTSUM_BAD_ARGUMENT, "%s", fault);
}

cartsum_status cartsum_patterns_make(const cartsum_molecule *shared,
                                     const cartsum_molecule_list *list,
                                     const cartsum_options *options, cartsum_patterns **patterns,
                                     cartsum_error *error) {
    if (!patterns) return refuse(error, "the place for the patterns is NULL");
    *patterns = NULL;
    cs_context context;
    cs_spectrum_settings settings;
    cartsum_molecule_list own_list;
    owned_patterns *own = NULL;
    if (cs_context_open(&context, options) &&
        cs_read_tagged(&context, CS_MOLECULE_LIST, list, &own_list) &&
        check_list(&context, &own_list) && cs_read_spectrum_settings(&context, shared, &settings))
        own = cs_alloc(&context, 1, sizeof *own);
    if (!own) return cs_context_close(&context, error);
    if (!cs_make_patterns(&context, &settings, &own_list, &own->shown)) {
        advise_fewer_peaks(&context.error);
        return cs_context_close(&context, error);
    }
    own->context = context;
    *patterns = &own->shown;
    return cs_leave(&own->context, error);
}

void cartsum_patterns_free(cartsum_patterns *patterns) {
    if (patterns) cs_close_handle(&((owned_patterns *)patterns)->context);
}

/* ---- Profiles ---- */

cartsum_status cartsum_profile_grid(const cartsum_instrument *instrument, const double *masses,
                                    size_t count, const cartsum_options *options,
                                    cartsum_grid *grid, cartsum_error *error) {
    if (!grid) return refuse(error, "the place for the grid is NULL");
    cs_context context;
    cartsum_instrument own;
    cs_sticks sticks = {masses, NULL, count};
    *grid = (cartsum_grid){0, 0, 0};
    if (cs_context_open(&context, options) && cs_read_instrument(&context, instrument, &own) &&
        cs_check_sticks(&context, sticks))
        cs_choose_grid(&context, &own, sticks, grid);
    return cs_context_close(&context, error);
}

cartsum_status cartsum_profile(const cartsum_instrument *instrument, const double *masses,
                               const double *heights, size_t count, const double *points,
                               size_t point_count, const cartsum_options *options,
                               double *intensities, cartsum_error *error) {
    if ((count > 0 && !heights) || (point_count > 0 && (!points || !intensities)))
        return refuse(error, "the heights, points or intensities are NULL");
    cs_context context;
    cartsum_instrument own;
    cs_sticks sticks = {masses, heights, count};
    if (cs_context_open(&context, options) && cs_read_instrument(&context, instrument, &own) &&
        cs_check_sticks(&context, sticks))
        cs_draw_profile(&context, &own, sticks,
                        (cs_profile_points){points, intensities, point_count});
    return cs_context_close(&context, error);
}
