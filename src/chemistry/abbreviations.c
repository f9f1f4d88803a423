/* Chemists' names for groups, ligands and solvents. None is an element's symbol, so Ac, Pr and Ts
 * are elements, and only longer names such as OAc, iPr and OTs hold the groups. */
#include "chemistry/formula.h"

typedef enum usage {
    GROUP,    /* it may stand among other atoms, as in PPh3 or EtOAc */
    MOLECULE, /* it is a word of its own, so BH3.THF has it and PTHF does not */
    ACID,     /* a molecule that must also stand alone: in Pd(TFA)2 the name means the anion */
    AMBIGUOUS /* it has two meanings, and `meaning` says how to write each */
} usage;

struct cs_abbreviation {
    char name[8];
    usage usage;
    const char *meaning;
};

/* In the order of strcmp. */
static const cs_abbreviation abbreviations[] = {
    {"(COD)", GROUP, "C8H12"},
    {"ACN", MOLECULE, "C2H3N"},
    {"AcN", MOLECULE, "C2H3N"},
    {"AcOH", MOLECULE, "C2H4O2"},
    {"BINAP", MOLECULE, "C44H32P2"},
    {"Bn", GROUP, "C7H7"},
    {"Boc", GROUP, "C5H9O2"},
    {"Bpin", GROUP, "C6H12BO2"},
    {"Bu", GROUP, "C4H9"},
    {"Bz", GROUP, "C7H5O"},
    {"CHCA", MOLECULE, "C10H7NO3"},
    {"Cbz", GROUP, "C8H7O2"},
    {"Cp", GROUP, "C5H5"},
    {"Cp*", GROUP, "C10H15"},
    {"Cy", GROUP, "C6H11"},
    {"DBU", MOLECULE, "C9H16N2"},
    {"DCM", MOLECULE, "CH2Cl2"},
    {"DHB", MOLECULE, "C7H6O4"},
    {"DIPEA", MOLECULE, "C8H19N"},
    {"DMAP", MOLECULE, "C7H10N2"},
    {"DME", MOLECULE, "C4H10O2"},
    {"DMF", MOLECULE, "C3H7NO"},
    {"DMSO", MOLECULE, "C2H6OS"},
    {"Et", GROUP, "C2H5"},
    {"FA", ACID, "CH2O2"},
    {"Fmoc", GROUP, "C15H11O2"},
    {"HAc", ACID, "C2H4O2"},
    {"HFIP", MOLECULE, "C3H2F6O"},
    {"Hac", ACID, "C2H4O2"},
    {"IPA", MOLECULE, "C3H8O"},
    {"IsoProp", MOLECULE, "C3H8O"},
    {"MTBE", MOLECULE, "C5H12O"},
    {"Me", GROUP, "CH3"},
    {"Mes", GROUP, "C9H11"},
    {"Ms", GROUP, "CH3O2S"},
    {"NMP", MOLECULE, "C5H9NO"},
    {"OAc", GROUP, "C2H3O2"},
    {"OTs", GROUP, "C7H7O3S"},
    {"Oac", GROUP, "C2H3O2"},
    {"OiPr", GROUP, "C3H7O"},
    {"OtBu", GROUP, "C4H9O"},
    {"Ph", GROUP, "C6H5"},
    {"PtBu", AMBIGUOUS, "P(tBu) for phosphorus, or Pt(Bu) for platinum"},
    {"TBDMS", GROUP, "C6H15Si"},
    {"TBS", GROUP, "C6H15Si"},
    {"TEA", MOLECULE, "C6H15N"},
    {"TFA", ACID, "C2HF3O2"},
    {"TFE", MOLECULE, "C2H3F3O"},
    {"THF", MOLECULE, "C4H8O"},
    {"TIPS", GROUP, "C9H21Si"},
    {"TMEDA", MOLECULE, "C6H16N2"},
    {"TMS", GROUP, "C3H9Si"},
    {"Tf", GROUP, "CF3O2S"},
    {"Tol", GROUP, "C7H7"},
    {"Trt", GROUP, "C19H15"},
    {"TsCl", MOLECULE, "C7H7ClO2S"},
    {"TsOH", MOLECULE, "C7H8O3S"},
    {"acac", GROUP, "C5H7O2"},
    {"bipy", GROUP, "C10H8N2"},
    {"bpy", GROUP, "C10H8N2"},
    {"cod", GROUP, "C8H12"},
    {"dba", GROUP, "C17H14O"},
    {"dmf", GROUP, "C3H7NO"},
    {"dmso", GROUP, "C2H6OS"},
    {"dppe", GROUP, "C26H24P2"},
    {"dppf", GROUP, "C34H28FeP2"},
    {"dppm", GROUP, "C25H22P2"},
    {"dppp", GROUP, "C27H26P2"},
    {"en", GROUP, "C2H8N2"},
    {"i-Bu", GROUP, "C4H9"},
    {"i-Pr", GROUP, "C3H7"},
    {"iBu", GROUP, "C4H9"},
    {"iPr", GROUP, "C3H7"},
    {"n-Bu", GROUP, "C4H9"},
    {"n-Pr", GROUP, "C3H7"},
    {"nBu", GROUP, "C4H9"},
    {"nPr", GROUP, "C3H7"},
    {"phen", GROUP, "C12H8N2"},
    {"ppy", GROUP, "C11H8N"},
    {"py", GROUP, "C5H5N"},
    {"s-Bu", GROUP, "C4H9"},
    {"sBu", GROUP, "C4H9"},
    {"t-Bu", GROUP, "C4H9"},
    {"tBu", GROUP, "C4H9"},
    {"thf", GROUP, "C4H8O"},
    {"tmeda", GROUP, "C6H16N2"},
};

enum { ABBREVIATION_COUNT = sizeof abbreviations / sizeof *abbreviations };

static int first_two(const char *bytes) {
    return (unsigned char)bytes[0] << 8 | (unsigned char)bytes[1];
}

static char byte_before(const cs_text *text) {
    return (char)(text->at ? text->bytes[text->at - 1] : 0);
}

/* A caller's table may give actinium or tennessine an abundance, and then they are meant. */
static bool hides_an_element(const cs_formula *formula, const char *name) {
    for (size_t i = 0; i < formula->table->count; i++) {
        const cs_element *element = &formula->table->elements[i];
        if (!cs_is_natural(&cs_nist_elements[element->protons - 1]) &&
            strstr(name, element->symbol)) {
            return true;
        }
    }
    return false;
}

static bool is_written_here(const cs_abbreviation *abbreviation, cs_text text) {
    char before = byte_before(&text);
    if (!cs_take_word(&text, abbreviation->name)) return false;
    char after = *cs_rest(&text);
    if (cs_is_lower(after) || (cs_is_lower(abbreviation->name[0]) && cs_is_letter(before))) {
        return false;
    }
    bool is_word = abbreviation->usage == MOLECULE || abbreviation->usage == ACID;
    return !is_word || !(cs_is_upper(before) || cs_is_upper(after));
}

const cs_abbreviation *cs_abbreviation_at(const cs_formula *formula, const cs_text *text) {
    const char *here = cs_rest(text);
    if (here[0] == 0 || here[1] == 0 || cs_is_digit(here[1])) return NULL;
    size_t first = 0;
    for (size_t left = ABBREVIATION_COUNT; left > 1; left -= left / 2) {
        if (first_two(abbreviations[first + left / 2].name) < first_two(here)) first += left / 2;
    }
    const cs_abbreviation *longest = NULL;
    for (size_t i = first; i < ABBREVIATION_COUNT; i++) {
        int order = first_two(abbreviations[i].name) - first_two(here);
        if (order > 0) break;
        if (order == 0 && is_written_here(&abbreviations[i], *text)) longest = &abbreviations[i];
    }
    return longest && !hides_an_element(formula, longest->name) ? longest : NULL;
}

bool cs_is_acid(const cs_abbreviation *abbreviation) { return abbreviation->usage == ACID; }

/* Whether no atom or bracket touches the name, as in C17H21NO.2TFA or [M+TFA-H]-. */
static bool stands_alone(cs_text text, size_t length) {
    char after = cs_rest(&text)[length];
    while (cs_is_digit(byte_before(&text))) text.at--;
    return !cs_is_letter(byte_before(&text)) && !cs_is_among(byte_before(&text), "([{)]}") &&
           !cs_is_digit(after) && !cs_is_among(after, "([{");
}

bool cs_read_abbreviation(cs_formula *formula, cs_text *text, const cs_abbreviation *abbreviation) {
    const char *name = abbreviation->name;
    size_t at = text->at;
    if (abbreviation->usage == AMBIGUOUS) {
        return cs_text_fail(text, at, "%s could mean two things; write %s", name,
                            abbreviation->meaning);
    }
    if (cs_is_acid(abbreviation) && !stands_alone(*text, strlen(name))) {
        return cs_text_fail(text, at,
                            "here %s could be the acid, %s, or its anion; write out the atoms",
                            name, abbreviation->meaning);
    }
    if (strcmp(text->bytes, "TMS") == 0) {
        return cs_text_fail(text, at, "TMS alone could mean two things; write SiMe4 or SiMe3");
    }
    text->at += strlen(name);
    return cs_add_composition(formula, text, at, abbreviation->meaning);
}

/* ---- Capitals that are probably no formula ---- */

static size_t count_among(const char *word, size_t length, const char *letters) {
    size_t count = 0;
    for (size_t i = 0; i < length; i++) count += cs_is_among(word[i], letters);
    return count;
}

static bool holds(const char *word, size_t length, const char *part) {
    for (size_t i = 0; i + strlen(part) <= length; i++) {
        if (strncmp(word + i, part, strlen(part)) == 0) return true;
    }
    return false;
}

/* Formulas without a count or a small letter are few, and nearly all are of C, H, N, O and S with
 * at most one K, F, I or P, as HCOOH, KSCN and HOI are. */
static bool is_likely_formula(const char *word, size_t length) {
    size_t others = length - count_among(word, length, "CHNOS");
    if (others == 0) return true;
    if (length == 2) return count_among(word, length, "HOFK") > 0 && !holds(word, length, "T");
    if (others == 1 && count_among(word, length, "KFIP") == 1) return true;
    bool deuterated = others == count_among(word, length, "DK");
    return deuterated && (holds(word, length, "COO") || holds(word, length, "OD") ||
                          holds(word, length, "HDO") || holds(word, length, "DCN"));
}

static bool looks_like_a_sequence(const char *word, size_t length) {
    return !holds(word, length, "COO") && (length > 4 || holds(word, length, "CC"));
}

static bool holds_abbreviation(const cs_formula *formula, cs_text text, size_t length) {
    for (size_t end = text.at + length; text.at < end; text.at++) {
        if (cs_abbreviation_at(formula, &text)) return true;
    }
    return false;
}

bool cs_check_capitals(cs_formula *formula, const cs_text *text) {
    const char *word = cs_rest(text);
    bool in_adduct = formula->in_adduct;
    if (in_adduct && word[0] == 'P' && word[1] == 'r' && cs_is_upper(word[2])) {
        return cs_text_fail(text, text->at,
                            "Pr could mean two things; write nPr or iPr for propyl, or Pr1 for "
                            "praseodymium");
    }
    size_t length = 0;
    while (cs_is_upper(word[length])) length++;
    if (length < 2) return true;
    char after = cs_peek(&(cs_text){.bytes = word + length}).letter;
    if (cs_is_lower(after) || cs_is_digit(after) || cs_is_among(after, "([{") ||
        holds_abbreviation(formula, *text, length)) {
        return true;
    }
    bool likely = is_likely_formula(word, length);
    if (in_adduct && !likely) {
        return cs_text_fail(text, text->at,
                            "%.*s is no abbreviation that cartsum knows; write its formula, with a "
                            "count of 1 somewhere if these letters are elements",
                            (int)(length < 20 ? length : 20), word);
    }
    if (!in_adduct && length > 2 && (!likely || looks_like_a_sequence(word, length))) {
        formula->notice = "a run of capitals was read as elements; for a sequence write "
                          "peptide(...), dna(...) or rna(...), and for an abbreviation its formula";
    }
    return true;
}

/* ---- A zero in place of the letter O ---- */

/* No atom binds more than four hydrogens in an ordinary molecule. */
static bool has_too_much_hydrogen(const cs_formula *formula, size_t first_term) {
    int64_t excess = 0;
    for (size_t i = first_term; i < formula->term_count; i++) {
        const cs_term *term = &formula->terms[i];
        excess += term->element->protons == CS_HYDROGEN ? term->count : -4 * llabs(term->count);
    }
    return excess > 0;
}

void cs_check_zeros(cs_formula *formula, const cs_text *text, size_t start, size_t first_term) {
    if (!has_too_much_hydrogen(formula, first_term)) return;
    for (const char *at = text->bytes + start; at < cs_rest(text); at++) {
        size_t digits = cs_is_among(*at, "HD") ? strspn(at + 1, "123456789") : 0;
        if (digits == 0 || digits > 2 || at[digits + 1] != '0' || at[digits + 2] == '0') continue;
        formula->notice = "a count of hydrogens has a zero, and is more than its atoms can bind; "
                          "if the letter O is meant, write it, as in H2O for H20";
    }
}
