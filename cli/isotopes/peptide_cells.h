/* The cells of a table that hold a peptide or list its modifications, read just far enough to
 * compare and join them. The library reads the modifications themselves. */
#ifndef CLI_ISOTOPES_PEPTIDE_CELLS_H
#define CLI_ISOTOPES_PEPTIDE_CELLS_H

#include "core/text.h"

/* Which residues a written peptide has, and which of them are modified, whatever its notation.
 * Zero-initialise it. It can be filled any number of times. */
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

/* What byte i adds to the depth of brackets: 1, -1 or 0. */
int bracket_step(text t, size_t i);

/* Whether a cell of modifications, or an item in one, says that there are none. */
bool is_unmodified(text cell);

/* The sequence with its modifications written in, as a string from `allocate`. The library judges
 * their names. It returns NULL if the cell lists none, or if it sets *fault. */
char *modified_sequence(text sequence, text modifications, text sites, const char **fault);

/* For a sequence that has modifications written in: whether it shows all that the cell lists. */
bool shows_modifications(const peptide_outline *sequence, text modifications, text sites);

#endif
