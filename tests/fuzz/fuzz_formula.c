/* Any bytes as a formula and as a peptide. Their number picks counts or aggregation. */
#include "molecule_fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *formula = strndup((const char *)data, size);
    cartsum_molecule molecule = CARTSUM_MOLECULE_INIT;
    molecule.formula = formula;
    molecule.counts = size % 4 == 1;
    molecule.aggregate = size % 4 == 2;
    for (; molecule.peptide < 2; molecule.peptide++) fuzz_molecule(&molecule);
    free(formula);
    return 0;
}
