/* Peptides: one-letter amino acids as residues, and a water for the two ends. */
#include "chemistry/formula.h"

enum { ELEMENTS = 6 };

static const char *const symbols[ELEMENTS] = {"C", "H", "N", "O", "S", "Se"};

/* J is leucine or isoleucine, O pyrrolysine, U selenocysteine. B, X and Z have no one formula. */
static const uint8_t residues['Z' + 1][ELEMENTS] = {
    ['A'] = {3, 5, 1, 1},       ['C'] = {3, 5, 1, 1, 1}, ['D'] = {4, 5, 1, 3},
    ['E'] = {5, 7, 1, 3},       ['F'] = {9, 9, 1, 1},    ['G'] = {2, 3, 1, 1},
    ['H'] = {6, 7, 3, 1},       ['I'] = {6, 11, 1, 1},   ['J'] = {6, 11, 1, 1},
    ['K'] = {6, 12, 2, 1},      ['L'] = {6, 11, 1, 1},   ['M'] = {5, 9, 1, 1, 1},
    ['N'] = {4, 6, 2, 2},       ['O'] = {12, 19, 3, 2},  ['P'] = {5, 7, 1, 1},
    ['Q'] = {5, 8, 2, 2},       ['R'] = {6, 12, 4, 1},   ['S'] = {3, 5, 1, 2},
    ['T'] = {4, 7, 1, 2},       ['V'] = {5, 9, 1, 1},    ['W'] = {11, 10, 2, 1},
    ['U'] = {3, 5, 1, 1, 0, 1}, ['Y'] = {9, 9, 1, 2},
};

/* Lower case is refused: it often marks a modified residue, and Gly-Ala would be six residues. */
static bool fail_residue(const cs_text *text) {
    char letter = cs_peek(text).letter;
    if (cs_is_upper(letter)) {
        return cs_text_fail(text, text->at, "%c stands for more than one amino acid", letter);
    }
    return cs_text_fail(text, text->at, "expected an amino acid's one-letter code, in capitals");
}

bool cs_read_residues(cs_formula *formula, cs_text *text) {
    int64_t counts[ELEMENTS] = {0, 2, 0, 1};
    size_t at = text->at;
    for (cs_skip_spaces(text);; cs_skip_spaces(text)) {
        char letter = cs_peek(text).letter;
        if (counts[0] > 0 && (letter == 0 || letter == ')')) break;
        if (!cs_is_upper(letter) || residues[(size_t)letter][0] == 0) return fail_residue(text);
        for (size_t i = 0; i < ELEMENTS; i++) counts[i] += residues[(size_t)letter][i];
        text->at++;
    }
    for (size_t i = 0; i < ELEMENTS; i++) {
        cs_term term = {cs_find_element(formula->table, symbols[i]), NULL, counts[i], at};
        if (!cs_add_term(formula, text, term)) return false;
    }
    return true;
}

bool cs_read_sequence(cs_formula *formula, cs_text *text) {
    return cs_read_residues(formula, text) && (cs_peek(text).letter == 0 || fail_residue(text)) &&
           cs_merge_terms(formula, text);
}
