/* A caller's molecule: its formula or sequence, adduct and charge, and whether they agree. */
#include "chemistry/peptide.h"

bool cs_prepare_chemistry(cs_context *context, const cartsum_molecule *molecule,
                          cs_chemistry *chemistry) {
    chemistry->fixed = NULL;
    if (!cs_read_isotope_table(context, molecule->table, molecule->table_length,
                               &chemistry->table)) {
        return false;
    }
    cs_text text;
    return !molecule->fixed || !molecule->fixed[0] ||
           (cs_text_open(context, CS_IN_FIXED, molecule->fixed, &text) &&
            cs_read_fixed_list(&chemistry->table, &text, &chemistry->fixed));
}

/* A charge that is both written and given apart must be the same both times. */
static bool agree(cs_context *context, int64_t written, int64_t *given) {
    if (*given != 0 && written != 0 && written != *given) {
        return cs_fail(context, CARTSUM_BAD_INPUT,
                       "the charge is given as %lld, but the formula or adduct says %lld",
                       (long long)*given, (long long)written);
    }
    if (written != 0) *given = written;
    return llabs(*given) <= CARTSUM_MAX_ATOMS ||
           cs_fail(context, CARTSUM_BAD_INPUT, "the charge is past the limit of %d either way",
                   CARTSUM_MAX_ATOMS);
}

/* A sequence's charge means protons, unless something else is named that carries it. */
static bool read_sequence(cs_formula *formula, cs_text *text, bool has_adduct, int64_t *charge) {
    int64_t protons = 0;
    if (!cs_read_sequence(formula, text, &protons) || !agree(text->context, protons, charge)) {
        return false;
    }
    bool carried = has_adduct || formula->charge != 0;
    return (carried || cs_add_atoms(formula, text, 0, CS_HYDROGEN, *charge)) &&
           cs_merge_terms(formula, text);
}

static bool check_electrons(cs_context *context, const cs_formula *formula) {
    long long protons = 0;
    for (size_t i = 0; i < formula->term_count && protons < formula->charge; i++) {
        protons += formula->terms[i].count * formula->terms[i].element->protons;
    }
    return formula->charge <= protons ||
           cs_fail(context, CARTSUM_BAD_INPUT,
                   "a charge of %lld takes more electrons than the molecule's %lld",
                   (long long)formula->charge, protons);
}

/* A shift must leave even the lightest peak at least a hydrogen's mass. */
static bool check_mass_shift(const cs_formula *formula, const cs_text *text) {
    if (formula->mass_shift >= 0) return true;
    double lightest = formula->mass_shift;
    for (size_t i = 0; i < formula->term_count; i++) {
        const cs_term *term = &formula->terms[i];
        double mass = term->label ? term->label->mass : CS_MAX_MASS_NUMBER + 1;
        for (size_t j = 0; !term->label && j < term->element->nuclide_count; j++) {
            const cs_nuclide *nuclide = &term->element->nuclides[j];
            if (nuclide->abundance > 0 && nuclide->mass < mass) mass = nuclide->mass;
        }
        lightest += (double)term->count * mass;
    }
    return lightest >= 1 || cs_text_fail(text, 0, "its mass shifts take away all of its mass");
}

bool cs_read_molecule(cs_context *context, const cs_chemistry *chemistry,
                      const cartsum_molecule *molecule, cs_formula *formula) {
    *formula = (cs_formula){.table = &chemistry->table, .fixed = chemistry->fixed};
    int64_t charge = molecule->charge;
    cs_text text;
    if (!cs_text_open(context, CS_IN_FORMULA, molecule->formula, &text)) return false;
    bool read = molecule->peptide       ? read_sequence(formula, &text, molecule->adduct, &charge)
                : cs_holds_adduct(text) ? cs_read_ion(formula, &text, charge)
                                        : cs_read_formula(formula, &text);
    if (!read) return false;
    cs_text adduct;
    if (molecule->adduct && !(cs_text_open(context, CS_IN_ADDUCT, molecule->adduct, &adduct) &&
                              cs_apply_adduct(formula, &adduct, charge))) {
        return false;
    }
    if (!agree(context, formula->charge, &charge)) return false;
    formula->charge = charge;
    if (formula->fixed && !formula->has_peptide && !formula->notice) {
        formula->notice = "it is not read as a peptide, so the fixed modifications are not used";
    }
    return check_electrons(context, formula) && check_mass_shift(formula, &text);
}
