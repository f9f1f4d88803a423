#include "chemistry/elements.h"

#include <math.h>

#include "base/memory.h"
#include "chemistry/text.h"

static const double sum_tolerance = 1e-6;

/* 0 for what is no element's symbol. */
static int protons_of(const char *symbol) {
    if (!cs_is_upper(symbol[0])) return 0;
    if (symbol[1] == 0) return cs_protons_by_symbol[symbol[0] - 'A'][0];
    if (!cs_is_lower(symbol[1]) || symbol[2] != 0) return 0;
    return cs_protons_by_symbol[symbol[0] - 'A'][symbol[1] - 'a' + 1];
}

const cs_element *cs_find_element(const cs_isotope_table *table, const char *symbol) {
    int protons = protons_of(symbol);
    return protons ? cs_element_of(table, protons) : NULL;
}

static const cs_nuclide *own_nuclide(const cs_element *element, uint64_t mass_number) {
    for (size_t i = 0; i < element->nuclide_count; i++) {
        if (element->nuclides[i].mass_number == mass_number) return &element->nuclides[i];
    }
    return NULL;
}

const cs_nuclide *cs_find_nuclide(const cs_element *element, uint64_t mass_number) {
    const cs_nuclide *own = own_nuclide(element, mass_number);
    return own ? own : own_nuclide(&cs_nist_elements[element->protons - 1], mass_number);
}

const cs_nuclide *cs_find_label(const cs_element *element, uint64_t mass_number) {
    const cs_nuclide *known = cs_find_nuclide(element, mass_number);
    for (const cs_radioisotope *each = cs_radioisotopes; !known && each->protons; each++) {
        if (each->protons == element->protons && each->nuclide.mass_number == mass_number) {
            known = &each->nuclide;
        }
    }
    return known;
}

const cs_nuclide *cs_most_abundant(const cs_element *element) {
    const cs_nuclide *most = NULL;
    for (size_t i = 0; i < element->nuclide_count; i++) {
        if (element->nuclides[i].abundance > (most ? most->abundance : 0)) {
            most = &element->nuclides[i];
        }
    }
    return most;
}

/* ---- A caller's table ---- */

#define FAIL_ROW(context, row, format, ...)                                                        \
    cs_fail_at(context, CARTSUM_BAD_INPUT, CS_IN_TABLE, row, "isotope table: " format, __VA_ARGS__)

static bool read_nuclide(cs_context *context, const cs_element *element, const cartsum_isotope *row,
                         size_t index, cs_nuclide *nuclide) {
    const char *symbol = element->symbol;
    if (row->mass_number == 0 && row->mass == 0) {
        return FAIL_ROW(context, index, "an isotope of %s has neither a mass nor a mass number",
                        symbol);
    }
    double number = row->mass_number ? row->mass_number : round(row->mass);
    if (!(number >= 1 && number <= CS_MAX_MASS_NUMBER)) {
        return FAIL_ROW(context, index, "an isotope of %s needs a mass from 1 to %d, not %g",
                        symbol, CS_MAX_MASS_NUMBER, row->mass_number ? number : row->mass);
    }
    *nuclide = (cs_nuclide){(uint32_t)number, row->mass, row->abundance};
    if (own_nuclide(element, nuclide->mass_number)) {
        return FAIL_ROW(context, index, "%g%s is listed twice", number, symbol);
    }
    if (row->mass == 0) {
        const cs_nuclide *known = cs_find_label(element, nuclide->mass_number);
        if (!known) return FAIL_ROW(context, index, "give the exact mass of %g%s", number, symbol);
        nuclide->mass = known->mass;
    }
    if (!(fabs(nuclide->mass - number) <= 0.5)) {
        return FAIL_ROW(context, index, "%g%s can't have a mass of %g", number, symbol, row->mass);
    }
    return (row->abundance >= 0 && row->abundance <= 1) ||
           FAIL_ROW(context, index, "the abundance of %g%s is %g, but must be from 0 to 1%s",
                    number, symbol, row->abundance,
                    row->abundance > 1 ? " (divide percentages by 100)" : "");
}

/* Gathers the rows of the element that row `first` is the first to name. */
static bool read_element(cs_context *context, const cartsum_isotope *rows, size_t first,
                         size_t length, cs_element *element) {
    cs_nuclide *nuclides = cs_arena_grow(context, NULL, 0, CARTSUM_MAX_ISOTOPES * sizeof *nuclides);
    if (!nuclides) return false;
    element->nuclides = nuclides;
    element->nuclide_count = 0;
    double sum = 0;
    for (size_t i = first; i < length; i++) {
        if (!rows[i].element || strcmp(rows[i].element, element->symbol) != 0) continue;
        if (element->nuclide_count == CARTSUM_MAX_ISOTOPES) {
            return FAIL_ROW(context, i, "%s has more than %d isotopes", element->symbol,
                            CARTSUM_MAX_ISOTOPES);
        }
        if (!read_nuclide(context, element, &rows[i], i, &nuclides[element->nuclide_count])) {
            return false;
        }
        element->nuclide_count++;
        sum += rows[i].abundance;
    }
    if (fabs(sum - 1) > sum_tolerance) {
        return FAIL_ROW(context, first, "the abundances of %s add up to %.9g, not 1",
                        element->symbol, sum);
    }
    for (size_t i = 0; i < element->nuclide_count; i++) nuclides[i].abundance /= sum;
    return true;
}

static bool check_symbols(cs_context *context, const cartsum_isotope *rows, size_t length) {
    for (size_t i = 0; i < length; i++) {
        const char *symbol = rows[i].element ? rows[i].element : "";
        if (protons_of(symbol) == 0) {
            return FAIL_ROW(context, i, "\"%s\" is not an element's symbol (letter case matters)",
                            cs_excerpt(symbol, 0).text);
        }
    }
    return true;
}

bool cs_read_isotope_table(cs_context *context, const cartsum_isotope *rows, size_t length,
                           cs_isotope_table *table) {
    *table = (cs_isotope_table){NULL, 0};
    if (length == 0) return true;
    if (!rows) return cs_fail(context, CARTSUM_BAD_ARGUMENT, "molecule.table is NULL");
    if (!check_symbols(context, rows, length)) return false;
    table->elements = cs_arena_grow(context, NULL, 0, CS_ELEMENT_COUNT * sizeof *table->elements);
    if (!table->elements) return false;
    for (size_t i = 0; i < length; i++) {
        int protons = protons_of(rows[i].element);
        if (cs_element_of(table, protons) != &cs_nist_elements[protons - 1]) continue;
        cs_element element = cs_nist_elements[protons - 1];
        if (!read_element(context, rows, i, length, &element)) return false;
        table->elements[table->count++] = element;
    }
    return true;
}
