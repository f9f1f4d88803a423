/* The rows of a table, or of a bare list, as molecules.
 *
 * The table reader tells a header from data by its lack of numbers, which a formula lacks too. So
 * the file is read with no header, and the headings are looked for by name. */
#include <limits.h>

#include "core/memory.h"
#include "isotopes/list_inside.h"
#include "isotopes/modification_cell.h"
#include "read/numeral.h"

/* ---- The delimiter ---- */

typedef enum fit { ABSENT, SPLITS, SETS_A_HEADING_APART } fit;

/* ProForma has commas and bars inside its brackets. */
static bool leaves_a_bracket_open(text cell) {
    int depth = 0;
    for (size_t i = 0; i < cell.length; i++) {
        char c = cell.bytes[i];
        bool arrow = c == '>' && i > 0 && cell.bytes[i - 1] == '-';
        depth += (strchr("([{<", c) != NULL) - (strchr(")]}>", c) && !arrow);
    }
    return depth > 0;
}

static fit fit_of(const char *line, delimiter between, const char *named) {
    /* Single spaces are common in formulas and headings, so they only count between quotes. */
    if (between == DELIMITER_SPACE && *line != '"') return ABSENT;
    text whole = text_between(line, next_line(line));
    if (!splits_at_spaces(between) && !memchr(whole.bytes, delimiter_symbol(between), whole.length))
        return ABSENT;
    size_t cells = 0;
    bool headed = false;
    for (scanned_cell c = {.next = line}; !c.last; cells++) {
        c = scan_cell(c.next, between);
        if (cells == 0 && !c.quoted && leaves_a_bracket_open(c.cell)) return ABSENT;
        headed |= heads_formulas(c.cell, named);
    }
    if (cells < 2) return ABSENT;
    return headed ? SETS_A_HEADING_APART : splits_at_spaces(between) ? ABSENT : SPLITS;
}

/* Titles and notes may hold any delimiter, so the header decides, and without one a delimiter must
 * be in every line. */
static delimiter guess_list_delimiter(const source *file, const char *named, uint64_t skipped) {
    delimiter found = DELIMITER_NONE;
    for (delimiter each = DELIMITER_TAB; each <= DELIMITER_ALIGNED; each++) {
        size_t lines = 0;
        size_t split = 0;
        const char *line = file->bytes;
        for (uint64_t passed = 0; *line && lines < MAX_TITLE_ROWS; line = next_line(line)) {
            if (passed++ < skipped || strchr("#\n", *after_spaces(line))) continue;
            fit rating = fit_of(line, each, named);
            if (rating == SETS_A_HEADING_APART) return each;
            lines++;
            split += rating == SPLITS;
        }
        if (found == DELIMITER_NONE && split == lines) found = each;
    }
    return found;
}

/* ---- One row ---- */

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

/* In a column of charges a lone dash is a sign, and elsewhere it stands for nothing. */
static bool gives_charge(text cell) {
    return cell_kind_of(cell) > CELL_MISSING || same_text(cell, text_of("-"));
}

/* Na is sodium, and capitals such as NAN are a peptide, but NA is how R writes a missing value. */
static bool is_missing(text cell, bool peptide) {
    if (cell.length > 1 && is_letter(cell.bytes[0]) && is_digit(cell.bytes[1])) return false;
    if (cell_kind_of(cell) > CELL_MISSING) return false;
    if (!peptide) return !same_text(cell, text_of("Na"));
    return !is_one_of(cell, "nan|null|none|missing") || has_any(cell, "aeiu");
}

/* Each of these returns NULL, or what is wrong with the row. */

static const char *read_molecule(formula_list *list, const list_columns *at, list_entry *entry) {
    const table *t = at->table;
    bool peptide = entry->from->peptide;
    text cell = table_cell(t, entry->row, at->modified);
    bool complete = !is_missing(cell, peptide);
    if (!complete) cell = table_cell(t, entry->row, at->formula);
    if (is_missing(cell, peptide)) {
        const char *what = peptide ? "sequence" : "formula";
        if (!cell.length) return formatted("the %s is missing", what);
        return formatted("the %s is missing (%s)", what, quoted(cell));
    }
    text modifications = table_cell(t, entry->row, at->modifications);
    if (complete || cell_kind_of(modifications) <= CELL_MISSING || has_any(cell, "[({<")) {
        entry->formula = pooled(list, cell);
        return NULL;
    }
    const char *fault = NULL;
    char *joined = modified_sequence(cell, modifications,
                                     table_cell(t, entry->row, at->modification_sites), &fault);
    if (joined) entry->formula = pooled(list, text_of(joined));
    release(joined);
    return fault;
}

static const char *read_ion(formula_list *list, const list_columns *at, list_entry *entry) {
    text adduct = table_cell(at->table, entry->row, at->adduct);
    if (cell_kind_of(adduct) > CELL_MISSING || same_text(adduct, text_of("Na"))) {
        entry->adduct = pooled(list, adduct);
    }
    text charge = table_cell(at->table, entry->row, at->charge);
    if (!gives_charge(charge)) return NULL;
    if (!scan_charge(charge, &entry->charge)) {
        return formatted("%s is not a charge, such as 2 or -1", quoted(charge));
    }
    /* Spectral libraries often give the size of the charge, and leave its sign to the adduct. */
    if (entry->adduct && take_suffix(&adduct, "-") && !has_any(charge, "+-") && entry->charge > 0) {
        entry->charge = -entry->charge;
    }
    return NULL;
}

/* ---- The columns to keep ---- */

static void keep_table_column(formula_list *list, origin *from, const list_columns *at,
                              size_t column) {
    size_t width = 0;
    for (size_t row = at->first_row; row < table_rows(at->table); row++) {
        width = max_size(width, table_cell(at->table, row, column).length);
    }
    keep_column(list, from, list_heading(at, column), column, width);
}

static void keep_named_columns(formula_list *list, origin *from, const list_columns *at) {
    for (const char *name = list->options.keep; *name; name += *name == ',') {
        text wanted = trimmed((text){name, strcspn(name, ",")});
        name += strcspn(name, ",");
        size_t column = 0;
        size_t count = table_columns(at->table);
        while (column < count && !same_letters(list_heading(at, column), wanted)) column++;
        if (column == count || !wanted.length) {
            fail("%s has no column headed %s for --keep", from->name, quoted(wanted));
        }
        keep_table_column(list, from, at, column);
    }
}

/* Where no heading speaks of names, they are likely to be the text to the left of the formulas. */
static void keep_names(formula_list *list, origin *from, const list_columns *at) {
    for (size_t column = 0; column < table_columns(at->table); column++) {
        if (holds_names(at, column)) keep_table_column(list, from, at, column);
    }
    for (size_t column = 0; !from->kept && column < at->formula; column++) {
        if (column != at->adduct && column != at->modified && column != at->charge &&
            list_heading(at, column).length &&
            table_kind(at->table, at->first_row, column) == CELL_TEXT) {
            keep_table_column(list, from, at, column);
        }
    }
}

/* ---- The whole table ---- */

static const table *parse_headless(source file, const char *named, const read_options *options) {
    read_options plain = *options;
    plain.header = NO;
    plain.footer_given = true;
    if (plain.delimiter == DELIMITER_AUTO && is_text_source(&file) &&
        !is_boxed_table(&file, options)) {
        plain.delimiter = guess_list_delimiter(&file, named, options->skip_lines);
    }
    return parse_table(file, &plain);
}

static void say_what_was_read(const origin *from, const list_columns *at) {
    const size_t used[] = {at->modified, at->formula, at->modifications, at->adduct, at->charge};
    const char *headings = "";
    for (size_t i = 0; at->first_row > 0 && i < sizeof used / sizeof *used; i++) {
        if (used[i] == NO_COLUMN || (i == 1 && used[0] == used[1])) continue;
        headings = formatted("%s%s%s", headings, *headings ? ", " : ", under ",
                             quoted(list_heading(at, used[i])));
    }
    size_t rows = table_rows(at->table) - at->first_row;
    notice("read %zu %s%s from %s%s", rows, from->peptide ? "sequence" : "formula",
           rows == 1 ? "" : "s", from->name, headings);
}

void add_table_rows(formula_list *list, source file, const read_options *options) {
    const table *t = parse_headless(file, list->options.heading, options);
    list_columns at =
        find_list_columns(t, list->options.heading, list->options.peptide, options->header);
    if (at.first_row == table_rows(t)) fail("%s has a header, but no formula", table_name(t));
    if (at.first_row > 1 && table_columns(t) == 1) {
        notice("%s: %s is skipped as a title", cell_place(t, 0, NO_COLUMN),
               quoted(table_cell(t, 0, 0)));
    }
    origin *from = add_origin(list, table_name(t));
    from->table = t;
    from->peptide = at.peptide;
    if (at.mass != NO_COLUMN) from->masses = open_mass_check(&at);
    (list->options.keep ? keep_named_columns : keep_names)(list, from, &at);
    if (is_verbose()) say_what_was_read(from, &at);
    expect_rows(list, table_rows(t) - at.first_row);
    for (size_t row = at.first_row; row < table_rows(t); row++) {
        list_entry entry = {.from = from, .row = (uint32_t)row, .charge = list->options.charge};
        const char *fault = read_molecule(list, &at, &entry);
        if (!fault) fault = read_ion(list, &at, &entry);
        if (fault) {
            reject_row(list, entry_place(&entry), fault);
        } else {
            add_entry(list, entry);
        }
    }
}
