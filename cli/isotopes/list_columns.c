#include "isotopes/list_columns.h"

#include "core/memory.h"
#include "read/headings.h"

/* In each list an earlier heading is preferred. */
static const char formula_headings[] =
    "formula|formulas|formulae|molecularformula|chemicalformula|sumformula|moleculeformula|"
    "molformula|neutralformula|precursorformula|elementalformula|elementalcomposition";
static const char modified_headings[] =
    "proforma|peptidoform|modifiedsequence|modifiedpeptide|modifiedpeptidesequence|"
    "egmodifiedsequence|egmodifiedpeptide|egprecursorid|fullunimodpeptidename|fullpeptidename|"
    "peptidemodifiedsequenceunimodids|peptidemodifiedsequence|fullsequence|"
    "modifiedsequencemonoisotopicmasses|peptidemodifiedsequencemonoisotopicmasses";
static const char skyline_headings[] =
    "peptidemodifiedsequence|peptidemodifiedsequencemonoisotopicmasses|"
    "modifiedsequencemonoisotopicmasses|isotopelabeltype";
static const char sequence_headings[] =
    "sequence|sequences|peptide|peptides|peptidesequence|strippedsequence|strippedpeptide|"
    "pepstrippedsequence|basesequence|plainpeptide|pepseq|annotatedsequence";
static const char modification_headings[] =
    "assignedmodifications|modifications|modification|mods|variablemodifications|pepvarmod";
static const char charge_headings[] =
    "charge|precursorcharge|chargestate|fgcharge|assumedcharge|pepexpz";
static const char adduct_headings[] = "adduct|precursoradduct";
static const char label_headings[] =
    "isotopelabeltype|fgisotopelabeltype|isotopelabel|labelingstate|labellingstate";
static const char name_headings[] =
    "compound|molecule|metabolite|analyte|lipid|title|label|accession|cas|inchikey|protein|"
    "proteins|proteingroup|pgproteingroups|spectrum|scan|scannumber|scannr|run|rawfile|sample|"
    "compoundname|moleculename|proteinname";

/* What is surely calculated comes before what may be measured. */
static const struct {
    const char *headings;
    bool is_mz;
} mass_headings[] = {
    {"calculatedmz|calcmz|mzcalc|mzcalculated|theoreticalmz|theomz|theomzda|calcmasstocharge|"
     "monoisotopicmz|mzlibrary|fgprecmz",
     true},
    {"calculatedpeptidemass|calculatedmass|calcmass|calcneutralmass|calcneutralpepmass|pepcalcmr|"
     "theoreticalmass|monoisotopicmass|monoisotopicmassda|exactmass|exactmassda|neutralmass",
     false},
    {"mz|precursormz", true},
    {"mass|massda", false},
};

/* Whether the heading's letters and digits are those of `word`, which ends at a bar or NUL. */
static bool spells(text heading, const char *word) {
    for (size_t i = 0; i < heading.length; i++) {
        char c = heading.bytes[i];
        if (is_letter(c) ? (c | 0x20) != *word++ : is_digit(c) && c != *word++) return false;
    }
    return *word == '|' || *word == 0;
}

/* The heading's place in a list, or SIZE_MAX. */
static size_t place_among(text heading, const char *words) {
    for (size_t place = 0; words; place++) {
        if (spells(heading, words)) return place;
        words = strchr(words, '|');
        if (words) words++;
    }
    return SIZE_MAX;
}

static bool is_among(text heading, const char *words) {
    return place_among(heading, words) != SIZE_MAX;
}

static bool heads_sequences(text cell) {
    return is_among(cell, modified_headings) || is_among(cell, sequence_headings);
}

bool heads_formulas(text cell, const char *named) {
    if (named) return is_one_of(cell, named);
    return is_among(cell, formula_headings) || heads_sequences(cell);
}

static text written_heading(const list_columns *columns, size_t column) {
    if (columns->first_row == 0 || column < columns->unheaded) return text_of("");
    return table_cell(columns->table, columns->first_row - 1, column - columns->unheaded);
}

bool is_column_number(const char *argument) {
    return cell_kind_of(trimmed(text_of(argument))) == CELL_NUMBER;
}

static bool skips(const char *argument, text heading) {
    return cs_same_letters(heading, trimmed(text_of(argument))) && !is_column_number(argument);
}

static bool is_skipped(const list_columns *columns, text heading) {
    for (size_t i = 0; i < columns->skipped_count; i++) {
        if (skips(columns->skipped[i], heading)) return true;
    }
    return false;
}

text list_heading(const list_columns *columns, size_t column) {
    text heading = written_heading(columns, column);
    return is_skipped(columns, heading) ? text_of("") : heading;
}

static void check_skipped_headings(const list_columns *columns) {
    for (size_t i = 0; i < columns->skipped_count; i++) {
        const char *argument = columns->skipped[i];
        bool found = is_column_number(argument);
        for (size_t column = 0; column < table_columns(columns->table); column++)
            found |= skips(argument, written_heading(columns, column));
        if (found) continue;
        fail("%s has no column headed %s for --skip-column", table_name(columns->table),
             quoted(text_of(argument)));
    }
}

static size_t find_headed(const list_columns *columns, const char *words) {
    size_t found = NO_COLUMN;
    size_t best = SIZE_MAX;
    for (size_t column = 0; column < table_columns(columns->table); column++) {
        size_t place = place_among(list_heading(columns, column), words);
        if (place < best) found = column, best = place;
    }
    return found;
}

/* PEPTIDE and _PEPTIDE_ are peptides. In a bare list only small letters set a heading apart, or
 * the word SEQUENCE by itself. */
static bool is_bare_peptide(const table *t, text cell) {
    return table_columns(t) == 1 && !has_any(cell, "abcdefghijklmnopqrstuvwxyz ") &&
           is_among(cell, sequence_headings) && !is_one_of(cell, "sequence|sequences|peptides");
}

static bool find_heading_row(list_columns *columns, const char *named, bool sequences) {
    const table *t = columns->table;
    for (size_t row = 0; row < min_size(table_rows(t), MAX_TITLE_ROWS); row++) {
        for (size_t column = 0; column < table_columns(t); column++) {
            text cell = table_cell(t, row, column);
            if (!heads_formulas(cell, named) || (!named && heads_sequences(cell) != sequences) ||
                is_skipped(columns, cell)) {
                continue;
            }
            if (!named && is_bare_peptide(t, cell)) return false;
            columns->first_row = row + 1;
            columns->formula = column;
            return true;
        }
    }
    return false;
}

/* R's write.table numbers the rows, and gives that column no heading, not even a blank one. So the
 * last column seems to lack one, though no cell of it is blank. */
static bool has_unheaded_row_numbers(const list_columns *columns) {
    const table *t = columns->table;
    size_t last = table_columns(t) - 1;
    text first_heading = written_heading(columns, 0);
    if (columns->first_row == table_rows(t) || written_heading(columns, last).length ||
        first_heading.length < 3 || heading_has_word(first_heading, "id|num|number|index|row")) {
        return false;
    }
    for (size_t row = columns->first_row; row < table_rows(t); row++) {
        if (table_kind(t, row, 0) != CELL_NUMBER || !table_cell(t, row, last).length) return false;
    }
    return columns->formula == 0 || same_text(table_cell(t, columns->first_row, 0), text_of("1"));
}

/* The column of sequences is `settled` if the user chose it. */
static void find_sequence_columns(list_columns *columns, bool settled) {
    columns->modifications = find_headed(columns, modification_headings);
    columns->modification_sites = find_headed(columns, "modsites");
    columns->rounds_shifts = find_headed(columns, skyline_headings) != NO_COLUMN;
    if (settled) return;
    columns->modified = find_headed(columns, modified_headings);
    columns->formula = find_headed(columns, sequence_headings);
    if (columns->formula == NO_COLUMN) {
        columns->formula = columns->modified;
    } else if (find_headed(columns, "assignedmodifications") != NO_COLUMN) {
        /* FragPipe's modified peptide has rounded masses, and lacks the fixed modifications. */
        columns->modified = NO_COLUMN;
    }
}

/* The column with one of these headings, or else the first that passes a looser test. */
static size_t find_likely(const list_columns *columns, const char *words,
                          bool (*is_likely)(const list_columns *, size_t column, text heading)) {
    size_t found = find_headed(columns, words);
    for (size_t i = 0; found == NO_COLUMN && i < table_columns(columns->table); i++) {
        if (is_likely(columns, i, list_heading(columns, i))) found = i;
    }
    return found;
}

/* The first cell that has text must be written as adducts are, around an M. */
static bool holds_adducts(const list_columns *columns, size_t column, text heading) {
    bool named = (heading_has_word(heading, "adduct|adducts|ion|species") ||
                  is_among(heading, "precursortype|adducttype|iontype")) &&
                 !heading_has_word(heading, "product|fragment");
    for (size_t row = columns->first_row; named && row < table_rows(columns->table); row++) {
        text cell = table_cell(columns->table, row, column);
        if (cell_kind_of(cell) > CELL_MISSING) return has_any(cell, "M") && has_any(cell, "[+-");
    }
    return false;
}

/* Beside a formula, Z or "net charge" may be a fact about a crystal or a solution. Beside a peptide
 * it is the ion's. */
static bool holds_charges(const list_columns *columns, size_t column, text heading) {
    (void)column;
    return columns->peptide && (is_among(heading, "z") ||
                                (heading_has_word(heading, "charge") &&
                                 !heading_has_word(heading, "product|fragment|mass|net|hash")));
}

/* Under a heading such as "Label", which may also hold names, it takes a cell that says heavy. */
static bool holds_labels(const list_columns *columns, size_t column, text heading) {
    bool named = heading_has_word(heading, "label|labeling|labelling|channel|silac|isotope");
    for (size_t row = columns->first_row; named && row < table_rows(columns->table); row++) {
        if (is_one_of(table_cell(columns->table, row, column), "heavy")) return true;
    }
    return false;
}

/* MaxQuant counts its labels from 0, and writes -1 for a peptide that can't have one. */
bool is_heavy(const list_columns *columns, size_t row) {
    if (columns->label == NO_COLUMN) return false;
    text cell = table_cell(columns->table, row, columns->label);
    return cell_kind_of(cell) > CELL_MISSING &&
           !is_one_of(cell, "light|l|0|0.0|-1|-1.0|unlabeled|unlabelled");
}

/* Skyline's peptide is the same for its light and heavy precursors. */
bool omits_labels(const list_columns *columns) {
    text heading = list_heading(columns, columns->modified != NO_COLUMN ? columns->modified
                                                                        : columns->formula);
    return heading_has_word(heading, "peptide") && is_among(heading, skyline_headings);
}

/* Once a table's modifications are found, most other columns about them only repeat or score them.
 */
static bool may_add_modifications(const list_columns *columns, text heading) {
    if (is_among(heading, "nterm|cterm|nterminus|cterminus|nterminal|cterminal")) return true;
    if (!heading_has_word(heading, "mod|mods|modified|modification|modifications|ptm|ptms"))
        return false;
    bool found = columns->modifications != NO_COLUMN || columns->modified != NO_COLUMN ||
                 is_among(list_heading(columns, columns->formula), modified_headings);
    while (heading.length && is_digit(text_end(heading)[-1])) heading.length--;
    return !found || is_among(heading, modification_headings) ||
           heading_has_word(heading, "fixed|static|observed|other|additional|terminal|term");
}

static bool has_modification_cell(const list_columns *columns, size_t column) {
    const table *t = columns->table;
    bool masses = heading_has_word(list_heading(columns, column), "mass|shift|delta");
    for (size_t row = columns->first_row; row < table_rows(t); row++) {
        text cell = table_cell(t, row, column);
        if (masses ? has_any(cell, "123456789") : cell_kind_of(cell) == CELL_TEXT) return true;
    }
    return false;
}

/* Modifications under a heading that we don't know would be left out in silence. */
static void notice_unused_modifications(const list_columns *columns) {
    for (size_t column = 0; column < table_columns(columns->table); column++) {
        text heading = list_heading(columns, column);
        if (column == columns->formula || column == columns->modified ||
            column == columns->modifications || !may_add_modifications(columns, heading) ||
            !has_modification_cell(columns, column)) {
            continue;
        }
        notice("%s: the column %s is not used; put what it holds under 'modifications' or "
               "'modified sequence' if "
               "it should be, or confirm with --skip-column",
               table_name(columns->table), quoted(heading));
    }
}

static void refuse_structures(const table *t, text heading) {
    char *small = string_of(heading);
    for (char *at = small; *at; at++) *at = (char)(is_letter(*at) ? *at | 0x20 : *at);
    const char *fault = cs_heading_fault(small);
    if (fault) fail("%s: the column %s %s", table_name(t), quoted(heading), fault);
}

static void find_other_columns(list_columns *columns) {
    columns->adduct = find_likely(columns, adduct_headings, holds_adducts);
    columns->charge = find_likely(columns, charge_headings, holds_charges);
    columns->label = find_likely(columns, label_headings, holds_labels);
    for (size_t i = 0; i < sizeof mass_headings / sizeof *mass_headings; i++) {
        columns->mass = find_headed(columns, mass_headings[i].headings);
        columns->mass_is_mz = mass_headings[i].is_mz;
        if (columns->mass != NO_COLUMN) break;
    }
}

/* A table without a known heading must be a bare list. */
static void check_bare_list(const table *t, bool peptide) {
    for (size_t column = 0; !peptide && column < table_columns(t); column++)
        refuse_structures(t, table_cell(t, 0, column));
    if (table_columns(t) == 1) return;
    fail("%s has %zu columns, and none is headed 'formula' or 'sequence'; name one with --column",
         table_name(t), table_columns(t));
}

list_columns find_list_columns(const table *t, const char *named, bool peptide,
                               const read_options *options) {
    list_columns columns = {.table = t,
                            .skipped = options->skipped_columns,
                            .skipped_count = options->skipped_column_count,
                            .peptide = peptide,
                            .named = named != NULL,
                            .modified = NO_COLUMN,
                            .modifications = NO_COLUMN,
                            .modification_sites = NO_COLUMN,
                            .adduct = NO_COLUMN,
                            .charge = NO_COLUMN,
                            .label = NO_COLUMN,
                            .mass = NO_COLUMN};
    bool headed = (named || options->header != NO) && (find_heading_row(&columns, named, false) ||
                                                       find_heading_row(&columns, named, true));
    if (named && !headed) fail("%s has no column headed %s", table_name(t), quoted(text_of(named)));
    if (!headed) {
        check_bare_list(t, peptide);
        check_skipped_headings(&columns);
        columns.first_row = options->header == YES;
        return columns;
    }
    columns.unheaded = has_unheaded_row_numbers(&columns);
    columns.formula += columns.unheaded;
    columns.headed = table_columns(t);
    while (!written_heading(&columns, columns.headed - 1).length && columns.headed > 1)
        columns.headed--;
    check_skipped_headings(&columns);
    refuse_structures(t, list_heading(&columns, columns.formula));
    bool sequences = heads_sequences(list_heading(&columns, columns.formula));
    columns.peptide |= sequences;
    if (columns.peptide) {
        find_sequence_columns(&columns, named || !sequences);
        notice_unused_modifications(&columns);
    }
    find_other_columns(&columns);
    return columns;
}

bool holds_names(const list_columns *columns, size_t column) {
    text heading = list_heading(columns, column);
    return column != columns->formula && column != columns->modified && column != columns->adduct &&
           (is_among(heading, name_headings) || heading_has_word(heading, "name|id|identifier"));
}
