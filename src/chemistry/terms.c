/* A formula's terms: adding, multiplying and merging them within the limit on atoms. */
#include <stdlib.h>

#include "base/arrays.h"
#include "chemistry/formula.h"

static bool check_count(const cs_text *text, size_t at, const cs_term *term) {
    return llabs(term->count) <= CARTSUM_MAX_ATOMS ||
           cs_text_fail(text, at, "there are more than %d atoms of %s, which is the limit",
                        CARTSUM_MAX_ATOMS, term->element->symbol);
}

bool cs_add_term(cs_formula *formula, const cs_text *text, cs_term term) {
    if (!check_count(text, term.at, &term) ||
        !cs_reserve(text->context, &formula->terms, sizeof term, &formula->capacity,
                    formula->term_count + 1)) {
        return false;
    }
    formula->terms[formula->term_count++] = term;
    return true;
}

bool cs_multiply_terms(cs_formula *formula, const cs_text *text, size_t at, size_t first,
                       int64_t factor) {
    factor = factor > CARTSUM_MAX_ATOMS ? CARTSUM_MAX_ATOMS + 1 : factor;
    for (size_t i = first; i < formula->term_count; i++) {
        formula->terms[i].count *= factor;
        if (!check_count(text, at, &formula->terms[i])) return false;
    }
    return true;
}

static int compare_terms(const void *first, const void *second) {
    const cs_term *a = first;
    const cs_term *b = second;
    int order = strcmp(a->element->symbol, b->element->symbol);
    if (order != 0) return order;
    return (int)(a->label ? a->label->mass_number : 0) -
           (int)(b->label ? b->label->mass_number : 0);
}

/* Moves an element's terms to place `front`, and returns the place after them. */
static size_t bring_forward(cs_formula *formula, size_t front, int protons) {
    for (size_t i = front; i < formula->term_count; i++) {
        cs_term term = formula->terms[i];
        if (term.element->protons != protons) continue;
        memmove(&formula->terms[front + 1], &formula->terms[front], (i - front) * sizeof term);
        formula->terms[front++] = term;
    }
    return front;
}

static void put_in_hill_order(cs_formula *formula) {
    enum { HYDROGEN = 1, CARBON = 6 };
    qsort(formula->terms, formula->term_count, sizeof *formula->terms, compare_terms);
    size_t carbons = bring_forward(formula, 0, CARBON);
    if (carbons > 0) bring_forward(formula, carbons, HYDROGEN);
}

static size_t add_up_like_terms(cs_term *terms, size_t count) {
    size_t kinds = 0;
    for (size_t i = 0; i < count; i++) {
        cs_term term = terms[i];
        size_t kind = 0;
        while (kind < kinds &&
               (terms[kind].element != term.element || terms[kind].label != term.label)) {
            kind++;
        }
        if (kind < kinds) term.count += terms[kind].count;
        terms[kind] = term;
        kinds += kind == kinds;
    }
    return kinds;
}

bool cs_merge_terms(cs_formula *formula, const cs_text *text) {
    size_t kinds = add_up_like_terms(formula->terms, formula->term_count);
    formula->term_count = 0;
    for (size_t i = 0; i < kinds; i++) {
        cs_term term = formula->terms[i];
        if (term.count < 0) {
            return cs_text_fail(text, term.at, "it takes away more %s than the formula has",
                                term.element->symbol);
        }
        if (!check_count(text, term.at, &term)) return false;
        term.at = 0; /* later errors are about another text */
        if (term.count > 0) formula->terms[formula->term_count++] = term;
    }
    if (formula->term_count == 0) return cs_text_fail(text, 0, "it leaves no atoms");
    put_in_hill_order(formula);
    return true;
}
