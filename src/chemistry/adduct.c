/* Adducts: [M+H]+, [2M+Na]+, [M+2H-H2O]2+. The charge after the bracket is the whole ion's. Without
 * one, the ion has the sum of the usual charges of what it gains and loses. */
#include "chemistry/formula.h"

/* ---- Usual charges ---- */

/* Ions by their atoms, labelled or not: C, H, N and O, and then at most one other element. */
enum { OTHER = 4 };
static const struct {
    int64_t atoms[OTHER + 1];
    const char *other;
    int charge;
} ions[] = {
    {{0, 1, 0, 0, 0}, "", 1},    /* H */
    {{0, 4, 1, 0, 0}, "", 1},    /* NH4 */
    {{0, 3, 0, 1, 0}, "", 1},    /* H3O */
    {{0, 1, 0, 1, 0}, "", -1},   /* OH */
    {{1, 1, 0, 2, 0}, "", -1},   /* HCOO */
    {{2, 3, 0, 2, 0}, "", -1},   /* CH3COO */
    {{2, 0, 0, 2, 3}, "F", -1},  /* CF3COO */
    {{1, 1, 0, 3, 0}, "", -1},   /* HCO3 */
    {{0, 0, 1, 3, 0}, "", -1},   /* NO3 */
    {{0, 1, 0, 4, 1}, "S", -1},  /* HSO4 */
    {{0, 2, 0, 4, 1}, "P", -1},  /* H2PO4 */
    {{0, 0, 0, 4, 1}, "Cl", -1}, /* ClO4 */
    {{1, 0, 0, 3, 0}, "", -2},   /* CO3 */
    {{0, 0, 0, 4, 1}, "S", -2},  /* SO4 */
    {{0, 1, 0, 4, 1}, "P", -2},  /* HPO4 */
};

/* Whether a list such as " Li Na K " has the symbol. */
static bool is_listed(const char *symbol, const char *list) {
    for (const char *at = list; (at = strstr(at, symbol)); at++) {
        if (at[strlen(symbol)] == ' ') return true;
    }
    return false;
}

/* 0 for an element whose lone atoms have no one usual charge. */
static int charge_of_atom(const char *symbol) {
    if (is_listed(symbol, " Li Na K Rb Cs Ag ")) return 1;
    if (is_listed(symbol, " Mg Ca Sr Ba Zn ")) return 2;
    return is_listed(symbol, " F Cl Br I ") ? -1 : 0;
}

/* Solvents, salts and neutral losses have their electrons in pairs, and no transition metal. */
static bool is_neutral_molecule(const cs_term *terms, size_t count) {
    bool unpaired = false;
    for (size_t i = 0; i < count; i++) {
        const cs_element *element = terms[i].element;
        if (!is_listed(element->symbol, " H C N O S P B Si Se Li Na K Rb Cs F Cl Br I ")) {
            return false;
        }
        unpaired ^= element->protons % 2 != 0 && terms[i].count % 2 != 0;
    }
    return !unpaired;
}

/* The charge that these atoms bring to an adduct: 1 for Na, -1 for HCOO, 0 for H2O. False for
 * those that have no one usual charge, such as Fe or CH3. */
static bool find_usual_charge(const cs_term *terms, size_t count, int64_t *charge) {
    static const int organic[OTHER] = {CS_CARBON, CS_HYDROGEN, CS_NITROGEN, CS_OXYGEN};
    int64_t atoms[OTHER + 1] = {0};
    const char *other = "";
    *charge = 0;
    for (const cs_term *term = terms; term < terms + count; term++) {
        size_t slot = 0;
        while (slot < OTHER && organic[slot] != term->element->protons) slot++;
        atoms[slot] += term->count;
        if (slot < OTHER) continue;
        if (*other && other != term->element->symbol) return is_neutral_molecule(terms, count);
        other = term->element->symbol;
    }
    if (count == 1 && *other) *charge = atoms[OTHER] * charge_of_atom(other);
    for (size_t i = 0; *charge == 0 && i < sizeof ions / sizeof *ions; i++) {
        if (memcmp(atoms, ions[i].atoms, sizeof atoms) == 0 && strcmp(other, ions[i].other) == 0)
            *charge = ions[i].charge;
    }
    return *charge != 0 || is_neutral_molecule(terms, count);
}

/* ---- Gains and losses ---- */

/* What the gains and losses say about the charge. */
typedef struct changes {
    int64_t usual_charge;
    bool charge_unknown; /* some species has no usual charge */
    bool electrons;      /* some are gained or lost by name */
    int64_t acids;       /* gained under a name such as FA */
    struct ambiguous_coefficient {
        const cs_element *element; /* NULL unless a coefficient could be this one's mass number */
        int64_t number;
        size_t at;
        bool charged;
    } ambiguous;
} changes;

static int64_t take_coefficient(cs_text *text) {
    cs_skip_spaces(text);
    if (cs_peek(text).script != CS_BASELINE) return 1;
    cs_numeral numeral = cs_take_numeral(text);
    return numeral.digits ? (int64_t)numeral.value : 1;
}

static bool take_electron(cs_text *text) {
    const char *here = cs_rest(text);
    return here[0] == 'e' && !cs_is_letter(here[1]) && cs_take(text, "e");
}

/* 37Cl could be an isotope, but 2H is always two protons. */
static bool could_be_label(const cs_term *first, int64_t coefficient) {
    return !first->label && first->element->protons > CS_HYDROGEN &&
           cs_find_label(first->element, (uint64_t)coefficient);
}

/* Reads one gain or loss, from just after its sign. */
static bool read_change(cs_formula *formula, cs_text *text, int sign, changes *all) {
    size_t at = text->at;
    size_t first = formula->term_count;
    int64_t coefficient = take_coefficient(text);
    cs_skip_spaces(text);
    if (take_electron(text)) {
        all->usual_charge -= sign * coefficient;
        all->electrons = true;
        return true;
    }
    const cs_abbreviation *name = cs_abbreviation_at(formula, text);
    if (!cs_read_group(formula, text)) return false;
    cs_term *terms = formula->terms + first;
    int64_t charge = 0;
    all->charge_unknown |= !find_usual_charge(terms, formula->term_count - first, &charge);
    if (!cs_multiply_terms(formula, text, at, first, sign * coefficient)) return false;
    for (size_t i = first; i < formula->term_count; i++) formula->terms[i].at = at;
    all->usual_charge += sign * coefficient * charge;
    if (name && cs_is_acid(name)) all->acids += sign * coefficient;
    if (!name && coefficient > 1 && could_be_label(terms, coefficient)) {
        all->ambiguous =
            (struct ambiguous_coefficient){terms->element, coefficient, at, charge != 0};
    }
    return true;
}

static bool read_changes(cs_formula *formula, cs_text *text, changes *all) {
    for (;;) {
        cs_skip_spaces(text);
        if (cs_at_charge(text)) return true;
        char sign = cs_take(text, "+-");
        if (!sign) return true;
        if (!read_change(formula, text, sign == '-' ? -1 : 1, all)) return false;
    }
}

/* Reads the closing bracket and the charge, which stays as it is if none is written. */
static bool read_ending(cs_text *text, char opener, int64_t *charge) {
    if (opener && !cs_take(text, cs_closer_of(opener))) {
        return cs_text_fail(text, text->at, "expected +, - or the closing bracket");
    }
    cs_skip_spaces(text);
    return cs_peek(text).letter == 0 || cs_is_charge(*text, charge) ||
           cs_text_fail(text, text->at, "expected a charge, such as + or 2-, and then the end");
}

/* Only the charge can show that a number is a count, as in [M+7Li]7+. */
static bool check_ambiguous(const cs_text *text, const changes *all, bool charge_fits) {
    if (!all->ambiguous.element || (all->ambiguous.charged && charge_fits)) return true;
    long long number = all->ambiguous.number;
    return cs_text_fail(text, all->ambiguous.at,
                        "%lld could be a mass number or a count; write [%lld%s] for the isotope, "
                        "or (...)%lld for a multiple",
                        number, number, all->ambiguous.element->symbol, number);
}

/* Sets the ion's charge. The formula's is that of its molecules, and `stated` is the adduct's or
 * the one given apart, or 0. */
static bool settle_charge(cs_formula *formula, const cs_text *text, const changes *all,
                          int64_t stated) {
    int64_t expected = formula->charge + all->usual_charge;
    bool known = !all->charge_unknown;
    if (!check_ambiguous(text, all, known && stated == expected)) return false;
    if (stated == 0 && (!known || expected == 0)) {
        return cs_text_fail(text, text->at, "expected the ion's charge, as in [M+H]+ or [M-2H]2-");
    }
    if (stated == 0) stated = expected;
    /* [M+FA]- has formate: each acid gives up a proton as far as the charge asks for it. */
    int64_t lost = expected - stated;
    if (known && stated < 0 && lost > 0 && lost <= all->acids) {
        if (!cs_add_atoms(formula, text, 0, CS_HYDROGEN, -lost)) return false;
        expected = stated;
    }
    if (stated != expected && formula->charge != 0) {
        return cs_text_fail(text, 0,
                            "the formula has a charge already, which this one doesn't agree with; "
                            "give the formula without it, or an adduct such as [M]%c",
                            formula->charge > 0 ? '+' : '-');
    }
    if (stated != expected && known && all->electrons) {
        return cs_text_fail(text, 0, "its electrons make a charge of %lld, not %lld",
                            (long long)expected, (long long)stated);
    }
    formula->charge = stated;
    return true;
}

/* Reads all that follows the molecule. */
static bool make_ion(cs_formula *formula, cs_text *text, char opener, int64_t given) {
    changes all = {0};
    int64_t written = 0;
    formula->in_adduct = true;
    if (!read_changes(formula, text, &all) || !read_ending(text, opener, &written)) return false;
    if (written == 0 && given != 0 && formula->charge == 0 && !all.charge_unknown &&
        all.usual_charge != 0 && all.usual_charge != given) {
        formula->notice = "the charge given apart is not the usual one of this adduct; write it "
                          "into the adduct, as in [M-2H]-, if it is meant";
    }
    return settle_charge(formula, text, &all, written ? written : given) &&
           cs_merge_terms(formula, text);
}

/* In place of M, an adduct may spell out the molecule's own formula. */
static bool read_own_formula(const cs_formula *formula, cs_text *text, size_t at) {
    cs_formula spelled = {.table = formula->table, .in_adduct = true};
    bool same = cs_is_upper(*cs_rest(text));
    if (same && !(cs_read_group(&spelled, text) && cs_merge_terms(&spelled, text))) return false;
    same &= spelled.term_count == formula->term_count;
    for (size_t i = 0; same && i < spelled.term_count; i++) {
        same = cs_same_kind(&spelled.terms[i], &formula->terms[i]) &&
               spelled.terms[i].count == formula->terms[i].count;
    }
    return same || cs_text_fail(text, at, "expected M for the molecule, as in [M+H]+ or [2M+Na]+");
}

bool cs_apply_adduct(cs_formula *formula, cs_text *text, int64_t charge) {
    const char *slash = strchr(cs_rest(text), '/');
    if (slash) {
        return cs_text_fail(text, (size_t)(slash - text->bytes),
                            "a choice between adducts isn't supported; give each on its own");
    }
    char opener = cs_take(text, "[(");
    size_t at = text->at;
    int64_t molecules = take_coefficient(text);
    if (molecules == 0) return cs_text_fail(text, at, "expected M once or more, as in [2M+Na]+");
    bool named_m = *cs_rest(text) == 'M' && !cs_is_lower(cs_rest(text)[1]) && cs_take(text, "M");
    if (!(named_m || read_own_formula(formula, text, at)) ||
        !cs_multiply_terms(formula, text, at, 0, molecules)) {
        return false;
    }
    if (llabs(formula->charge) > CARTSUM_MAX_ATOMS) {
        return cs_text_fail(text, 0, "the formula's charge is past the limit of %d either way",
                            CARTSUM_MAX_ATOMS);
    }
    formula->charge *= molecules;
    formula->mass_shift *= (double)molecules;
    return make_ion(formula, text, opener, charge);
}

bool cs_holds_adduct(cs_text text) {
    if (!cs_take(&text, "[")) return false;
    for (size_t depth = 1; depth > 0 && *cs_rest(&text);) {
        cs_glyph glyph = cs_peek(&text);
        /* The dash of t-Bu has a lone small letter before it. */
        bool in_name = cs_is_lower(cs_rest(&text)[-1]) && !cs_is_letter(cs_rest(&text)[-2]);
        text.at += glyph.bytes;
        depth += cs_is_among(glyph.letter, "([{");
        depth -= cs_is_among(glyph.letter, ")]}");
        if (depth != 1 || in_name || !cs_is_among(glyph.letter, "+-")) continue;
        take_coefficient(&text);
        return cs_is_letter(*cs_rest(&text)) || cs_is_among(*cs_rest(&text), "([");
    }
    return false;
}

bool cs_read_ion(cs_formula *formula, cs_text *text, int64_t charge) {
    char opener = cs_take(text, "[");
    if (!cs_read_parts(formula, text)) return false;
    return make_ion(formula, text, opener, charge);
}
