/* What follows the slash in ProForma: a number of protons, or the ions that carry the charge. */
#include <stdlib.h>
#include <string.h>

#include "chemistry/peptide.h"

static bool read_integer(cs_text *text, int64_t *value) {
    char sign = cs_take(text, "+-");
    cs_numeral size = cs_take_numeral(text);
    *value = sign == '-' ? -(int64_t)size.value : (int64_t)size.value;
    return (size.digits > 0 && size.value <= CARTSUM_MAX_ATOMS) ||
           cs_text_fail(text, text->at, "expected a whole number, within the limit of %d",
                        CARTSUM_MAX_ATOMS);
}

/* Reads Na:z+1 or Na:z+1^2. */
static bool read_carrier(cs_formula *formula, cs_text *text) {
    size_t at = text->at;
    size_t first = formula->term_count;
    size_t colon = at + strcspn(cs_rest(text), ":,");
    if (text->bytes[colon] != ':' || cs_to_lower(text->bytes[colon + 1]) != 'z') {
        return cs_text_fail(text, at, "expected an ion with its charge, as in /[Na:z+1]");
    }
    int64_t charge = 0;
    int64_t times = 1;
    if (!cs_read_flat_formula(formula, text, colon)) return false;
    text->at = colon + 2;
    if (!read_integer(text, &charge) || (cs_take(text, "^") && !read_integer(text, &times))) {
        return false;
    }
    formula->charge += charge * times;
    if (llabs(formula->charge) > CARTSUM_MAX_ATOMS) {
        return cs_text_fail(text, at, "the charge is past the limit of %d", CARTSUM_MAX_ATOMS);
    }
    return cs_multiply_terms(formula, text, at, first, times);
}

bool cs_read_peptide_charge(cs_formula *formula, cs_text *text, int64_t *protons) {
    if (cs_take(text, "[")) {
        do {
            if (!read_carrier(formula, text)) return false;
        } while (cs_take(text, ","));
        return cs_take(text, "]") || cs_text_fail(text, text->at, "expected \",\" or \"]\"");
    }
    return read_integer(text, protons) &&
           (*cs_rest(text) != '[' ||
            cs_text_fail(text, text->at,
                         "ions after a charge, as in /2[+2Na+], aren't supported; write them as in "
                         "/[Na:z+1^2], or as an adduct"));
}
