/* One atom: a symbol, D or T, or a label in any of its spellings:
 * [13C], (13C), [13C6], ^13C, superscripts, [13]C, (13)C and C[13]. */
#include "chemistry/formula.h"

typedef struct symbol {
    char text[3]; /* empty when there is none here */
    size_t at;
} symbol;

static symbol take_symbol(cs_text *text) {
    symbol name = {"", text->at};
    const char *letters = text->bytes + text->at;
    if (!cs_is_upper(letters[0])) return name;
    name.text[0] = letters[0];
    if (cs_is_lower(letters[1])) name.text[1] = letters[1];
    text->at += name.text[1] ? 2 : 1;
    return name;
}

/* Takes a number that is alone in brackets, and returns the opening one; otherwise 0. */
static char take_bracketed_number(cs_text *text, uint64_t *number) {
    cs_text ahead = *text;
    char opener = cs_take(&ahead, "([{");
    if (!opener) return 0;
    cs_numeral numeral = cs_take_numeral(&ahead);
    if (numeral.digits == 0 || !cs_take(&ahead, cs_closer_of(opener))) return 0;
    *number = numeral.value;
    *text = ahead;
    return opener;
}

bool cs_at_atom(cs_text text) {
    if (cs_is_upper(cs_peek(&text).letter)) return true;
    bool marked = cs_take(&text, "^([{");
    cs_glyph glyph = cs_peek(&text);
    /* A bracket before a superscript opens a group. */
    return cs_is_digit(glyph.letter) && glyph.script == (marked ? CS_BASELINE : CS_SUPERSCRIPT);
}

static bool fail_symbol(const cs_text *text, symbol name) {
    const char *rest = text->bytes + strspn(text->bytes, "ABCDEFGHIJKLMNOPQRSTUVWXYZ \t\r\n");
    bool in_capitals = (*rest == 0 || cs_is_among(*rest, "[(/")) && rest - text->bytes > 3;
    const char *hint = " (letter case matters)";
    if (text->source == CS_IN_FORMULA && in_capitals) {
        hint = " (letter case matters; for amino acids write peptide(SEQUENCE))";
    } else if (text->source == CS_IN_FORMULA && strcmp(name.text, "M") == 0) {
        hint = " (letter case matters, and an adduct such as [M+H]+ is given apart)";
    }
    return cs_text_fail(text, name.at, "unknown element symbol \"%s\"%s", name.text, hint);
}

static bool add_label(cs_formula *formula, const cs_text *text, size_t at, symbol name,
                      uint64_t mass_number, int64_t count) {
    if (!name.text[0]) {
        return cs_text_fail(text, name.at, "a label needs an element's symbol here, as in [13C]");
    }
    const cs_element *element = cs_find_element(formula->table, name.text);
    if (!element) return fail_symbol(text, name);
    const cs_nuclide *label = cs_find_label(element, mass_number);
    if (!label) {
        return cs_text_fail(text, at, "the isotope %llu%s is unknown; a table can give its mass",
                            (unsigned long long)mass_number, name.text);
    }
    return cs_add_term(formula, text, (cs_term){element, label, count, at});
}

static bool fail_unnatural(const cs_text *text, size_t at, const cs_element *element) {
    const char *name = element->symbol;
    const char *other_meaning = "";
    if (strcmp(name, "Ac") == 0) other_meaning = "; for acetyl write CH3CO, and for acetate OAc";
    if (strcmp(name, "Ts") == 0) other_meaning = "; for tosyl write TolSO2, and for tosylate OTs";
    if (element->nuclide_count == 0) {
        return cs_text_fail(text, at, "%s has no natural abundance; give it in a table%s", name,
                            other_meaning);
    }
    return cs_text_fail(
        text, at, "%s has no natural abundance; give an isotope, such as [%u%s], or a table%s",
        name, (unsigned)element->nuclides[0].mass_number, name, other_meaning);
}

static bool add_element(cs_formula *formula, const cs_text *text, symbol name) {
    if (name.text[1] == 0 && cs_is_among(name.text[0], "DT")) {
        uint64_t mass_number = name.text[0] == 'D' ? 2 : 3;
        return add_label(formula, text, name.at, (symbol){"H", name.at}, mass_number, 1);
    }
    const cs_element *element = cs_find_element(formula->table, name.text);
    if (!element) return fail_symbol(text, name);
    if (cs_is_natural(element)) {
        return cs_add_term(formula, text, (cs_term){element, NULL, 1, name.at});
    }
    return fail_unnatural(text, name.at, element);
}

/* How well a mass number suits a symbol: 0 not at all, 1 as a radioisotope, 2 as one of NIST's. */
static int suitability(const cs_formula *formula, symbol name, uint64_t mass_number) {
    const cs_element *element = cs_find_element(formula->table, name.text);
    if (!element) return 0;
    return (cs_find_label(element, mass_number) != NULL) +
           (cs_find_nuclide(element, mass_number) != NULL);
}

/* In C[13]H4 the number could belong to either neighbour, but only carbon has such an isotope. */
static bool read_symbol(cs_formula *formula, cs_text *text) {
    symbol name = take_symbol(text);
    cs_text ahead = *text;
    uint64_t number = 0;
    char opener = take_bracketed_number(&ahead, &number);
    if (!opener) return add_element(formula, text, name);
    size_t end = ahead.at;
    symbol next = take_symbol(&ahead);
    unsigned long long shown = number;
    if (opener == '(') {
        return cs_text_fail(text, text->at,
                            "(%llu) could be a count or a label; write %s%llu for a count, and a "
                            "label as in [13C]",
                            shown, name.text, shown);
    }
    int before = suitability(formula, name, number);
    int after = suitability(formula, next, number);
    if (after == 0 || before > after) {
        text->at = end;
        return add_label(formula, text, name.at, name, number, 1);
    }
    if (after > before) return add_element(formula, text, name);
    return cs_text_fail(text, text->at,
                        "[%llu] could label the atom before it or after it; write [%llu%s]", shown,
                        shown, name.text);
}

static bool read_bracketed_label(cs_formula *formula, cs_text *text) {
    size_t at = text->at;
    char opener = cs_take(text, "([{");
    uint64_t mass_number = cs_take_numeral(text).value;
    if (*cs_rest(text) == 'm') {
        return cs_text_fail(text, text->at,
                            "metastable states aren't known; leave out the m for the ground state");
    }
    symbol name = take_symbol(text);
    cs_numeral count = cs_take_numeral(text);
    if (name.text[0] && !cs_take(text, cs_closer_of(opener))) {
        return cs_text_fail(text, text->at,
                            "expected \"%s\": a label holds one isotope, as in [13C]H3, and a "
                            "group's count follows it, as in (H2O)2",
                            cs_closer_of(opener));
    }
    return add_label(formula, text, at, name, mass_number, count.digits ? (int64_t)count.value : 1);
}

bool cs_read_atom(cs_formula *formula, cs_text *text) {
    size_t at = text->at;
    char first = cs_peek(text).letter;
    if (cs_is_upper(first)) return read_symbol(formula, text);
    uint64_t mass_number = 0;
    if (cs_take(text, "^") || cs_is_digit(first)) {
        mass_number = cs_take_numeral(text).value;
    } else if (!take_bracketed_number(text, &mass_number)) {
        return read_bracketed_label(formula, text);
    }
    return add_label(formula, text, at, take_symbol(text), mass_number, 1);
}

/* ---- The formulas of ProForma and of our own tables. They have no groups, abbreviations or
 * charge, so a minus sign always starts a count. ---- */

static bool read_element(const cs_formula *formula, cs_text *text, const cs_element **element) {
    symbol name = take_symbol(text);
    *element = cs_find_element(formula->table, name.text);
    if (*element) return true;
    return cs_text_fail(text, name.at, "expected an element's symbol, or an isotope as in [13C2]");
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
