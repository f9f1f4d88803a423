/* One modification. ProForma lets it have several descriptions, as in
 * [Obs:+79.978|Phospho|INFO:new], and the one that tells us the most is read. */
#include "chemistry/peptide.h"

/* From the least informative to the most. The last four all give atoms. */
typedef enum kind {
    COMMENT,
    UNKNOWN,
    UNSIGNED_MASS,
    SIGNED_MASS,
    UNIMOD,
    FORMULA,
    SIGNED_ATOMS,
    GLYCAN
} kind;

typedef struct description {
    kind kind;
    size_t at, end;               /* without its prefix and group */
    const cs_unimod_entry *entry; /* of UNIMOD */
    const char *vocabulary;       /* of UNKNOWN: one that we lack, or NULL */
} description;

static const struct {
    const char *prefix;
    kind kind;
    const char *vocabulary;
} prefixes[] = {
    {"UNIMOD:", UNIMOD, NULL},
    {"U:", UNKNOWN, NULL},
    {"Obs:", UNKNOWN, NULL},
    {"Formula:", FORMULA, NULL},
    {"Glycan:", GLYCAN, NULL},
    {"INFO:", COMMENT, NULL},
    {"Position:", COMMENT, NULL},
    {"Limit:", COMMENT, NULL},
    {"CoMKP", COMMENT, NULL},
    {"CoMUP", COMMENT, NULL},
    {"MOD:", UNKNOWN, "PSI-MOD"},
    {"M:", UNKNOWN, "PSI-MOD"},
    {"RESID:", UNKNOWN, "RESID"},
    {"R:", UNKNOWN, "RESID"},
    {"GNO:", UNKNOWN, "GNO"},
    {"G:", UNKNOWN, "GNO"},
    {"XLMOD:", UNKNOWN, "XL-MOD, the list of cross-linkers,"},
    {"X:", UNKNOWN, "XL-MOD, the list of cross-linkers,"},
};

/* The first such letter outside inner square brackets, or `end`. */
static size_t find_outside_brackets(const cs_text *text, size_t end, char letter) {
    size_t at = text->at;
    for (size_t depth = 0; at < end && (depth > 0 || text->bytes[at] != letter); at++) {
        depth += text->bytes[at] == '[';
        depth -= depth > 0 && text->bytes[at] == ']';
    }
    return at;
}

/* Reads #g1 or #g1(0.90), which must run to `end`. */
static bool read_group_name(cs_text text, size_t end, cs_modification *modification) {
    size_t at = text.at++;
    cs_text ahead = text;
    if (cs_take_word_in_any_case(&ahead, "XL")) {
        return cs_text_fail(&text, at,
                            "cross-links aren't supported; give the linked peptides as "
                            "a formula, as in peptide(...)peptide(...)C8H10O2");
    }
    if (cs_take_word_in_any_case(&ahead, "BRANCH")) {
        return cs_text_fail(&text, at, "branched peptides aren't supported");
    }
    while (cs_is_letter(*cs_rest(&text)) || cs_is_digit(*cs_rest(&text))) text.at++;
    modification->group_at = at + 1;
    modification->group_length = text.at - at - 1;
    bool scored = !cs_take(&text, "(") || (cs_take_decimal(&text).digits && cs_take(&text, ")"));
    return (modification->group_length > 0 && scored && text.at == end) ||
           cs_text_fail(&text, at, "expected a group of sites, as in #g1 or #g1(0.9)");
}

/* The end of an element with its sign and count, as in +C2, or the text's place if there is none.
 */
static size_t end_of_signed_atoms(cs_text text) {
    size_t start = text.at;
    if (!cs_take(&text, "+-") || !cs_is_upper(*cs_rest(&text))) return start;
    text.at += cs_is_lower(cs_rest(&text)[1]) ? 2 : 1;
    cs_take_numeral(&text);
    return text.at;
}

/* Whether the text up to `end` is a formula as Spectronaut writes one: +C2+H3+N+O or -H3-N. */
static bool is_signed_atoms(cs_text text, size_t end) {
    size_t start = text.at;
    while (text.at < end && end_of_signed_atoms(text) > text.at)
        text.at = end_of_signed_atoms(text);
    return text.at > start && text.at == end;
}

static bool read_signed_atoms(cs_formula *formula, cs_text text, size_t end) {
    while (text.at < end) {
        size_t first = formula->term_count;
        size_t atoms_end = end_of_signed_atoms(text);
        int sign = cs_take(&text, "+-") == '-' ? -1 : 1;
        if (!cs_read_flat_formula(formula, &text, atoms_end) ||
            !cs_multiply_terms(formula, &text, text.at, first, sign)) {
            return false;
        }
    }
    return true;
}

/* Tells a mass from a name, once no prefix has settled the kind. */
static void identify(cs_text text, bool prefixed, description *found) {
    bool sign = cs_take(&text, "+-");
    if (cs_take_decimal(&text).digits > 0 && text.at == found->end && (sign || !prefixed)) {
        found->kind = sign ? SIGNED_MASS : UNSIGNED_MASS;
    } else if (!found->vocabulary) {
        found->entry = cs_unimod_named(text.bytes + found->at, found->end - found->at);
        if (found->entry) found->kind = UNIMOD;
    }
}

static bool describe(cs_text text, size_t end, cs_modification *modification, description *found) {
    *found = (description){.kind = UNKNOWN};
    cs_skip_spaces(&text);
    size_t start = text.at;
    for (size_t i = 0; text.at == start && i < sizeof prefixes / sizeof *prefixes; i++) {
        if (!cs_take_word_in_any_case(&text, prefixes[i].prefix)) continue;
        found->kind = prefixes[i].kind;
        found->vocabulary = prefixes[i].vocabulary;
    }
    if (found->kind == COMMENT) return true;
    bool prefixed = text.at > start;
    cs_skip_spaces(&text);
    cs_text group = text;
    group.at = find_outside_brackets(&text, end, '#');
    if (group.at < end && !read_group_name(group, end, modification)) return false;
    found->at = text.at;
    found->end = group.at;
    while (found->end > found->at && text.bytes[found->end - 1] == ' ') found->end--;
    if (group.at == start && group.at < end) {
        found->kind = COMMENT;
    } else if (found->kind == UNIMOD) {
        uint64_t accession = cs_take_numeral(&text).value;
        found->entry = text.at == found->end ? cs_unimod_by_accession(accession) : NULL;
        if (!found->entry) found->kind = UNKNOWN;
    } else if (!prefixed && is_signed_atoms(text, found->end)) {
        found->kind = SIGNED_ATOMS;
    } else if (found->kind == UNKNOWN) {
        identify(text, prefixed, found);
    }
    return true;
}

static bool fail_unknown(const cs_text *text, const description *unknown) {
    static const char advice[] = "give a Unimod name or accession, a formula as in "
                                 "[Formula:C2H2O], or a mass as in [+42.01]";
    if (unknown->vocabulary) {
        return cs_text_fail(text, unknown->at, "%s isn't supported; %s", unknown->vocabulary,
                            advice);
    }
    char name[MAX_QUOTED_NAME + 1] = "";
    size_t length = unknown->end - unknown->at;
    memcpy(name, text->bytes + unknown->at, length < MAX_QUOTED_NAME ? length : MAX_QUOTED_NAME);
    return cs_text_fail(text, unknown->at,
                        "the modification \"%s\" is not in Unimod, and PSI-MOD's names aren't "
                        "supported; %s",
                        cs_excerpt(name, 0).text, advice);
}

static bool add_entry(cs_formula *formula, const cs_text *text, const cs_unimod_entry *entry,
                      cs_modification *modification) {
    bool label = strncmp(entry->name, "Label:", strlen("Label:")) == 0;
    modification->entry = entry;
    modification->effects = (label ? 1U << CS_ISOTOPE_LABEL : 0) |
                            (!label || strchr(entry->name, '+') ? 1U << CS_REACTION : 0);
    return cs_add_composition(formula, text, text->at, entry->atoms);
}

/* Engines round or cut off their digits, and differ in the fourth place. */
static double tolerance_of(cs_typed_number mass) {
    static const double tolerances[] = {0.5, 0.1, 0.01, 0.001};
    return tolerances[mass.places < 3 ? mass.places : 3];
}

static cs_mass_match match_shift(int site, cs_typed_number mass) {
    return cs_common_modification(site, mass.value - tolerance_of(mass),
                                  mass.value + tolerance_of(mass));
}

static cs_typed_number take_mass(cs_text *text) {
    char sign = cs_take(text, "+-");
    cs_typed_number mass = cs_take_decimal(text);
    if (sign == '-') mass.value = -mass.value;
    return mass;
}

bool cs_read_mass_shift(cs_formula *formula, cs_text *text, int site) {
    size_t at = text->at;
    cs_typed_number mass = take_mass(text);
    cs_mass_match match = match_shift(site, mass);
    /* Several programs write the N-terminus's modification on the first residue. */
    if (!match.entry) match = match_shift(CS_N_TERMINUS, mass);
    if (!formula->shift_notice) formula->shift_notice = match.shift_notice;
    return cs_add_mass_shift(formula, text, at, mass.value);
}

/* The common modification that a search engine's number stands for. The number is its mass, as in
 * M(15.9949) or M(+16), or in square brackets may be the site's total, as in M[147]. */
static cs_mass_match match_number(const cs_modification *modification, cs_text text,
                                  bool has_sign) {
    cs_typed_number mass = take_mass(&text);
    int site = modification->site;
    cs_mass_match match = {0};
    if (site == CS_NO_SITE || mass.digits == mass.places) return match; /* +.98 stays as it is */
    if (has_sign || mass.places >= 2) match = match_shift(site, mass);
    if (match.entry || !modification->in_square) return match;
    double gain = mass.value - cs_site_mass(site);
    /* For the C-terminus FragPipe counts a whole water, and others only its OH. */
    double slack = site == CS_C_TERMINUS && mass.places == 0 ? 1 : 0;
    return cs_common_modification(site, gain - tolerance_of(mass) - slack,
                                  gain + tolerance_of(mass));
}

static bool read_mass(cs_formula *formula, cs_text text, bool has_sign,
                      cs_modification *modification) {
    int site = modification->site;
    bool is_gap = site == 'X' - 'A'; /* its total is its shift */
    if ((has_sign && modification->in_square) || is_gap)
        return cs_read_mass_shift(formula, &text, site);
    cs_mass_match match = match_number(modification, text, has_sign);
    if (match.several && !formula->notice) {
        formula->notice = "a rounded mass fits several modifications, and was read as the "
                          "commonest, such as Acetyl for K[170]";
    }
    if (match.entry) return add_entry(formula, &text, match.entry, modification);
    if (!modification->in_square) return cs_read_mass_shift(formula, &text, site);
    return cs_text_fail(&text, text.at,
                        "this mass could be a shift or the site's total, and fits no common "
                        "modification; write the exact shift with its sign, as in [+15.9949]");
}

/* ---- Formulas, and glycans, whose monosaccharides count as residues ---- */

/* Reads a formula up to byte `end`, and refuses a charge such as :z+2. */
static bool read_uncharged_formula(cs_formula *formula, cs_text *text, size_t end) {
    cs_text charge = *text;
    charge.at = find_outside_brackets(text, end, ':');
    if (!cs_read_flat_formula(formula, text, charge.at)) return false;
    return charge.at == end ||
           cs_text_fail(text, charge.at,
                        "charged modifications aren't supported; write the ion after the "
                        "sequence, as in PEPTIDE/[Zn:z+2]");
}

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
        return read_uncharged_formula(formula, text, closer) && cs_take(text, "}");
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

/* Reads a composition such as HexNAc2Hex5, up to byte `end`. */
static bool read_glycan(cs_formula *formula, cs_text *text, size_t end) {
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

/* ---- The whole modification ---- */

static bool read_description(cs_formula *formula, cs_text text, const description *best,
                             cs_modification *modification) {
    text.at = best->at;
    modification->effects = best->kind == COMMENT ? 0 : 1U << CS_REACTION;
    switch (best->kind) {
    case COMMENT:
        return true;
    case UNKNOWN:
        return fail_unknown(&text, best);
    case UNSIGNED_MASS:
    case SIGNED_MASS:
        return read_mass(formula, text, best->kind == SIGNED_MASS, modification);
    case UNIMOD:
        return add_entry(formula, &text, best->entry, modification);
    case FORMULA:
        return read_uncharged_formula(formula, &text, best->end);
    case SIGNED_ATOMS:
        return read_signed_atoms(formula, text, best->end);
    case GLYCAN:
        return read_glycan(formula, &text, best->end);
    }
    return false;
}

bool cs_read_modification(cs_formula *formula, cs_text *text, cs_modification *modification) {
    description best = {.kind = COMMENT};
    modification->group_length = 0;
    for (cs_text rest = *text; rest.at <= modification->end;) {
        size_t end = find_outside_brackets(&rest, modification->end, '|');
        description next;
        if (!describe(rest, end, modification, &next)) return false;
        if (next.kind > best.kind && best.kind < UNIMOD) best = next;
        rest.at = end + 1;
    }
    text->at = modification->end;
    return read_description(formula, *text, &best, modification);
}
