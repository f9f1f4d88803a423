/* Glycan compositions: monosaccharides as residues, each with a count. */
#include "chemistry/peptide.h"

static const struct {
    const char *name, *atoms;
} monosaccharides[] = {
    {"Hex", "C6H10O5"},       {"HexNAc", "C8H13NO5"},  {"dHex", "C6H10O4"},
    {"Fuc", "C6H10O4"},       {"NeuAc", "C11H17NO8"},  {"Neu5Ac", "C11H17NO8"},
    {"NeuGc", "C11H17NO9"},   {"Neu5Gc", "C11H17NO9"}, {"Neu", "C9H15NO7"},
    {"Kdn", "C9H14O8"},       {"Pen", "C5H8O4"},       {"Pent", "C5H8O4"},
    {"HexN", "C6H11NO4"},     {"HexA", "C6H8O6"},      {"aHex", "C6H8O6"},
    {"HexS", "C6H10O8S"},     {"HexP", "C6H11O8P"},    {"HexNS", "C6H11NO7S"},
    {"HexNAcS", "C8H13NO8S"}, {"Tri", "C3H4O2"},       {"Tet", "C4H6O3"},
    {"Hep", "C7H12O6"},       {"Oct", "C8H14O7"},      {"Non", "C9H16O8"},
    {"Dec", "C10H18O9"},      {"Sulfate", "O3S"},      {"sulfate", "O3S"},
    {"Phosphate", "HO3P"},    {"phosphate", "HO3P"},
};

/* Whether a name may end here: HexPen is Hex and Pen, not HexP and "en". */
static bool ends_a_name(cs_text text) {
    return !cs_is_lower(*cs_rest(&text)) || cs_take_word(&text, "dHex") ||
           cs_take_word(&text, "aHex");
}

static bool read_monosaccharide(cs_formula *formula, cs_text *text) {
    size_t at = text->at;
    if (*cs_rest(text) == '{') {
        size_t closer = 0;
        if (!cs_find_closer(text, &closer)) return false;
        text->at++;
        return cs_read_uncharged_formula(formula, text, closer) && cs_take(text, "}");
    }
    const char *atoms = NULL;
    for (size_t i = 0; i < sizeof monosaccharides / sizeof *monosaccharides; i++) {
        cs_text ahead = {.bytes = text->bytes, .at = at};
        if (cs_take_word(&ahead, monosaccharides[i].name) && ahead.at > text->at &&
            ends_a_name(ahead)) {
            atoms = monosaccharides[i].atoms;
            text->at = ahead.at;
        }
    }
    if (atoms) return cs_add_composition(formula, text, at, atoms);
    return cs_text_fail(text, at,
                        "expected a monosaccharide, such as Hex, HexNAc, dHex or NeuAc, or a "
                        "formula in braces");
}

bool cs_read_glycan(cs_formula *formula, cs_text *text, size_t end) {
    cs_skip_spaces(text);
    do {
        size_t first = formula->term_count;
        if (!read_monosaccharide(formula, text)) return false;
        cs_skip_spaces(text);
        size_t at = text->at;
        bool bracket = cs_take(text, "(");
        cs_numeral count = cs_take_numeral(text);
        if (bracket && (count.digits == 0 || !cs_take(text, ")"))) {
            return cs_text_fail(text, at, "expected a count, as in Hex5 or Hex(5)");
        }
        if (count.digits && !cs_multiply_terms(formula, text, at, first, (int64_t)count.value)) {
            return false;
        }
        cs_skip_spaces(text);
    } while (text->at < end);
    return true;
}
