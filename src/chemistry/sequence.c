/* The grammar of a peptide. It is ProForma 2's, widened to take the search engines' spellings,
 * which differ in their brackets and in how they mark the two ends:
 *
 *     sequence = peptide ["/" charge]
 *     peptide  = {name | "<" isotope or fixed ">"} [opening] {unplaced} [N-terminal] residues
 *                [C-terminal] [closing]
 *     residues = {letter {modification} | "(" residues ")" modification... | "(?" residues ")"}
 *
 *     ProForma               [Acetyl]-PEPM[Oxidation]K-[Amidated]/2
 *     MaxQuant, DIA-NN       _(Acetyl (Protein N-term))PEPM(ox)K_    (UniMod:1)PEPM(UniMod:35)K
 *     Spectronaut            _[Acetyl (Protein N-term)]PEPM[Oxidation (M)]K_.2
 *     FragPipe, Comet        n[43]PEPM[147]Kc[17]                    K.PEPM[15.9949]K.A
 *     OpenMS                 .(Acetyl)PEPM(Oxidation)K.(Amidated)
 *     MS-GF+                 +42.011PEPM+15.995K
 *     Proteome Discoverer    [K].PEPMK.[A] */
#include "base/arrays.h"
#include "chemistry/peptide.h"

/* The possible sites of one modification, tied together by a name such as #g1. */
typedef struct site_group {
    size_t at, length;
    bool has_modification;
} site_group;

typedef struct parser {
    cs_formula *formula;
    cs_text *text;
    cs_sites sites;
    const cs_fixed_list *own_fixed;
    cs_term *isotope_rules; /* such as <13C> */
    size_t isotope_rule_count, isotope_rule_capacity;
    site_group *groups;
    size_t group_count;
} parser;

/* ---- Modifications ---- */

static bool join_group(parser *reader, const cs_modification *member) {
    const cs_text *text = reader->text;
    if (!reader->groups) reader->groups = cs_zeros(text->context, MAX_GROUPS, sizeof(site_group));
    if (!reader->groups) return false;
    site_group *group = reader->groups;
    for (; group < reader->groups + reader->group_count; group++) {
        if (group->length == member->group_length &&
            memcmp(text->bytes + group->at, text->bytes + member->group_at, group->length) == 0) {
            break;
        }
    }
    if (group == reader->groups + MAX_GROUPS) {
        return cs_text_fail(text, member->group_at, "%d groups of sites are the limit", MAX_GROUPS);
    }
    if (group == reader->groups + reader->group_count) {
        *group = (site_group){member->group_at, member->group_length, false};
        reader->group_count++;
    }
    if (group->has_modification && member->effects) {
        return cs_text_fail(text, member->group_at,
                            "this group has its modification already; its other sites have only "
                            "its name, as in [#g1]");
    }
    group->has_modification |= member->effects != 0;
    return true;
}

static bool check_groups(const parser *reader) {
    for (size_t i = 0; i < reader->group_count; i++) {
        if (reader->groups[i].has_modification) continue;
        return cs_text_fail(reader->text, reader->groups[i].at,
                            "no site of this group names its modification, as [Phospho#g1] would");
    }
    return true;
}

/* Reads one modification with its brackets, and adds its effects to *effects. */
static bool read_bracketed(parser *reader, int site, unsigned *effects) {
    cs_text *text = reader->text;
    char opener = *cs_rest(text);
    cs_modification modification = {.site = site, .in_square = opener != '('};
    if (!cs_find_closer(text, &modification.end)) return false;
    text->at++;
    if (!cs_read_modification(reader->formula, text, &modification)) return false;
    text->at++;
    *effects |= modification.effects;
    if (site == CS_NO_SITE) cs_check_unplaced(reader->formula, modification.entry);
    if (modification.group_length == 0) return true;
    if (opener != '{') return join_group(reader, &modification);
    return cs_text_fail(text, modification.group_at,
                        "a labile modification can't belong to a group of sites");
}

/* Round brackets hold residues in (?DQ) and in (ESF)[+19], and otherwise a modification. */
static bool at_range(const cs_text *text) {
    const char *here = cs_rest(text);
    if (here[0] != '(') return false;
    if (here[1] == '?') return true;
    size_t closer = 0;
    return !cs_find_closer(text, &closer) || text->bytes[closer + 1] == '[';
}

static bool at_modification(const cs_text *text) {
    return *cs_rest(text) == '[' || (*cs_rest(text) == '(' && !at_range(text));
}

/* Without brackets, only its decimal point tells a mass shift from a charge. */
static bool at_bare_shift(cs_text text) {
    return cs_take(&text, "+-") && cs_take_decimal(&text).places > 0;
}

/* Reads all the modifications of one site, which may be CS_NO_SITE. */
static bool read_modifications(parser *reader, int site) {
    unsigned effects = 0;
    for (;;) {
        if (at_modification(reader->text)) {
            if (!read_bracketed(reader, site, &effects)) return false;
        } else if (at_bare_shift(*reader->text)) {
            if (!cs_read_mass_shift(reader->formula, reader->text, site)) return false;
            effects |= 1U << CS_REACTION;
        } else {
            break;
        }
    }
    for (int effect = 0; site != CS_NO_SITE && effect < CS_EFFECT_COUNT; effect++) {
        reader->sites.taken[effect][site] += effects >> effect & 1;
    }
    return true;
}

/* ---- What comes before the residues ---- */

static bool skip_name(cs_text *text) {
    size_t closer = 0;
    if (!cs_find_closer(text, &closer)) return false;
    size_t marks = strspn(cs_rest(text) + 1, ">");
    if (marks > 3 || text->at + 1 + marks == closer) {
        return cs_text_fail(text, text->at, "expected a name, as in (>Trypsin)");
    }
    text->at = closer + 1;
    return true;
}

/* Reads the 13C or D of <13C> or <D>. */
static bool read_isotope_rule(parser *reader) {
    cs_text *text = reader->text;
    cs_term rule = {.at = text->at};
    char symbol[3] = "H";
    uint64_t mass_number = cs_take_numeral(text).value;
    if (mass_number == 0) {
        mass_number = cs_take(text, "D") ? 2 : cs_take(text, "T") ? 3 : 0;
    } else {
        size_t length = 0;
        for (; length < 2 && cs_is_letter(*cs_rest(text)); text->at++) {
            symbol[length++] = *cs_rest(text);
        }
        symbol[length] = 0;
    }
    rule.element = cs_find_element(reader->formula->table, symbol);
    rule.label = rule.element ? cs_find_label(rule.element, mass_number) : NULL;
    if (!rule.label) {
        return cs_text_fail(text, rule.at,
                            "expected an isotope, as in <13C>, or a fixed "
                            "modification, as in <[Carbamidomethyl]@C>");
    }
    for (size_t i = 0; i < reader->isotope_rule_count; i++) {
        if (reader->isotope_rules[i].element != rule.element) continue;
        return cs_text_fail(text, rule.at, "%s has its isotope already", symbol);
    }
    if (!cs_reserve(text->context, &reader->isotope_rules, sizeof rule,
                    &reader->isotope_rule_capacity, reader->isotope_rule_count + 1)) {
        return false;
    }
    reader->isotope_rules[reader->isotope_rule_count++] = rule;
    return true;
}

static bool read_names_and_rules(parser *reader) {
    cs_text *text = reader->text;
    for (;;) {
        const char *here = cs_rest(text);
        if (here[0] == '(' && here[1] == '>') {
            if (!skip_name(text)) return false;
            continue;
        }
        if (!cs_take(text, "<")) return true;
        bool read = here[1] == '[' ? cs_read_fixed(reader->formula->table, text, &reader->own_fixed)
                                   : read_isotope_rule(reader);
        if (!read) return false;
        if (!cs_take(text, ">")) return cs_text_fail(text, text->at, "expected \">\"");
    }
}

/* Whether the square brackets here end in a question mark, as [Phospho]^2[Methyl]? does. */
static bool at_unplaced(cs_text text) {
    size_t start = text.at;
    for (size_t closer = 0; *cs_rest(&text) == '[' && cs_find_closer(&text, &closer);) {
        text.at = closer + 1;
        if (cs_take(&text, "^")) cs_take_numeral(&text);
    }
    return text.at > start && *cs_rest(&text) == '?';
}

/* Reads [Phospho]^2 or the labile {Glycan:Hex}, which the intact ion has too. */
static bool read_unplaced(parser *reader) {
    cs_text *text = reader->text;
    size_t first = reader->formula->term_count;
    bool labile = *cs_rest(text) == '{';
    unsigned effects = 0;
    if (!read_bracketed(reader, CS_NO_SITE, &effects)) return false;
    if (labile || !cs_take(text, "^")) return true;
    size_t at = text->at;
    cs_numeral times = cs_take_numeral(text);
    if (times.digits == 0) return cs_text_fail(text, at, "expected a count, as in [Phospho]^2?");
    return cs_multiply_terms(reader->formula, text, at, first, (int64_t)times.value);
}

static bool read_all_unplaced(parser *reader) {
    cs_text *text = reader->text;
    for (;;) {
        if (*cs_rest(text) == '{') {
            if (!read_unplaced(reader)) return false;
        } else if (at_unplaced(*text)) {
            while (!cs_take(text, "?")) {
                if (!read_unplaced(reader)) return false;
            }
        } else {
            return true;
        }
    }
}

static bool read_n_terminus(parser *reader) {
    cs_text *text = reader->text;
    const char *here = cs_rest(text);
    if (here[0] == '.' || (here[0] == 'n' && cs_is_among(here[1], "[("))) text->at++;
    size_t start = text->at;
    if (!read_modifications(reader, CS_N_TERMINUS)) return false;
    if (text->at > start) cs_take(text, "-");
    return true;
}

/* ---- Residues ---- */

/* Lower case is refused: it often marks a modified residue, and Gly-Ala would be six residues. */
static bool fail_residue(const cs_text *text) {
    const char *here = cs_rest(text);
    const char *cause = "expected an amino acid's one-letter code, in capitals";
    if (cs_is_upper(here[0])) {
        return cs_text_fail(text, text->at, "%c stands for more than one amino acid", here[0]);
    }
    if (cs_is_lower(here[0])) {
        cause = "lower case isn't supported; write an amino acid's one-letter code in capitals";
    } else if (here[0] == '/' && here[1] == '/') {
        cause = "cross-links between peptides aren't supported";
    } else if (here[0] == '/') {
        cause = "a charge such as /2 goes once, at the end of a bare sequence";
    } else if (here[0] == '+' && (cs_is_upper(here[1]) || cs_is_among(here[1], "([{<"))) {
        cause = "chimeric spectra aren't supported; give each peptide on its own";
    } else if (cs_is_among(here[0], "+-") && cs_is_digit(here[1])) {
        cause = "a mass shift needs brackets, as in M[+15.9949], and a charge a slash, as in /2";
    }
    return cs_text_fail(text, text->at, "%s", cause);
}

/* Counts one gap, or residues for as long as there are any, and returns the site of the last. */
static int take_letters(parser *reader) {
    const char *here = cs_rest(reader->text);
    cs_sites *sites = &reader->sites;
    if (sites->first_residue == CS_NO_SITE) sites->first_residue = *here - 'A';
    size_t length = 0;
    do sites->count[here[length++] - 'A']++;
    while (here[0] != 'X' && cs_is_residue(here[length]));
    reader->text->at += length;
    return sites->last_residue = here[length - 1] - 'A';
}

/* X[+367.05] is a gap: it has the mass or atoms of its modification, and none of its own. */
static bool read_gap(parser *reader) {
    cs_text gap = *reader->text;
    size_t first = reader->formula->term_count;
    return read_modifications(reader, take_letters(reader)) &&
           (reader->formula->term_count > first || fail_residue(&gap));
}

/* Reads one or more residues with their modifications, up to a range or anything else. */
static bool read_run(parser *reader) {
    cs_text *text = reader->text;
    cs_skip_spaces(text);
    for (size_t start = text->at;; cs_skip_spaces(text)) {
        char letter = *cs_rest(text);
        if (letter == 'X') {
            if (!read_gap(reader)) return false;
        } else if (cs_is_residue(letter)) {
            if (!read_modifications(reader, take_letters(reader))) return false;
        } else {
            return text->at > start || fail_residue(text);
        }
    }
}

static bool read_range(parser *reader) {
    cs_text *text = reader->text;
    text->at++;
    bool unordered = cs_take(text, "?");
    if (!read_run(reader)) return false;
    if (*cs_rest(text) == '(') return cs_text_fail(text, text->at, "ranges can't be nested");
    if (!cs_take(text, ")")) return fail_residue(text);
    return unordered || read_modifications(reader, CS_NO_SITE);
}

static bool read_residues(parser *reader) {
    cs_text *text = reader->text;
    do {
        if (!(at_range(text) ? read_range : read_run)(reader)) return false;
        cs_skip_spaces(text);
    } while (cs_is_upper(*cs_rest(text)) || at_range(text));
    return true;
}

/* ---- The whole peptide ---- */

static bool read_c_terminus(parser *reader) {
    cs_text ahead = *reader->text;
    if (!cs_take(&ahead, "-.c_") || !at_modification(&ahead)) return true;
    *reader->text = ahead;
    return read_modifications(reader, CS_C_TERMINUS);
}

/* The length of a neighbour in the protein, such as K, - or [KR], or 0 if none is here. */
static size_t flank_length(const char *here) {
    if (here[0] != '[') return cs_is_upper(here[0]) || here[0] == '-';
    size_t letters = strspn(here + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ-");
    return letters > 0 && here[letters + 1] == ']' ? letters + 2 : 0;
}

/* Takes a neighbour with its dot, as in K.PEPTIDE.A, which is no part of the peptide. Both must be
 * there, or G.A would lose a residue. */
static bool take_flank_before(cs_text *text) {
    size_t length = flank_length(cs_rest(text));
    const char *dot = cs_rest(text) + length;
    if (length == 0 || *dot != '.') return false;
    if (dot[1] == 0 || dot[1] == '(') return false; /* OpenMS's G. or G.(Amidated) */
    text->at += length + 1;
    return true;
}

static bool take_flank_after(cs_text *text) {
    size_t length = *cs_rest(text) == '.' ? flank_length(cs_rest(text) + 1) : 0;
    if (length == 0) {
        return cs_text_fail(text, text->at,
                            "expected the residue that follows the peptide, as in K.PEPTIDE.A");
    }
    text->at += length + 1;
    return true;
}

static void apply_isotope_rules(const parser *reader, size_t first_term) {
    cs_formula *formula = reader->formula;
    for (size_t rule = 0; rule < reader->isotope_rule_count; rule++) {
        for (cs_term *term = formula->terms + first_term;
             term < formula->terms + formula->term_count; term++) {
            if (term->label || term->element != reader->isotope_rules[rule].element) continue;
            term->label = reader->isotope_rules[rule].label;
        }
    }
}

static bool read_chain(parser *reader) {
    cs_text *text = reader->text;
    size_t start = text->at;
    bool underscored = cs_take(text, "_");
    bool flanked = !underscored && take_flank_before(text);
    if (!read_all_unplaced(reader) || !read_n_terminus(reader) || !read_residues(reader)) {
        return false;
    }
    size_t end = text->at;
    /* After [K]. a dot and a bracket are the other neighbour, and no modification. */
    if (flanked && text->bytes[start] == '[' && *cs_rest(text) == '.')
        return take_flank_after(text);
    if (!read_c_terminus(reader)) return false;
    if (flanked) return take_flank_after(text);
    if (underscored && text->bytes[end] == '_' && text->at > end) return true;
    if (underscored) return cs_take(text, "_") || fail_residue(text);
    if (text->at == end && cs_rest(text)[0] == '.' && !cs_is_digit(cs_rest(text)[1])) text->at++;
    return true;
}

bool cs_read_peptide(cs_formula *formula, cs_text *text) {
    parser reader = {.formula = formula, .text = text, .sites.first_residue = CS_NO_SITE};
    cs_sites *sites = &reader.sites;
    formula->has_peptide = true;
    sites->count[CS_N_TERMINUS] = sites->count[CS_C_TERMINUS] = 1;
    size_t first_term = formula->term_count;
    size_t at = text->at;
    cs_skip_spaces(text);
    if (!read_names_and_rules(&reader) || !read_chain(&reader)) return false;
    cs_skip_spaces(text);
    char next = *cs_rest(text);
    bool ends = next == 0 || next == ')' || next == '/' || (next == '.' && text->bytes[at] == '_');
    if (!(ends || fail_residue(text)) || !check_groups(&reader) ||
        !cs_add_residues(formula, text, at, sites) ||
        !cs_apply_fixed(formula, text, reader.own_fixed, false, sites) ||
        !cs_apply_fixed(formula, text, formula->fixed, true, sites)) {
        return false;
    }
    apply_isotope_rules(&reader, first_term);
    return true;
}

/* ---- After the slash: a number of protons, or the ions that carry the charge ---- */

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

static bool read_charge(cs_formula *formula, cs_text *text, int64_t *protons) {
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

bool cs_read_sequence(cs_formula *formula, cs_text *text, int64_t *protons) {
    if (!cs_read_peptide(formula, text)) return false;
    bool linked = cs_rest(text)[0] == '/' && cs_rest(text)[1] == '/';
    if (!linked && cs_take(text, "/.") && !read_charge(formula, text, protons)) return false;
    cs_skip_spaces(text);
    return *cs_rest(text) == 0 || fail_residue(text);
}
