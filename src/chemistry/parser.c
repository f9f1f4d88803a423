/* The grammar of a formula, by recursive descent:
 *
 *     formula = parts [charge]
 *     parts   = [coefficient] group {dot [coefficient] group}
 *     group   = unit [count] {unit [count]}
 *     count   = digits | "(-" digits ")"
 *     unit    = atom | abbreviation | polymer "(" ... ")" | bracket parts bracket */
#include "chemistry/peptide.h"

typedef struct parser {
    cs_formula *formula;
    cs_text *text;
    int depth;
    bool takes_corrections; /* there has been a polymer or a negative count */
    struct {
        cs_numeral numeral;
        size_t end;
        size_t first_term; /* of the unit that it multiplies */
    } last_count;
} parser;

static bool read_parts(parser *reader);

static bool fail_unexpected(const cs_text *text) {
    cs_glyph glyph = cs_peek(text);
    const char *cause = "this character has no meaning in a formula";
    if (glyph.letter == 0 || cs_at_charge(text)) {
        cause = "expected an element's symbol";
    } else if (cs_is_lower(glyph.letter)) {
        cause = "a symbol starts with a capital, and letter case matters: CO is not Co";
    } else if (cs_is_digit(glyph.letter)) {
        cause = "this number counts nothing; a hydrate needs a dot, as in CuSO4.5H2O";
    } else if (strchr(")]}", glyph.letter)) {
        cause = "this bracket closes nothing";
    } else if (strchr("+-", glyph.letter)) {
        cause = "a charge goes at the very end; write a negative count as in H(-2), and an "
                "adduct apart or as in [C6H12O6+H]+";
    } else if (strchr(".*", glyph.letter)) {
        cause = "a dot needs atoms on both sides";
    }
    return cs_text_fail(text, text->at, "%s", cause);
}

/* Whether taking the last unit away `times` times makes sense: the atoms are there, and they are
 * hydrogen, or follow a sum formula or a polymer. It is so in C6H12O6O, but not in OH or CH3COO. */
static bool could_be_taken_away(const parser *reader, size_t first_term, uint64_t times) {
    const cs_term *terms = reader->formula->terms;
    size_t term_count = reader->formula->term_count;
    if (reader->formula->in_adduct || term_count - first_term > MAX_CORRECTION_TERMS) return false;
    bool only_hydrogen = true;
    for (size_t i = first_term; i < term_count; i++) {
        int64_t present = 0;
        for (size_t j = 0; j < first_term; j++) {
            if (cs_same_kind(&terms[i], &terms[j])) present += terms[j].count;
        }
        double left = (double)present - (double)times * (double)terms[i].count;
        if (left < (reader->takes_corrections ? 0 : 1)) return false;
        only_hydrogen &= terms[i].element->protons == CS_HYDROGEN;
    }
    return only_hydrogen || reader->takes_corrections || cs_in_hill_order(terms, first_term);
}

/* Reads the count of H(-2), if there is one. At the end of a formula (-2) and -2 are also charges,
 * as in S(-2) and S-2, and stay so unless there are atoms to take away. */
static bool read_negative_count(parser *reader, size_t first_term) {
    cs_text *text = reader->text;
    cs_text ahead = *text;
    bool bracket = cs_take(&ahead, "(");
    if (cs_peek(&ahead).script != CS_BASELINE || !cs_take(&ahead, "-")) return true;
    cs_numeral count = cs_take_numeral(&ahead);
    if (count.digits == 0 || (bracket && !cs_take(&ahead, ")"))) return true;
    if (cs_at_charge(text) ? !could_be_taken_away(reader, first_term, count.value) : !bracket) {
        return true;
    }
    if (!bracket) {
        unsigned long long shown = count.value;
        return cs_text_fail(text, text->at,
                            "-%llu could be a count or the charge; write (-%llu) to take atoms "
                            "away, or [...]%llu- for a charge",
                            shown, shown, shown);
    }
    size_t at = text->at;
    *text = ahead;
    reader->takes_corrections = true;
    return cs_multiply_terms(reader->formula, text, at, first_term, -(int64_t)count.value);
}

/* After a square bracket, the 2 of [SO4]2- is part of the charge. A count may stand apart, as in
 * "C 6 H 12", but "NaCl 2H2O" and "Ca 2+" hold none. */
static bool read_count(parser *reader, size_t first_term, bool after_square_bracket) {
    cs_text *text = reader->text;
    if (cs_is_among(cs_peek(text).letter, "(-")) return read_negative_count(reader, first_term);
    cs_text ahead = *text;
    cs_skip_spaces(&ahead);
    size_t at = ahead.at;
    cs_numeral count = cs_take_numeral(&ahead);
    char next = cs_peek(&ahead).letter;
    if (count.digits == 0 || count.script == CS_SUPERSCRIPT ||
        (at > text->at && next != ' ' && next != 0) ||
        (after_square_bracket && count.script == CS_BASELINE && cs_at_charge(text))) {
        return true;
    }
    if (count.digits > 1 && text->bytes[at] == '0') {
        return cs_text_fail(text, at, "a count can't start with 0; is it the letter O?");
    }
    *text = ahead;
    reader->last_count.numeral = count;
    reader->last_count.end = text->at;
    reader->last_count.first_term = first_term;
    return cs_multiply_terms(reader->formula, text, at, first_term, (int64_t)count.value);
}

static bool close_bracket(cs_text *text, size_t opened_at) {
    char opener = text->bytes[opened_at];
    if (cs_take(text, cs_closer_of(opener))) return true;
    char found = cs_peek(text).letter;
    if (found == 0 || cs_at_charge(text)) {
        return cs_text_fail(text, opened_at, "this bracket is never closed");
    }
    if (!strchr(")]}", found)) return fail_unexpected(text);
    return cs_text_fail(text, text->at, "the bracket \"%c\" can't close \"%c\"", found, opener);
}

static bool read_brackets(parser *reader) {
    cs_text *text = reader->text;
    size_t at = text->at++;
    if (reader->depth == CARTSUM_MAX_NESTING) {
        return cs_text_fail(text, at, "brackets are nested more than %d deep, which is the limit",
                            CARTSUM_MAX_NESTING);
    }
    cs_skip_spaces(text);
    char first = cs_peek(text).letter;
    if (first == 0) return close_bracket(text, at);
    if (strchr(")]}", first)) return cs_text_fail(text, at, "these brackets are empty");
    reader->depth++;
    bool read = read_parts(reader) && close_bracket(text, at);
    reader->depth--;
    return read;
}

static const struct {
    const char *opening;
    bool (*read)(cs_formula *formula, cs_text *text);
} polymers[] = {
    {"peptide(", cs_read_peptide},
    {"dna(", cs_read_dna},
    {"rna(", cs_read_rna},
    {"averagine(", cs_read_averagine},
};

/* If no unit starts here, it succeeds and leaves the text where it was. */
static bool read_unit(parser *reader) {
    cs_formula *formula = reader->formula;
    cs_text *text = reader->text;
    if (cs_at_charge(text)) return true;
    const cs_abbreviation *abbreviation = cs_abbreviation_at(formula, text);
    if (abbreviation) return cs_read_abbreviation(formula, text, abbreviation);
    if (cs_at_atom(*text)) return cs_read_atom(formula, text);
    if (cs_is_among(cs_peek(text).letter, "([{")) return read_brackets(reader);
    for (size_t i = 0; i < sizeof polymers / sizeof *polymers; i++) {
        if (!cs_take_word(text, polymers[i].opening)) continue;
        size_t opened_at = text->at - 1;
        reader->takes_corrections = true;
        return polymers[i].read(formula, text) && close_bracket(text, opened_at);
    }
    return true;
}

/* Whether this byte surely ends a group, and says nothing about its last unit. */
static bool ends_group(const cs_formula *formula, char next) {
    return next == 0 || (formula->in_adduct && cs_is_among(next, "]+-"));
}

/* A shortcut for what most formulas are made of: a natural element, perhaps a short count, and then
 * a capital or the end. Returns the length of such a unit, or 0 if read_unit is needed. */
static size_t scan_plain_unit(const cs_formula *formula, const cs_text *text, cs_term *term) {
    enum { MAX_DIGITS = 9 };
    const char *here = cs_rest(text);
    if (!cs_is_upper(here[0])) return 0;
    size_t letters = cs_is_lower(here[1]) ? 2 : 1;
    int protons = cs_protons_by_symbol[here[0] - 'A'][letters == 2 ? here[1] - 'a' + 1 : 0];
    if (protons == 0 || here[letters] == '0') return 0;
    *term = (cs_term){cs_element_of(formula->table, protons), NULL, 0, text->at};
    size_t length = letters;
    for (; cs_is_digit(here[length]) && length < letters + MAX_DIGITS; length++) {
        term->count = 10 * term->count + (here[length] - '0');
    }
    bool last = ends_group(formula, here[length]);
    if (!(last || cs_is_upper(here[length])) || !cs_is_natural(term->element)) return 0;
    if (length > letters) return length;
    term->count = 1;
    return last || !cs_abbreviation_at(formula, text) ? length : 0;
}

static bool read_units(parser *reader) {
    cs_text *text = reader->text;
    for (size_t units = 0;; units++) {
        cs_term term;
        for (size_t length; (length = scan_plain_unit(reader->formula, text, &term)); units++) {
            if (!cs_add_term(reader->formula, text, term)) return false;
            text->at += length;
        }
        cs_skip_spaces(text);
        if (units > 0 && ends_group(reader->formula, *cs_rest(text))) return true;
        size_t first_term = reader->formula->term_count;
        bool square = *cs_rest(text) == '[' && !cs_at_atom(*text);
        size_t start = text->at;
        if (!read_unit(reader)) return false;
        if (text->at == start) return units > 0 || fail_unexpected(text);
        if (!read_count(reader, first_term, square)) return false;
    }
}

static bool read_group(parser *reader) {
    cs_skip_spaces(reader->text);
    size_t start = reader->text->at;
    size_t first_term = reader->formula->term_count;
    if (!cs_check_capitals(reader->formula, reader->text) || !read_units(reader)) return false;
    cs_check_zeros(reader->formula, reader->text, start, first_term);
    return true;
}

bool cs_read_group(cs_formula *formula, cs_text *text) {
    return read_group(&(parser){.formula = formula, .text = text});
}

/* 3CaO.Al2O3 starts with a coefficient, but 13CH4 and 2H2O may start with a mass number. */
static bool check_leading_number(const parser *reader, size_t at, uint64_t number,
                                 size_t first_term) {
    const cs_term *term = &reader->formula->terms[first_term];
    uint64_t protons = term->element->protons;
    if (term->label || 2 * number < 3 * protons || number > 3 * protons) return true;
    return cs_text_fail(reader->text, at,
                        "%u could be a mass number or a count; write [%u%s] for the isotope, or "
                        "(...)%u for a multiple",
                        (unsigned)number, (unsigned)number, term->element->symbol,
                        (unsigned)number);
}

static bool is_water(const cs_term *terms, size_t count) {
    return count == 2 && terms[0].element->protons == 1 && terms[0].count == 2 &&
           terms[1].element->protons == 8 && terms[1].count == 1;
}

/* A full stop between digits joins a solvate in CuSO4.5H2O, but is a decimal point in Fe0.95O. */
static bool looks_decimal(const parser *reader, uint64_t whole, size_t terms_before,
                          size_t first_term) {
    size_t terms_after = reader->formula->term_count - first_term;
    if (whole > 0 && is_water(reader->formula->terms + first_term, terms_after)) return false;
    return whole < 2 || terms_before < 2 || terms_after < 2;
}

static bool fail_decimal(const cs_text *text, size_t at) {
    return cs_text_fail(text, at,
                        "counts are whole numbers; if this dot joins two parts, write * for it");
}

/* Reads a group and its coefficient. `previous` is the first term of the part before, if any. */
static bool read_part(parser *reader, size_t previous) {
    cs_text *text = reader->text;
    size_t first_term = reader->formula->term_count;
    bool joined = previous < first_term;
    bool after_digit = joined && reader->last_count.end + 1 == text->at &&
                       reader->last_count.numeral.script == CS_BASELINE &&
                       text->bytes[text->at - 1] == '.' && cs_is_digit(text->bytes[text->at]);
    uint64_t whole = reader->last_count.numeral.value;
    cs_skip_spaces(text);
    size_t at = text->at;
    if (cs_peek(text).script != CS_BASELINE) return read_group(reader);
    cs_numeral coefficient = cs_take_numeral(text);
    if (coefficient.digits == 0) return read_group(reader);
    char next = cs_peek(text).letter;
    if (next == '.' || next == '/') return fail_decimal(text, text->at);
    if (after_digit && next == 0) return fail_decimal(text, at - 1);
    if (!read_group(reader)) return false;
    if (after_digit && looks_decimal(reader, whole, first_term - previous, first_term)) {
        return fail_decimal(text, at - 1);
    }
    return (joined || check_leading_number(reader, at, coefficient.value, first_term)) &&
           cs_multiply_terms(reader->formula, text, at, first_term, (int64_t)coefficient.value);
}

static bool read_parts(parser *reader) {
    size_t previous = SIZE_MAX;
    do {
        size_t first_term = reader->formula->term_count;
        if (!read_part(reader, previous)) return false;
        previous = first_term;
    } while (!cs_at_charge(reader->text) && cs_take(reader->text, ".*"));
    return true;
}

bool cs_read_parts(cs_formula *formula, cs_text *text) {
    return read_parts(&(parser){.formula = formula, .text = text});
}

/* Digits before a sign are a count, as in NH4+. But Fe3+ is seldom three atoms, and SO42- is
 * never 42: there the last digit may be the charge's. */
static bool check_count_before_sign(const parser *reader) {
    const cs_text *text = reader->text;
    cs_numeral count = reader->last_count.numeral;
    cs_glyph sign = cs_peek(text);
    if (reader->last_count.end != text->at || count.script != CS_BASELINE ||
        sign.script != CS_BASELINE || !strchr("+-", sign.letter) || count.value % 10 < 2 ||
        (reader->formula->charge != 1 && reader->formula->charge != -1) ||
        cs_is_digit(text->bytes[text->at + sign.bytes])) {
        return true;
    }
    uint64_t others = 0;
    for (size_t i = 0; i < reader->last_count.first_term; i++) {
        others += (uint64_t)llabs(reader->formula->terms[i].count);
    }
    if (others == 0 ? count.digits > 1 : count.digits != 2 || count.value <= 8 * others)
        return true;
    char digit = text->bytes[text->at - 1];
    return cs_text_fail(text, text->at - 1,
                        "%c could be a count or the charge; write [...]%c%c for a charge of %c, or "
                        "[...%c]%c for a count",
                        digit, digit, sign.letter, digit, digit, sign.letter);
}

bool cs_read_formula(cs_formula *formula, cs_text *text) {
    parser reader = {.formula = formula, .text = text};
    if (!read_parts(&reader)) return false;
    if (cs_peek(text).letter != 0) {
        if (!cs_is_charge(*text, &formula->charge)) return fail_unexpected(text);
        if (!check_count_before_sign(&reader)) return false;
    }
    return cs_merge_terms(formula, text);
}
