/* One row of a table as a molecule. Whatever in the row may be a modification is read, or else the
 * row is refused. The functions that return a string return NULL, or what is wrong with the row. */
#include <limits.h>

#include "core/memory.h"
#include "isotopes/list_inside.h"
#include "read/headings.h"
#include "read/numeral.h"

/* A spreadsheet makes #NAME? of text such as +H or +42.011PEPK, so something stood there. */
static bool is_empty(text cell) {
    /* No word for a missing value is longer, and cell_kind_of is slow on text. */
    if (cell.length > strlen("missing")) return false;
    return cell_kind_of(cell) <= CELL_MISSING &&
           (!is_spreadsheet_error(cell) || is_one_of(cell, "#n/a|#nv"));
}

/* Na is sodium, and capitals such as NAN are a peptide, but NA is how R writes a missing value. */
static bool is_missing(text cell, bool peptide) {
    if (cell.length > 1 && is_letter(cell.bytes[0]) && is_digit(cell.bytes[1])) return false;
    if (!is_empty(cell)) return false;
    if (!peptide) return !same_text(cell, text_of("Na"));
    return !is_one_of(cell, "nan|null|none|missing") || has_any(cell, "aeiu");
}

/* ---- Peptides ---- */

/* In round brackets the library matches a mass shift with the common modifications. */
static void round_the_brackets(char *sequence) {
    for (char *at = sequence; (at = strchr(at, '[')); at++) {
        char *closer = at + 1 + strspn(at + 1, "+-.0123456789");
        if (*closer == ']' && (at[1] == '+' || at[1] == '-')) *at = '(', *closer = ')';
    }
}

/* A quick test that rules out most cells: numbers, and words that start with another letter. */
static bool may_spell(text cell, const peptide_outline *peptide) {
    if (peptide->length == 0 || cell.length < peptide->length || is_digit(cell.bytes[0]))
        return false;
    bool is_word = cell.length > 1 && is_letter(cell.bytes[0]) && is_letter(cell.bytes[1]);
    return !is_word || (cell.bytes[0] | 0x20) == (peptide->letters[0] | 0x20);
}

/* Looks for the outlined peptide with modifications in a column that is not used. If it has some
 * already, more brackets prove little, since they may hold the scores of possible sites. */
static const char *check_other_columns(formula_list *list, const list_columns *at, size_t row) {
    const peptide_outline *own = &list->outline;
    peptide_outline *other = &list->other_outline;
    for (size_t column = 0; column < table_columns(at->table); column++) {
        text cell = table_cell(at->table, row, column);
        if (column == at->formula || column == at->modified || !may_spell(cell, own)) continue;
        outline_peptide(other, cell);
        if (other->written + other->small <= own->written ||
            !cs_same_letters(outline_text(own), outline_text(other)))
            continue;
        text heading = list_heading(at, column);
        if (!heading.length || (own->written && !heading_has_word(heading, "labeled|labelled")) ||
            (!other->written && holds_names(at, column))) {
            continue;
        }
        return formatted(
            "%s has this peptide with modifications, as %s; read it with --peptide --column %s, or "
            "ignore it with --skip-column",
            quoted(heading), quoted(cell), quoted(heading));
    }
    return NULL;
}

static const char *check_listed(const peptide_outline *own, const list_columns *at, text listed,
                                text sites) {
    if (shows_modifications(own, listed, sites)) return NULL;
    const char *heading = quoted(list_heading(at, at->modifications));
    return formatted(
        "%s lists a modification that the modified sequence lacks; write it in or add it "
        "with --fixed, and confirm with --skip-column %s",
        heading, heading);
}

static const char *read_peptide(formula_list *list, const list_columns *at, list_entry *entry,
                                text cell) {
    text listed = table_cell(at->table, entry->row, at->modifications);
    text sites = table_cell(at->table, entry->row, at->modification_sites);
    if (is_empty(sites)) sites.length = 0;
    peptide_outline *own = &list->outline;
    outline_peptide(own, cell);
    const char *fault = NULL;
    const char *lack = NULL;
    char *joined = NULL;
    bool has_list = !is_empty(listed);
    if (has_list && own->written) {
        /* A rule or an unplaced modification of ProForma's may stand for any number of sites. */
        if (!has_any(cell, "<?")) lack = check_listed(own, at, listed, sites);
    } else if (has_list && table_cell(at->table, entry->row, at->headed).length) {
        fault = "there are more cells than headings; put quotes around modifications that hold the "
                "delimiter";
    } else if (has_list && (own->small || !is_unmodified(listed))) {
        joined = modified_sequence(cell, listed, sites, &fault);
    }
    if (!fault && !joined && !at->named) fault = check_other_columns(list, at, entry->row);
    /* What a sequence lacks is often a fixed modification, which --fixed may add. */
    if (lack && !list->options.fixed) fault = lack;
    if (lack && !fault) add_notice(list, list->count, lack);
    char *sequence = pooled(list, joined ? text_of(joined) : cell);
    release(joined);
    if (at->rounds_shifts) round_the_brackets(sequence);
    entry->formula = sequence;
    return fault;
}

static const char *read_molecule(formula_list *list, const list_columns *at, list_entry *entry) {
    text cell = table_cell(at->table, entry->row, at->modified);
    if (is_missing(cell, at->peptide)) cell = table_cell(at->table, entry->row, at->formula);
    if (is_missing(cell, at->peptide) || is_spreadsheet_error(cell)) {
        const char *what = at->peptide ? "sequence" : "formula";
        if (!cell.length) return formatted("the %s is missing", what);
        return formatted("the %s is missing (%s)", what, quoted(cell));
    }
    if (at->peptide && at->headed > 0) return read_peptide(list, at, entry, cell);
    entry->formula = pooled(list, cell);
    return NULL;
}

/* ---- Ions ---- */

/* 2, +2, 2+, -1 or 1-. */
static bool scan_charge(text cell, int *charge) {
    bool negative = take_suffix(&cell, "-");
    bool marked = negative || take_suffix(&cell, "+");
    numeral spelled;
    int64_t value = 1;
    if (cell.length && !((scan_numeral(cell, DECIMAL_POINT, &spelled) ||
                          scan_numeral(cell, DECIMAL_COMMA, &spelled)) &&
                         numeral_at_scale(&spelled, 0, &value) && magnitude(value) <= INT_MAX &&
                         !(marked && value < 0))) {
        return false;
    }
    *charge = (int)(negative ? -value : value);
    return true;
}

static const char *read_ion(formula_list *list, const list_columns *at, list_entry *entry) {
    text adduct = table_cell(at->table, entry->row, at->adduct);
    if (!is_empty(adduct) || same_text(adduct, text_of("Na"))) entry->adduct = pooled(list, adduct);
    text charge = table_cell(at->table, entry->row, at->charge);
    if (charge.length == 1 && is_digit(*charge.bytes) && !entry->adduct) {
        entry->charge = *charge.bytes - '0'; /* the usual cell, without the general reader's cost */
        return NULL;
    }
    /* In a column of charges a lone dash is a sign, and elsewhere it stands for nothing. */
    if (is_empty(charge) && !same_text(charge, text_of("-"))) return NULL;
    if (!scan_charge(charge, &entry->charge)) {
        return formatted("%s is not a charge, such as 2 or -1", quoted(charge));
    }
    /* Spectral libraries often give the size of the charge, and leave its sign to the adduct. */
    if (entry->adduct && take_suffix(&adduct, "-") && !has_any(charge, "+-") && entry->charge > 0) {
        entry->charge = -entry->charge;
    }
    return NULL;
}

const char *read_row(formula_list *list, list_entry *entry) {
    const list_columns *at = &entry->from->columns;
    /* The ion comes first, so that only a row that is kept leaves a notice. */
    const char *fault = read_ion(list, at, entry);
    return fault ? fault : read_molecule(list, at, entry);
}
