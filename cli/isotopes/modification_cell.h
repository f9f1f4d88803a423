/* Modifications that a table lists apart from the sequence, in any of these ways:
 *
 *     FragPipe               4C(57.0214), N-term(42.0106)
 *     AlphaDIA               Oxidation@M;Acetyl@Protein_N-term, with 4;0 in a column of sites
 *     MaxQuant, Mascot       2 Oxidation (M); Acetyl (Protein N-term)          Unmodified
 *     Proteome Discoverer    M4(Oxidation); N-Term(Acetyl)          2xOxidation [M4; M9]
 *     mzTab                  4-UNIMOD:35,0-UNIMOD:1        3|4-UNIMOD:21
 *     MS2PIP, DeepLC         0|Acetyl|4|Oxidation
 *
 * What is written in no such way goes to the library whole, as a name, so nothing is dropped. */
#ifndef CLI_ISOTOPES_MODIFICATION_CELL_H
#define CLI_ISOTOPES_MODIFICATION_CELL_H

#include "isotopes/peptide_outline.h"

/* The sequence with its modifications written in, as a string from `allocate`. The library judges
 * their names. It returns NULL if the cell lists none, or if it sets *fault. */
char *modified_sequence(text sequence, text modifications, text sites, const char **fault);

/* For a sequence that has modifications written in: whether it shows all that the cell lists. */
bool shows_modifications(const peptide_outline *sequence, text modifications, text sites);

#endif
