/* A row names its isotope as "13C" or "C-13", or by an element with a mass number, a mass or both.
 * Without a header the name comes first and the abundance last. */
#include "core/memory.h"
#include "isotopes/peak_source.h"
#include "read/series.h"

typedef struct isotope_columns {
    size_t element, isotope, mass, abundance;
} isotope_columns;

static isotope_columns columns_by_heading(const table *t) {
    isotope_columns found = {
        find_column(t, "element|symbol|element symbol|atomic symbol"),
        find_column(t, "isotope|nuclide|label|mass number|mass_number|massnumber|a"),
        find_column(t, "mass|exact mass|exact_mass|atomic mass|isotope mass|relative atomic mass|"
                       "mass (u)|mass (da)"),
        find_column(t, "abundance|probability|fraction|composition|isotopic composition"),
    };
    if (found.abundance == NO_COLUMN || (found.isotope == NO_COLUMN && found.mass == NO_COLUMN) ||
        (found.isotope == NO_COLUMN && found.element == NO_COLUMN)) {
        fail("%s needs the columns 'isotope' and 'abundance', or 'element', 'mass' and "
             "'abundance', but has %s",
             table_name(t), list_headings(t));
    }
    check_columns(t);
    return found;
}

static isotope_columns columns_by_place(const table *t) {
    size_t count = table_columns(t);
    if (count < 2 || count > 4) {
        fail("%s needs rows like '13C,0.99' or 'C,13.003355,0.99', but has %zu column%s",
             table_name(t), count, count == 1 ? "" : "s");
    }
    if (count == 4) return (isotope_columns){0, 1, 2, 3};
    return (isotope_columns){NO_COLUMN, 0, count == 3 ? 1 : NO_COLUMN, count - 1};
}

static text take_run(text *t, bool (*belongs)(char)) {
    text run = {t->bytes, 0};
    while (run.length < t->length && belongs(t->bytes[run.length])) run.length++;
    *t = text_between(text_end(run), text_end(*t));
    return run;
}

static bool is_filler(char c) { return c != '\0' && strchr(" -^[]()", c); }

/* Adds what a cell says, of a symbol and a mass number, to the row. */
static void read_name(const table *t, size_t row, size_t column, cartsum_isotope *isotope) {
    text rest = table_cell(t, row, column);
    take_run(&rest, is_filler);
    text digits = take_run(&rest, is_digit);
    take_run(&rest, is_filler);
    text symbol = take_run(&rest, is_letter);
    take_run(&rest, is_filler);
    if (!digits.length) digits = take_run(&rest, is_digit);
    take_run(&rest, is_filler);
    if (!digits.length && (same_text(symbol, text_of("D")) || same_text(symbol, text_of("T")))) {
        digits = text_of(*symbol.bytes == 'D' ? "2" : "3");
        symbol = text_of("H");
    }
    uint32_t mass_number = 0;
    for (size_t i = 0; i < digits.length; i++)
        mass_number = 10 * mass_number + digits.bytes[i] - '0';
    if (rest.length || digits.length > 3 || (digits.length && mass_number == 0)) {
        fail_at(t, row, column, "%s is not an element or an isotope, such as C or 13C",
                quoted(table_cell(t, row, column)));
    }
    if ((symbol.length && isotope->element && !same_text(symbol, text_of(isotope->element))) ||
        (mass_number && isotope->mass_number && mass_number != isotope->mass_number)) {
        fail_at(t, row, column, "%s disagrees with the row's element",
                quoted(table_cell(t, row, column)));
    }
    if (symbol.length) isotope->element = string_of(symbol);
    if (mass_number) isotope->mass_number = mass_number;
}

/* Both columns are read together, so that either can settle the other's decimal mark. A blank mass
 * is NIST's, and a whole one in a row with no mass number is that number. */
static void read_figures(const table *t, isotope_columns at, const read_options *options,
                         cartsum_isotope *rows) {
    series both[2] = {whole_column(t, at.abundance), whole_column(t, at.mass)};
    bool has_masses = at.mass != NO_COLUMN && drop_missing(&both[1], 1) < table_rows(t);
    number_arrays values = read_reals(both, 1 + has_masses, options);
    for (size_t row = 0; row < table_rows(t); row++) {
        rows[row].abundance = number_at(&values, 0, row).real;
    }
    for (size_t i = 0; has_masses && i < both[1].length; i++) {
        cartsum_isotope *isotope = &rows[series_row(&both[1], i)];
        double mass = number_at(&values, 1, i).real;
        text cell = table_cell(t, series_row(&both[1], i), at.mass);
        take_run(&cell, is_digit);
        if (!cell.length && !isotope->mass_number && mass <= UINT16_MAX) {
            isotope->mass_number = (uint32_t)mass;
        } else {
            isotope->mass = mass;
        }
    }
}

const table *parse_isotope_table(source file, const read_options *options,
                                 cartsum_molecule *molecule) {
    const table *t = parse_table(file, options);
    isotope_columns at = table_has_header(t) ? columns_by_heading(t) : columns_by_place(t);
    cartsum_isotope *rows = allocate(table_rows(t), sizeof *rows);
    for (size_t row = 0; row < table_rows(t); row++) {
        read_name(t, row, at.element, &rows[row]);
        read_name(t, row, at.isotope, &rows[row]);
        if (!rows[row].element) fail_at(t, row, NO_COLUMN, "the row names no element");
        if (cell_kind_of(table_cell(t, row, at.abundance)) <= CELL_MISSING) {
            fail_at(t, row, at.abundance, "the abundance is missing; write 0 for none");
        }
    }
    read_figures(t, at, options, rows);
    molecule->table = rows;
    molecule->table_length = table_rows(t);
    return t;
}
