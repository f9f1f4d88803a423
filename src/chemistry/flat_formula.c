/* The formulas of ProForma and of our own tables. They have no groups, abbreviations or charge, so
 * a minus sign always starts a count. */
#include <string.h>

#include "chemistry/formula.h"

static bool read_element(const cs_formula *formula, cs_text *text, const cs_element **element) {
    const char *letters = cs_rest(text);
    char symbol[3] = {letters[0], 0, 0};
    if (letters[0] && cs_is_lower(letters[1])) symbol[1] = letters[1];
    *element = cs_find_element(formula->table, symbol);
    if (!*element) {
        return cs_text_fail(text, text->at,
                            "expected an element's symbol, or an isotope as in [13C2]");
    }
    text->at += symbol[1] ? 2 : 1;
    return true;
}

static int64_t take_signed_count(cs_text *text) {
    cs_skip_spaces(text);
    cs_text ahead = *text;
    char sign = cs_take(&ahead, "+-");
    cs_numeral count = cs_take_numeral(&ahead);
    if (count.digits == 0) return 1;
    *text = ahead;
    cs_skip_spaces(text);
    return sign == '-' ? -(int64_t)count.value : (int64_t)count.value;
}

/* Reads 13C2] into a term. */
static bool read_isotope(const cs_formula *formula, cs_text *text, cs_term *term) {
    cs_skip_spaces(text);
    uint64_t mass_number = cs_take_numeral(text).value;
    cs_skip_spaces(text);
    if (!read_element(formula, text, &term->element)) return false;
    term->label = cs_find_label(term->element, mass_number);
    if (!term->label) {
        return cs_text_fail(text, term->at, "the isotope %llu%s is unknown",
                            (unsigned long long)mass_number, term->element->symbol);
    }
    term->count = take_signed_count(text);
    /* [12C-2] takes away two of the molecule's ordinary carbons, which carry no label. */
    const cs_nuclide *usual = cs_most_abundant(&cs_nist_elements[term->element->protons - 1]);
    if (term->count < 0 && usual && usual->mass_number == mass_number) term->label = NULL;
    return cs_take(text, "]") || cs_text_fail(text, text->at, "expected \"]\" after the isotope");
}

static bool read_ordinary_atoms(const cs_formula *formula, cs_text *text, cs_term *term) {
    if (!read_element(formula, text, &term->element)) return false;
    term->count = take_signed_count(text);
    return cs_is_natural(term->element) ||
           cs_text_fail(text, term->at, "%s has no natural abundance; give an isotope or a table",
                        term->element->symbol);
}

bool cs_read_flat_formula(cs_formula *formula, cs_text *text, size_t end) {
    cs_skip_spaces(text);
    do {
        cs_term term = {.at = text->at};
        if (!(cs_take(text, "[") ? read_isotope : read_ordinary_atoms)(formula, text, &term) ||
            !cs_add_term(formula, text, term)) {
            return false;
        }
        cs_skip_spaces(text);
    } while (text->at < end);
    return true;
}

bool cs_add_composition(cs_formula *formula, const cs_text *text, size_t at, const char *atoms) {
    size_t first = formula->term_count;
    cs_text own = {text->context, text->source, atoms, 0};
    if (!cs_read_flat_formula(formula, &own, strlen(atoms))) return false;
    for (size_t i = first; i < formula->term_count; i++) formula->terms[i].at = at;
    return true;
}
