/* Which residues a written peptide has, and which of them are modified, whatever its notation. That
 * is enough to compare it with a table's other cells. The library reads the modifications. */
#ifndef CLI_ISOTOPES_PEPTIDE_OUTLINE_H
#define CLI_ISOTOPES_PEPTIDE_OUTLINE_H

#include "core/text.h"

/* Zero-initialise it. It can be filled any number of times. */
typedef struct peptide_outline {
    char *letters; /* small where modified, so n[43]PEPM[147]K has pEPmK */
    size_t length, capacity;
    size_t written; /* modifications in brackets, or as masses or symbols */
    size_t small;   /* residues that the text itself has in small letters */
} peptide_outline;

void outline_peptide(peptide_outline *outline, text peptide);

static inline text outline_text(const peptide_outline *outline) {
    return (text){outline->letters, outline->length};
}

/* The peptide without its neighbours in the protein, as in K.PEPTIDE.A or [K].PEPTIDE.[A]. */
text without_flanks(text peptide);

/* What byte i adds to the depth of brackets: 1, -1 or 0. */
int bracket_step(text t, size_t i);

#endif
