/* Fixed modifications: a caller's, such as Carbamidomethyl@C, and ProForma's <[...]@C>. */
#include "base/arrays.h"
#include "chemistry/peptide.h"

enum { ANY_RESIDUE = (1 << CS_LETTERS) - 1 };

static bool take_residue(cs_text *text, uint32_t *residues) {
    const char *here = cs_rest(text);
    if (!cs_is_upper(here[0]) || cs_is_letter(here[1])) return false;
    *residues |= 1U << (here[0] - 'A');
    text->at++;
    return true;
}

/* Reads K, N-term or N-term:Q. */
static bool read_site(cs_text *text, cs_fixed_list *fixed) {
    cs_skip_spaces(text);
    uint32_t *residues = &fixed->residues;
    if (cs_take_word_in_any_case(text, "N-term")) {
        residues = &fixed->n_terminal;
    } else if (cs_take_word_in_any_case(text, "C-term")) {
        residues = &fixed->c_terminal;
    }
    if (residues != &fixed->residues && !cs_take(text, ":")) {
        *residues = ANY_RESIDUE;
    } else if (!take_residue(text, residues)) {
        return cs_text_fail(text, text->at,
                            "expected sites with commas between, such as C or K,N-term");
    }
    cs_skip_spaces(text);
    return true;
}

/* Takes a comma that another site follows, and not another modification. */
static bool take_comma_before_site(cs_text *text) {
    const char *here = cs_rest(text);
    return here[0] == ',' &&
           (text->source != CS_IN_FIXED || here[1 + strcspn(here + 1, ",;@")] != '@') &&
           cs_take(text, ",");
}

/* Reads all before the @. Only a caller may leave out the brackets. */
static bool read_name(cs_formula *atoms, cs_text *text, cs_modification *modification) {
    size_t at = text->at;
    modification->in_square = *cs_rest(text) == '[';
    if (modification->in_square) {
        if (!cs_find_closer(text, &modification->end)) return false;
        text->at++;
    } else {
        modification->end = at + strcspn(cs_rest(text), "@");
    }
    if (text->bytes[modification->end + modification->in_square] != '@') {
        return cs_text_fail(text, at, "a fixed modification needs its sites, as in %s",
                            modification->in_square ? "[Carbamidomethyl]@C" : "Carbamidomethyl@C");
    }
    if (!cs_read_modification(atoms, text, modification)) return false;
    text->at += modification->in_square + 1;
    return modification->group_length == 0 ||
           cs_text_fail(text, at, "a fixed modification can't belong to a group of sites");
}

bool cs_read_fixed(const cs_isotope_table *table, cs_text *text, const cs_fixed_list **list) {
    cs_formula atoms = {.table = table};
    cs_modification modification = {.site = CS_NO_SITE};
    cs_fixed_list *fixed = cs_zeros(text->context, 1, sizeof *fixed);
    if (!fixed || !read_name(&atoms, text, &modification)) return false;
    *fixed = (cs_fixed_list){atoms.terms,
                             atoms.term_count,
                             modification.effects,
                             .entry = modification.entry,
                             .shift_notice = atoms.shift_notice,
                             .next = *list};
    *list = fixed;
    do {
        if (!read_site(text, fixed)) return false;
    } while (take_comma_before_site(text));
    return true;
}

bool cs_read_fixed_list(const cs_isotope_table *table, cs_text *text, const cs_fixed_list **list) {
    size_t count = 0;
    do {
        cs_skip_spaces(text);
        if (++count > MAX_FIXED) {
            return cs_text_fail(text, text->at, "%d fixed modifications are the limit", MAX_FIXED);
        }
        if (!cs_read_fixed(table, text, list)) return false;
    } while (cs_take(text, ",;"));
    return cs_peek(text).letter == 0 ||
           cs_text_fail(text, text->at, "expected a comma or the end after a site");
}

static bool is_site(const cs_fixed_list *fixed, const cs_sites *sites, int site) {
    if (site == CS_N_TERMINUS) return fixed->n_terminal >> sites->first_residue & 1;
    if (site == CS_C_TERMINUS) return fixed->c_terminal >> sites->last_residue & 1;
    return fixed->residues >> site & 1;
}

/* Marks the modification's sites as taken, and returns how many it goes on. */
static int64_t take_sites(const cs_fixed_list *fixed, bool free_sites_only, cs_sites *sites) {
    int64_t total = 0;
    for (int site = 0; site < CS_SITE_COUNT; site++) {
        if (!is_site(fixed, sites, site)) continue;
        uint32_t taken = 0;
        for (int effect = 0; effect < CS_EFFECT_COUNT; effect++) {
            if (!(fixed->effects >> effect & 1)) continue;
            if (sites->taken[effect][site] > taken) taken = sites->taken[effect][site];
            sites->taken[effect][site] = sites->count[site];
        }
        total += sites->count[site] - (free_sites_only ? taken : 0);
    }
    return total;
}

/* Whether both would go on some site of this peptide, which has room for only one of them. */
static bool compete(const cs_fixed_list *a, const cs_fixed_list *b, const cs_sites *sites) {
    bool overlap = (a->residues & b->residues) | (a->n_terminal & b->n_terminal) |
                   (a->c_terminal & b->c_terminal);
    if (!overlap || !(a->effects & b->effects) || (a->entry && a->entry == b->entry)) return false;
    for (int site = 0; site < CS_SITE_COUNT; site++) {
        if (sites->count[site] && is_site(a, sites, site) && is_site(b, sites, site)) return true;
    }
    return false;
}

static void check_competitors(cs_formula *formula, const cs_fixed_list *fixed,
                              const cs_sites *sites) {
    for (const cs_fixed_list *other = fixed->next; other && !formula->notice; other = other->next) {
        if (!compete(fixed, other, sites)) continue;
        formula->notice = "two fixed modifications name the same site, and only the later is used";
    }
}

void cs_check_unplaced(cs_formula *formula, const cs_unimod_entry *entry) {
    for (const cs_fixed_list *fixed = formula->fixed; entry && fixed; fixed = fixed->next) {
        if (fixed->entry != entry) continue;
        formula->notice = "a modification without a site is among the fixed ones too, and may be "
                          "counted twice; give its site, or leave it out of those";
    }
}

bool cs_apply_fixed(cs_formula *formula, const cs_text *text, const cs_fixed_list *list,
                    bool free_sites_only, cs_sites *sites) {
    for (const cs_fixed_list *fixed = list; fixed; fixed = fixed->next) {
        int64_t times = take_sites(fixed, free_sites_only, sites);
        if (times > 0 && free_sites_only) check_competitors(formula, fixed, sites);
        if (times > 0 && !formula->shift_notice) formula->shift_notice = fixed->shift_notice;
        for (size_t i = 0; times > 0 && i < fixed->term_count; i++) {
            cs_term term = fixed->terms[i];
            term.count *= times;
            term.at = 0;
            if (!cs_add_term(formula, text, term)) return false;
        }
    }
    return true;
}
