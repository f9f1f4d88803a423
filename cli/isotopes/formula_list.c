/* The reader tells a header from data by its lack of numbers, which a formula lacks too. So the
 * file is read with no header, and the heading is looked for here, by name. */
#include "isotopes/formula_list.h"

#include <limits.h>

#include "core/memory.h"
#include "read/numeral.h"

enum {
    /* How far down a header is looked for. Further down, a match is more likely to be data. */
    MAX_TITLE_ROWS = 30
};

#define SEQUENCE_WORDS "sequence|sequences|peptide|peptides|peptide sequence"
#define FORMULA_WORDS                                                                              \
    "formula|formulas|formulae|molecular formula|molecular_formula|molecularformula|"              \
    "chemical formula|sum formula"

typedef struct formula_columns {
    size_t first_row;
    size_t formula, adduct, charge; /* columns */
    bool peptide;
} formula_columns;

void add_formula(formula_list *list, listed_formula entry) {
    list->entries = reserve(list->entries, &list->capacity, list->count + 1, sizeof entry);
    list->entries[list->count++] = entry;
}

static size_t find_in_row(const table *t, size_t row, const char *words) {
    for (size_t column = 0; column < table_columns(t); column++) {
        if (is_one_of(table_cell(t, row, column), words)) return column;
    }
    return NO_COLUMN;
}

static bool find_headings(const table *t, const char *words, formula_columns *found) {
    for (size_t row = 0; row < min_size(table_rows(t), MAX_TITLE_ROWS); row++) {
        size_t column = find_in_row(t, row, words);
        if (column == NO_COLUMN) continue;
        *found = (formula_columns){row + 1, column, find_in_row(t, row, "adduct"),
                                   find_in_row(t, row, "charge"),
                                   is_one_of(table_cell(t, row, column), SEQUENCE_WORDS)};
        /* PEPTIDE is a peptide: in a bare list, only a heading's lower case sets it apart. */
        return table_columns(t) > 1 || !same_text(table_cell(t, row, column), text_of("PEPTIDE"));
    }
    return false;
}

static formula_columns find_formula_columns(const table *t, const char *heading, yes_or_no header) {
    formula_columns found;
    if (heading && !find_headings(t, heading, &found)) {
        fail("%s has no column headed %s", table_name(t), quoted(text_of(heading)));
    }
    if (heading || (header != NO && (find_headings(t, FORMULA_WORDS, &found) ||
                                     find_headings(t, SEQUENCE_WORDS, &found)))) {
        return found;
    }
    if (table_columns(t) > 1) {
        fail("%s has %zu columns, and none is headed 'formula'; name one with --column",
             table_name(t), table_columns(t));
    }
    return (formula_columns){header == YES, 0, NO_COLUMN, NO_COLUMN, false};
}

/* 2, +2, 2+, -1 or 1-. */
static int read_charge(const table *t, size_t row, size_t column) {
    text cell = table_cell(t, row, column);
    if (!cell.length) return 0;
    bool negative = take_suffix(&cell, "-");
    bool marked = negative || take_suffix(&cell, "+");
    numeral spelled;
    int64_t charge = 1;
    if (cell.length &&
        !(scan_numeral(cell, DECIMAL_POINT, &spelled) && numeral_at_scale(&spelled, 0, &charge) &&
          magnitude(charge) <= INT_MAX && !(marked && charge < 0))) {
        fail_at(t, row, column, "%s is not a charge, such as 2 or -1",
                quoted(table_cell(t, row, column)));
    }
    return (int)(negative ? -charge : charge);
}

/* How well a delimiter suits a line: 0 if it isn't there, 2 if it sets a heading apart, else 1. */
static int rate_line(const char *line, delimiter between, const char *words) {
    size_t cells = 0;
    bool headed = false;
    text whole = text_between(line, next_line(line));
    if (!memchr(whole.bytes, delimiter_symbol(between), whole.length)) return 0;
    for (scanned_cell c = {.next = line}; !c.last; cells++) {
        c = scan_cell(c.next, between);
        headed |= is_one_of(c.cell, words);
    }
    return cells < 2 ? 0 : 1 + headed;
}

/* Formulas may hold spaces, but no other delimiter. Titles and notes may hold any, so the header
 * decides, and without one a delimiter must be in every line. */
static delimiter guess_list_delimiter(const source *file, const char *words, uint64_t skipped) {
    delimiter found = DELIMITER_NONE;
    for (delimiter each = DELIMITER_TAB; each <= DELIMITER_COMMA; each++) {
        size_t lines = 0;
        size_t split = 0;
        const char *line = file->bytes;
        for (uint64_t passed = 0; *line && lines < MAX_TITLE_ROWS; line = next_line(line)) {
            if (passed++ < skipped || strchr("#\n", *after_spaces(line))) continue;
            int rating = rate_line(line, each, words);
            if (rating == 2) return each;
            lines++;
            split += rating;
        }
        if (found == DELIMITER_NONE && split == lines) found = each;
    }
    return found;
}

void parse_formula_list(formula_list *list, source file, const char *heading,
                        const read_options *options) {
    read_options plain = *options;
    decode_source(&file, options->encoding);
    plain.encoding = "UTF-8";
    plain.header = NO;
    plain.footer_given = true;
    if (plain.delimiter == DELIMITER_AUTO) {
        const char *words = heading ? heading : FORMULA_WORDS "|" SEQUENCE_WORDS;
        plain.delimiter = guess_list_delimiter(&file, words, options->skip_lines);
    }
    const table *t = parse_table(file, &plain);
    formula_columns at = find_formula_columns(t, heading, options->header);
    if (at.first_row == table_rows(t)) fail("%s has a header, but no formula", table_name(t));
    if (at.first_row > 1 && table_columns(t) == 1) {
        notice("%s: %s is skipped as a title", cell_place(t, 0, NO_COLUMN),
               quoted(table_cell(t, 0, 0)));
    }
    for (size_t row = at.first_row; row < table_rows(t); row++) {
        text adduct = table_cell(t, row, at.adduct);
        listed_formula entry = {.formula = string_of(table_cell(t, row, at.formula)),
                                .adduct = adduct.length ? string_of(adduct) : NULL,
                                .charge = read_charge(t, row, at.charge),
                                .has_charge = table_cell(t, row, at.charge).length > 0,
                                .peptide = at.peptide,
                                .file = t,
                                .row = row};
        add_formula(list, entry);
    }
}
