/* A formula's terms: adding, multiplying and merging them within the limit on atoms. */
#include "chemistry/formula.h"

#include <math.h>

#include "base/arrays.h"

static bool check_count(const cs_text *text, size_t at, const cs_term *term) {
    return llabs(term->count) <= CARTSUM_MAX_ATOMS ||
           cs_text_fail(text, at, "there are more than %d atoms of %s, which is the limit",
                        CARTSUM_MAX_ATOMS, term->element->symbol);
}

bool cs_reserve_term(cs_formula *formula, const cs_text *text, const cs_term *term) {
    return check_count(text, term->at, term) &&
           cs_reserve(text->context, &formula->terms, sizeof *term, &formula->capacity,
                      formula->term_count + 1);
}

/* A mass shift is a label of this stand-in, so that brackets and counts multiply it as they do
 * atoms. Merging takes it out again. */
static const cs_element unknown_atoms = {"?", 0, 0, NULL};

bool cs_add_mass_shift(cs_formula *formula, const cs_text *text, size_t at, double mass) {
    if (fabs(mass) > CS_MAX_MASS) {
        return cs_text_fail(text, at, "this mass is past the limit of %d", CS_MAX_MASS);
    }
    cs_nuclide *shift = cs_zeros(text->context, 1, sizeof *shift);
    if (!shift) return false;
    shift->mass = mass;
    return cs_add_term(formula, text, (cs_term){&unknown_atoms, shift, 1, at});
}

bool cs_multiply_terms(cs_formula *formula, const cs_text *text, size_t at, size_t first,
                       int64_t factor) {
    if (llabs(factor) > CARTSUM_MAX_ATOMS) factor = CARTSUM_MAX_ATOMS + 1;
    for (size_t i = first; i < formula->term_count; i++) {
        formula->terms[i].count *= factor;
        if (!check_count(text, at, &formula->terms[i])) return false;
    }
    return true;
}

static uint32_t hill_rank(const cs_term *term, bool organic) {
    return cs_hill_rank(term->element->symbol, term->label ? term->label->mass_number : 0, organic);
}

static bool has_carbon(const cs_term *terms, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (terms[i].element->protons == CS_CARBON) return true;
    }
    return false;
}

bool cs_in_hill_order(const cs_term *terms, size_t count) {
    bool organic = has_carbon(terms, count);
    for (size_t i = 1; i < count; i++) {
        if (hill_rank(&terms[i - 1], organic) >= hill_rank(&terms[i], organic)) return false;
    }
    return true;
}

/* An insertion sort: there are few kinds of atom in any molecule. */
static void put_in_hill_order(cs_term *terms, size_t count) {
    bool organic = has_carbon(terms, count);
    for (size_t i = 1; i < count; i++) {
        cs_term term = terms[i];
        uint32_t rank = hill_rank(&term, organic);
        size_t at = i;
        for (; at > 0 && hill_rank(&terms[at - 1], organic) > rank; at--) terms[at] = terms[at - 1];
        terms[at] = term;
    }
}

static size_t add_up_like_terms(cs_formula *formula) {
    cs_term *terms = formula->terms;
    size_t kinds = 0;
    for (size_t i = 0; i < formula->term_count; i++) {
        cs_term term = terms[i];
        if (term.element == &unknown_atoms) {
            formula->mass_shift += (double)term.count * term.label->mass;
            formula->notice = formula->shift_notice ? formula->shift_notice : CS_SHIFT_NOTICE;
            continue;
        }
        size_t kind = 0;
        while (kind < kinds && !cs_same_kind(&terms[kind], &term)) kind++;
        if (kind < kinds) {
            /* If too many are taken away, the error points to the last term that took some. */
            if (term.count > 0) term.at = terms[kind].count < 0 ? terms[kind].at : term.at;
            term.count += terms[kind].count;
        }
        terms[kind] = term;
        kinds += kind == kinds;
    }
    return kinds;
}

static bool fail_shortage(const cs_text *text, const cs_term *term) {
    const char *symbol = term->element->symbol;
    if (!term->label) {
        return cs_text_fail(text, term->at, "it takes away more %s than the formula has", symbol);
    }
    return cs_text_fail(text, term->at, "it takes away more [%u%s] than the formula has",
                        (unsigned)term->label->mass_number, symbol);
}

/* Most formulas are written that way. */
static bool is_merged(const cs_formula *formula) {
    for (size_t i = 0; i < formula->term_count; i++) {
        if (formula->terms[i].count <= 0 || formula->terms[i].element == &unknown_atoms)
            return false;
    }
    return formula->term_count > 0 && cs_in_hill_order(formula->terms, formula->term_count);
}

bool cs_merge_terms(cs_formula *formula, const cs_text *text) {
    if (is_merged(formula)) {
        for (size_t i = 0; i < formula->term_count; i++) formula->terms[i].at = 0;
        return true;
    }
    size_t kinds = add_up_like_terms(formula);
    formula->term_count = 0;
    for (size_t i = 0; i < kinds; i++) {
        cs_term term = formula->terms[i];
        if (term.count < 0) return fail_shortage(text, &term);
        if (!check_count(text, term.at, &term)) return false;
        term.at = 0; /* later errors are about another text */
        if (term.count > 0) formula->terms[formula->term_count++] = term;
    }
    if (formula->term_count == 0) return cs_text_fail(text, 0, "it leaves no atoms");
    put_in_hill_order(formula->terms, formula->term_count);
    return true;
}
