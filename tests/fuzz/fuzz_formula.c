/* Any bytes as a formula and as a peptide, and as the fixed modifications of one. Their number
 * picks counts, aggregation and a charge. */
#include "molecule_fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *formula = strndup((const char *)data, size);
    cartsum_molecule molecule = CARTSUM_MOLECULE_INIT;
    molecule.formula = formula;
    molecule.counts = size % 4 == 1;
    molecule.aggregate = size % 4 == 2;
    molecule.charge = size % 7 == 0 ? 2 : 0;
    molecule.fixed = size % 3 == 0 ? "Carbamidomethyl@C,TMT6plex@K,N-term" : NULL;
    for (; molecule.peptide < 2; molecule.peptide++) fuzz_molecule(&molecule);
    molecule.formula = "QPEPC[+57]CK[Label:13C(6)]";
    molecule.fixed = formula;
    fuzz_molecule(&molecule);
    free(formula);
    return 0;
}
