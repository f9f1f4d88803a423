/* What the isotope code shares with its front ends, so that they agree with it and each other. */
#ifndef CS_BASE_CHEMISTRY_H
#define CS_BASE_CHEMISTRY_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#define CS_DEFAULT_COVERAGE 0.999

/* What error.array says of bad input. */
typedef enum cs_source { CS_IN_FORMULA, CS_IN_ADDUCT, CS_IN_TABLE, CS_IN_FIXED } cs_source;

/* Hill order is alphabetical, but with carbon and then hydrogen first if there is any carbon. An
 * element's isotopes follow its unlabelled atoms, whose mass number is 0, lightest first. */
static inline uint32_t cs_hill_rank(const char *symbol, uint32_t mass_number, bool has_carbon) {
    uint32_t name = (uint32_t)symbol[0] << 8 | (uint32_t)symbol[1];
    if (has_carbon && name == 'C' << 8) name = 0;
    if (has_carbon && name == 'H' << 8) name = 1;
    return name << 16 | mass_number;
}

/* The rank of a label such as "13C" among the columns of counts that several molecules share. */
static inline uint32_t cs_label_rank(const char *label) {
    uint32_t mass_number = 0;
    for (; *label >= '0' && *label <= '9'; label++) mass_number = 10 * mass_number + *label - '0';
    return cs_hill_rank(label, mass_number, true);
}

/* Why a column can't be read as formulas, or NULL. Its heading is given in small letters. SMILES
 * leaves out the hydrogens, so ethanol's CCO would be read as C2O. */
static inline const char *cs_heading_fault(const char *heading) {
    bool structures = strstr(heading, "smiles") || strstr(heading, "smarts") ||
                      strstr(heading, "selfies") || strcmp(heading, "inchi") == 0;
    if (!structures || strstr(heading, "formula")) return NULL;
    return "holds structures, which cartsum can't read; give molecular formulas, such as C2H6O for "
           "CCO";
}

#endif
