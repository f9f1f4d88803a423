/* The calls of cartsum/isotopes.h on lists of molecules. */
#include "isotopes/patterns.h"
#include "base/tagged.h"

typedef struct owned_patterns {
    cartsum_patterns shown; /* first, so that a pointer to it is one to the whole */
    cs_context context;
} owned_patterns;

static bool check_list(cs_context *context, const cartsum_molecule_list *list) {
    const char *fault = cs_request_fault((cs_peak_request){list->query, list->value});
    if ((unsigned)list->order > CARTSUM_PEAKS_UNSORTED) fault = "the order is none of its values";
    if (list->count > 0 && !list->formulas) fault = "list.formulas is NULL";
    return !fault || cs_fail(context, CARTSUM_BAD_ARGUMENT, "%s", fault);
}

cartsum_status cartsum_patterns_make(const cartsum_molecule *shared,
                                     const cartsum_molecule_list *list,
                                     const cartsum_options *options, cartsum_patterns **patterns,
                                     cartsum_error *error) {
    if (!patterns)
        return cs_refuse(CARTSUM_BAD_ARGUMENT, "the place for the patterns is NULL", error);
    *patterns = NULL;
    cs_context context;
    cs_spectrum_settings settings;
    cartsum_molecule_list own_list;
    owned_patterns *own = NULL;
    if (cs_context_open(&context, options) &&
        cs_read_tagged(&context, CS_MOLECULE_LIST, list, &own_list) &&
        check_list(&context, &own_list) && cs_read_spectrum_settings(&context, shared, &settings))
        own = cs_alloc(&context, 1, sizeof *own);
    if (!own || !cs_make_patterns(&context, &settings, &own_list, &own->shown))
        return cs_context_close(&context, error);
    own->context = context;
    *patterns = &own->shown;
    return cs_leave(&own->context, error);
}

void cartsum_patterns_free(cartsum_patterns *patterns) {
    if (patterns) cs_close_handle(&((owned_patterns *)patterns)->context);
}
