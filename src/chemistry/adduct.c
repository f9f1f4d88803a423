/* Adducts: [M+H]+, [2M+Na]+, [M+2H-H2O]2+. The charge after the bracket is the whole ion's. */
#include <string.h>

#include "chemistry/formula.h"

/* The names that adduct lists use for solvents and acids; none is also a formula. */
static const struct {
    const char *name, *formula;
} abbreviations[] = {
    {"ACN", "C2H3N"},     {"DMSO", "C2H6OS"}, {"FA", "CH2O2"},
    {"HAc", "C2H4O2"},    {"Hac", "C2H4O2"},  {"OAc", "C2H3O2"},
    {"IsoProp", "C3H8O"}, {"MeOH", "CH4O"},   {"TFA", "C2HF3O2"},
};

static int64_t take_coefficient(cs_text *text) {
    cs_skip_spaces(text);
    if (cs_peek(text).script != CS_BASELINE) return 1;
    cs_numeral numeral = cs_take_numeral(text);
    return numeral.digits ? (int64_t)numeral.value : 1;
}

static bool read_species(cs_formula *formula, cs_text *text) {
    for (size_t i = 0; i < sizeof abbreviations / sizeof *abbreviations; i++) {
        cs_text ahead = *text;
        if (!cs_take_word(&ahead, abbreviations[i].name)) continue;
        if (!strchr("+-] ", cs_peek(&ahead).letter)) continue;
        *text = ahead;
        return cs_read_group(formula,
                             &(cs_text){text->context, text->source, abbreviations[i].formula, 0});
    }
    return cs_read_group(formula, text);
}

/* Reads one gain or loss, from just after its sign. */
static bool read_change(cs_formula *formula, cs_text *text, bool loss) {
    size_t at = text->at;
    size_t first = formula->term_count;
    int64_t coefficient = take_coefficient(text);
    if (!read_species(formula, text) || !cs_multiply_terms(formula, text, at, first, coefficient)) {
        return false;
    }
    for (size_t i = first; i < formula->term_count; i++) formula->terms[i].at = at;
    return !loss || cs_multiply_terms(formula, text, at, first, -1);
}

static bool read_changes(cs_formula *formula, cs_text *text) {
    for (;;) {
        int64_t charge = 0;
        cs_skip_spaces(text);
        if (cs_is_charge(*text, &charge)) return true;
        char sign = cs_take(text, "+-");
        if (!sign) return true;
        if (!read_change(formula, text, sign == '-')) return false;
    }
}

static bool read_charge(cs_formula *formula, const cs_text *text, int given) {
    int64_t charge = 0;
    if (cs_peek(text).letter == 0) {
        formula->charge = given;
        return given != 0 ||
               cs_text_fail(text, text->at, "expected the ion's charge, as in [M+H]+ or [M-2H]2-");
    }
    if (!cs_is_charge(*text, &charge)) {
        return cs_text_fail(text, text->at, "expected a charge, such as + or 2-, and then the end");
    }
    formula->charge = charge;
    return true;
}

bool cs_apply_adduct(cs_formula *formula, cs_text *text, int charge) {
    if (formula->charge != 0) {
        return cs_text_fail(text, 0, "the formula has a charge already; give it without one");
    }
    bool bracket = cs_take(text, "[");
    size_t at = text->at;
    int64_t molecules = take_coefficient(text);
    if (molecules == 0 || !cs_take(text, "M")) {
        return cs_text_fail(text, at, "expected M for the molecule, as in [M+H]+ or [2M+Na]+");
    }
    if (!cs_multiply_terms(formula, text, at, 0, molecules) || !read_changes(formula, text)) {
        return false;
    }
    if (bracket && !cs_take(text, "]")) {
        return cs_text_fail(text, text->at, "expected +, - or the closing bracket");
    }
    cs_skip_spaces(text);
    return read_charge(formula, text, charge) && cs_merge_terms(formula, text);
}
