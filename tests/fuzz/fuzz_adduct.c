/* Any bytes as an adduct of one small molecule. Their number picks a charge given apart. */
#include "molecule_fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *adduct = strndup((const char *)data, size);
    cartsum_molecule molecule = CARTSUM_MOLECULE_INIT;
    molecule.formula = "C5[13C]H12O6";
    molecule.adduct = adduct;
    molecule.charge = size % 5 == 0;
    fuzz_molecule(&molecule);
    free(adduct);
    return 0;
}
