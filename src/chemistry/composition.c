#include "chemistry/composition.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/arrays.h"
#include "chemistry/molecule.h"

static const double electron_mass = 5.48579909065e-4; /* CODATA 2018, in daltons */

static bool write_formula(cs_context *context, const cs_formula *formula, char **text) {
    enum { TERM_BYTES = sizeof "[999Xx]1000000000" };
    char *end = *text = cs_zeros(context, formula->term_count, TERM_BYTES);
    for (size_t i = 0; end && i < formula->term_count; i++) {
        const cs_term *term = &formula->terms[i];
        if (term->label) {
            end += snprintf(end, TERM_BYTES, "[%u%s]", (unsigned)term->label->mass_number,
                            term->element->symbol);
        } else {
            end = stpcpy(end, term->element->symbol);
        }
        if (term->count > 1) end += snprintf(end, sizeof "1000000000", "%d", (int)term->count);
    }
    return end != NULL;
}

/* ---- One element at a time ---- */

/* The isotopes that an element's atoms may be, lightest first, and how many are labelled so. */
typedef struct column {
    cs_nuclide nuclide; /* its abundance is 0 unless there are unlabelled atoms */
    uint32_t labelled;
} column;

typedef struct columns {
    column each[2 * CARTSUM_MAX_ISOTOPES]; /* a table's isotopes, and labels of NIST's */
    size_t count;
} columns;

static column *column_for(columns *all, const cs_nuclide *nuclide) {
    size_t at = 0;
    while (at < all->count && all->each[at].nuclide.mass_number < nuclide->mass_number) at++;
    if (at == all->count || all->each[at].nuclide.mass_number != nuclide->mass_number) {
        memmove(&all->each[at + 1], &all->each[at], (all->count++ - at) * sizeof *all->each);
        all->each[at] = (column){{nuclide->mass_number, nuclide->mass, 0}, 0};
    }
    return &all->each[at];
}

/* Gathers the terms of one element, from *next on, and returns its unlabelled atoms. */
static uint32_t gather(const cs_formula *formula, size_t *next, columns *all) {
    const cs_element *element = formula->terms[*next].element;
    uint32_t unlabelled = 0;
    all->count = 0;
    for (; *next < formula->term_count && formula->terms[*next].element == element; ++*next) {
        const cs_term *term = &formula->terms[*next];
        if (term->label) {
            column_for(all, term->label)->labelled = (uint32_t)term->count;
        } else {
            unlabelled = (uint32_t)term->count;
        }
    }
    for (size_t i = 0; unlabelled > 0 && i < element->nuclide_count; i++) {
        const cs_nuclide *nuclide = &element->nuclides[i];
        if (nuclide->abundance > 0) column_for(all, nuclide)->nuclide = *nuclide;
    }
    return unlabelled;
}

static void add_variant(cs_mixture *mixture, cs_variant variant) {
    size_t at = mixture->variant_count++;
    for (; at > 0 && mixture->variants[at - 1].abundance >= variant.abundance; at--) {
        mixture->variants[at] = mixture->variants[at - 1];
    }
    mixture->variants[at] = variant;
}

static void add_mixture(cs_composition *composition, cs_mixture mixture) {
    const cs_variant *usual = &mixture.variants[mixture.variant_count - 1];
    composition->monoisotopic_mass += mixture.atoms * usual->mass;
    for (size_t i = 0; i < mixture.variant_count; i++) {
        const cs_variant *variant = &mixture.variants[i];
        composition->average_mass += mixture.atoms * variant->abundance * variant->mass;
    }
    composition->mixtures[composition->mixture_count++] = mixture;
}

static bool add_element(cs_context *context, cs_composition *composition, const cs_formula *formula,
                        size_t *next, double divisor) {
    const char *symbol = formula->terms[*next].element->symbol;
    columns all;
    cs_mixture mixture = {gather(formula, next, &all), 0, NULL};
    mixture.variants = cs_zeros(context, all.count, sizeof *mixture.variants);
    if (!mixture.variants) return false;
    size_t varying = 0;
    for (size_t i = 0; i < all.count; i++) varying += all.each[i].nuclide.abundance > 0;
    for (size_t i = 0; i < all.count; i++) {
        cs_nuclide nuclide = all.each[i].nuclide;
        uint32_t fixed = all.each[i].labelled;
        if (nuclide.abundance > 0 && varying == 1) fixed += mixture.atoms;
        if (nuclide.abundance > 0 && varying > 1) {
            add_variant(&mixture, (cs_variant){nuclide.mass_number, (uint32_t)composition->width,
                                               nuclide.mass / divisor, nuclide.abundance});
        }
        composition->fixed_mass += fixed * nuclide.mass / divisor;
        if (!composition->labels) continue;
        composition->fixed_counts[composition->width] = fixed;
        snprintf(composition->labels[composition->width++].text, sizeof(cs_label), "%u%.2s",
                 (unsigned)nuclide.mass_number % (CS_MAX_MASS_NUMBER + 1), symbol);
    }
    if (varying > 1) add_mixture(composition, mixture);
    return true;
}

static bool reserve_columns(cs_context *context, const cs_formula *formula,
                            cs_composition *composition) {
    size_t most = 0;
    for (size_t i = 0; i < formula->term_count; i++) {
        most += formula->terms[i].label ? 1 : formula->terms[i].element->nuclide_count;
    }
    composition->labels = cs_zeros(context, most, sizeof *composition->labels);
    if (!composition->labels) return false;
    composition->fixed_counts = cs_zeros(context, most, sizeof *composition->fixed_counts);
    return composition->fixed_counts != NULL;
}

bool cs_compose(cs_context *context, const cartsum_molecule *molecule,
                cs_composition *composition) {
    cs_chemistry chemistry;
    cs_formula formula;
    *composition = (cs_composition){0};
    if (!cs_prepare_chemistry(context, molecule, &chemistry) ||
        !cs_read_molecule(context, &chemistry, molecule, &formula) ||
        !write_formula(context, &formula, &composition->formula) ||
        (molecule->counts && !reserve_columns(context, &formula, composition))) {
        return false;
    }
    composition->mixtures = cs_zeros(context, formula.term_count, sizeof *composition->mixtures);
    if (!composition->mixtures) return false;
    composition->charge = (int)formula.charge;
    double divisor = formula.charge ? abs(composition->charge) : 1;
    for (size_t next = 0; next < formula.term_count;) {
        if (!add_element(context, composition, &formula, &next, divisor)) return false;
    }
    composition->notice = formula.notice;
    composition->fixed_mass += formula.mass_shift / divisor;
    composition->fixed_mass -= composition->charge * electron_mass / divisor;
    composition->monoisotopic_mass += composition->fixed_mass;
    composition->average_mass += composition->fixed_mass;
    return true;
}
