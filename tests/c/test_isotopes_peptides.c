/* Modified peptides: each spelling beside a plain formula with the same atoms, and each refusal. */
#include <cartsum/isotopes.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

#include "chemistry/unimod.h"
#include "support/check.h"

#define EACH(item, list) for (size_t item = 0; (item) < sizeof(list) / sizeof *(list); (item)++)

#define OXIDISED "peptide(PEPMK)O"
#define ACETYLATED "peptide(PEPMK)O(C2H2O)"
#define AMIDATED "peptide(PEPMK)O(C2H2O)NH(O(-1))"
#define CAM "(C2H3NO)"
#define TMT "(C8[13C]4H20N[15N]O2)"

static const struct {
    const char *sequence, *fixed, *formula;
    double shift;
} readings[] = {
    /* ProForma. */
    {"PEPM[Oxidation]K", NULL, OXIDISED, 0},
    {"PEPM[oxidation]K", NULL, OXIDISED, 0},
    {"PEPM[U: Oxidation]K", NULL, OXIDISED, 0},
    {"PEPM[UNIMOD:0035]K", NULL, OXIDISED, 0},
    {"PEPM[Formula:O]K", NULL, OXIDISED, 0},
    {"PEPM[Obs:+16.01|MOD:00719|Oxidation|Sulfo|INFO:a [b] #c]K", NULL, OXIDISED, 0},
    {"[Oxidation]?PEPMK", NULL, OXIDISED, 0},
    {"{Oxidation}PEPMK", NULL, OXIDISED, 0},
    {"P(EPM)[Oxidation]K", NULL, OXIDISED, 0},
    {"(?EP)P[#a1(0.1)]M[Oxidation#a1(0.9)]K[INFO:seen]", NULL, OXIDISED, 0},
    {"(>first (of two))<[Oxidation]@M,W>PEPMK", NULL, OXIDISED, 0},
    {"[Acetyl]-PEPM[Oxidation]K", NULL, ACETYLATED, 0},
    {"[Acetyl]-PEPM[Oxidation]K-[Amidated]", NULL, AMIDATED, 0},
    {"[Phospho]^2[Methyl]?[Acetyl][Methyl]-SS", NULL, "peptide(SS)(HPO3)2(CH2)2(C2H2O)", 0},
    {"GE[Cation:Fe[II]]", NULL, "peptide(GE)FeH(-2)", 0},
    {"GK[Formula:[13C2][12C-2] H2 N]", NULL, "peptide(GK)[13C]2C(-2)H2N", 0},
    {"GN[Glycan:HexNAc2Hex5dHex]", NULL, "peptide(GN)(C8H13NO5)2(C6H10O5)5(C6H10O4)", 0},
    {"GN[Glycan:HexPen(2){C2H2O}2]", NULL, "peptide(GN)(C6H10O5)(C5H8O4)2(C2H2O)2", 0},
    {"<13C><15N>G[Methyl]", NULL, "[13C]3H7[15N]O2", 0},
    {"<D>G/1", NULL, "[C2D5HNO2]+", 0},
    {"<[Gln->pyro-Glu]@N-term:Q><[Amidated]@C-term:G>QK", NULL, "peptide(QK)(NH3)(-1)", 0},
    {"<[Methyl]@K>K[Methyl]", NULL, "peptide(K)(CH2)2", 0},
    {"PEPMK/2", NULL, "[peptide(PEPMK)H2]2+", 0},
    {"PEPMK/-1", NULL, "[peptide(PEPMK)H(-1)]-", 0},
    {"PEPMK/[Na:z+1^2,H:z+1]", NULL, "[peptide(PEPMK)Na2H]3+", 0},

    /* Mass shifts. */
    {"PEPM[+15.9949]K", NULL, "peptide(PEPMK)", 15.9949},
    {"[+42]-PEPM[U:-1.5]K/2", NULL, "[peptide(PEPMK)H2]2+", 40.5 / 2},
    {"[+0.25]^4?PEPMK", NULL, "peptide(PEPMK)", 1},
    {"GX[+367.05]G", NULL, "peptide(GG)", 367.05},
    {"PEPM(123.456)K", NULL, "peptide(PEPMK)", 123.456},

    /* The search engines. */
    {"_PEPM(Oxidation (M))K_", NULL, OXIDISED, 0},
    {"_(Acetyl (Protein N-term))PEPM(Oxidation (M))K_", NULL, ACETYLATED, 0},
    {"_(ac)PEPM(ox)K_(Amidated (Protein C-term))", NULL, AMIDATED, 0},
    {"(UniMod:1)PEPM(UniMod:35)K", NULL, ACETYLATED, 0},
    {"_[Acetyl (Protein N-term)]PEPM[Oxidation (M)]K_.2", NULL, "[" ACETYLATED "H2]2+", 0},
    {"n[43]PEPM[147]Kc[17]", NULL, AMIDATED, 0},
    {"n[42.0106]PEPM[15.9949]Kc[16]", NULL, AMIDATED, 0},
    {"-.PEPM[147.0354]K.A", NULL, OXIDISED, 0},
    {"PEPM(+15.99)K", NULL, OXIDISED, 0},
    {".(Acetyl)PEPM(Oxidation)K.(Amidated)", NULL, AMIDATED, 0},
    {".PEPM(Oxidation)K.", NULL, OXIDISED, 0},
    {"GK(Label:13C(6)15N(2))", NULL, "peptide(GK)C(-6)[13C]6[15N]2N(-2)", 0},

    /* A caller's fixed modifications go on the sites that are still free. */
    {"CPC", "Carbamidomethyl@C", "peptide(CPC)" CAM "2", 0},
    {"C(UniMod:4)PC", "[UniMod:4]@C", "peptide(CPC)" CAM "2", 0},
    {"<[Carbamidomethyl]@C>CPC", "Carbamidomethyl@C", "peptide(CPC)" CAM "2", 0},
    {"C[INFO:x]PC[Methyl]", "Carbamidomethyl@C", "peptide(CPC)" CAM "CH2", 0},
    {"CKK", "TMT6plex@K,N-term,Carbamidomethyl@C", "peptide(CKK)" CAM TMT "3", 0},
    {"[Acetyl]-CK", "TMT6plex@K, N-term; Oxidation@W", "peptide(CK)(C2H2O)" TMT, 0},
    {"K[Label:2H(4)]", "TMT6plex@K", "peptide(K)H(-4)D4" TMT, 0},
    {"CPC", "57.5@C", "peptide(CPC)", 115},
};

static const struct {
    const char *sequence, *fixed;
    size_t position;
    const char *cause;
} mistakes[] = {
    {"PEK[XLMOD:02001#XL1]PK[#XL1]", NULL, 15, "cross-links"},
    {"PEK//PEK", NULL, 3, "cross-links"},
    {"PEK[#BRANCH]", NULL, 4, "branched"},
    {"PEK/2+PEK/3", NULL, 5, "chimeric"},
    {"PEM[MOD:00719]", NULL, 8, "PSI-MOD isn't"},
    {"PEM[RESID:AA0581]", NULL, 10, "RESID isn't"},
    {"PEN[GNO:G59626AS]", NULL, 8, "GNO isn't"},
    {"PEK[Formula:Zn:z+2]", NULL, 14, "charged modifications"},
    {"PEK/2[+2Na+]", NULL, 5, "ions after a charge"},
    {"PEmK", NULL, 2, "lower case"},
    {"PEM[Oxidatoin]", NULL, 4, "\"Oxidatoin\" is not in Unimod"},
    {"PEM[UNIMOD:99999]", NULL, 11, "not in Unimod"},
    {"PEK(Dimethyl (heavy))", NULL, 4, "not in Unimod"},
    {"PEM[]", NULL, 4, "not in Unimod"},
    {"PEM[U:16]", NULL, 6, "not in Unimod"},
    {"PEM[16]", NULL, 4, "a shift or the site's total"},
    {"PEM+16K", NULL, 3, "needs brackets"},
    {"PEM[Oxidation", NULL, 3, "never closed"},
    {"PEM[Oxidation]^2", NULL, 14, "one-letter code"},
    {"PEM-", NULL, 3, "one-letter code"},
    {"[Acetyl]-", NULL, 9, "one-letter code"},
    {"[Acetyl]-[Methyl]?PEK", NULL, 9, "one-letter code"},
    {"_PEK", NULL, 4, "one-letter code"},
    {"G.A", NULL, 3, "follows the peptide"},
    {"PEXK", NULL, 2, "more than one"},
    {"P(E(PM)[+1])[+1]", NULL, 3, "nested"},
    {"P()[+1]", NULL, 2, "one-letter code"},
    {"S[#g1]T", NULL, 3, "names its modification"},
    {"S[Phospho#g1]T[Phospho#g1]", NULL, 23, "already"},
    {"{Phospho#g1}S", NULL, 9, "labile"},
    {"<[Oxidation]>M", NULL, 1, "needs its sites"},
    {"<99C>M", NULL, 1, "expected an isotope"},
    {"<13C><12C>M", NULL, 6, "already"},
    {"M[Formula:15N]", NULL, 10, "symbol"},
    {"M[Formula:Ph]", NULL, 10, "symbol"},
    {"N[Glycan:Hexx]", NULL, 9, "monosaccharide"},
    {"G[Formula:S-1]", NULL, 10, "takes away more S"},
    {"S[15N-oxobutanoic]", NULL, 2, "takes away more [15N]"},
    {"G[-75]", NULL, 0, "all of its mass"},
    {"G[+99999999999]", NULL, 2, "limit"},
    {"PEK/2/2", NULL, 5, "goes once"},
    {"PEK/[Na]", NULL, 5, "with its charge"},
    {"PEC", "Carbamidomethyl", 0, "needs its sites"},
    {"PEC", "Carbamidomethyl@Cys", 16, "expected sites"},
    {"PEC", "Oxidation@M,Nothing@C", 12, "not in Unimod"},
};

static cartsum_molecule peptide_of(const char *sequence, const char *fixed) {
    cartsum_molecule molecule = CARTSUM_MOLECULE_INIT;
    molecule.formula = sequence;
    molecule.peptide = 1;
    molecule.fixed = fixed;
    return molecule;
}

static cartsum_spectrum *opened(cartsum_molecule molecule) {
    cartsum_spectrum *spectrum = NULL;
    cartsum_error error;
    if (cartsum_spectrum_open(&molecule, NULL, &spectrum, &error)) check_case("%s", error.message);
    CHECK(spectrum);
    return spectrum;
}

static void check_same(cartsum_molecule molecule, const char *formula, double shift) {
    check_case("%s", molecule.formula);
    cartsum_molecule plain = CARTSUM_MOLECULE_INIT;
    plain.formula = formula;
    cartsum_spectrum *read = opened(molecule);
    cartsum_spectrum *expected = opened(plain);
    CHECK(strcmp(cartsum_spectrum_formula(read), cartsum_spectrum_formula(expected)) == 0);
    CHECK(cartsum_spectrum_charge(read) == cartsum_spectrum_charge(expected));
    CHECK((cartsum_spectrum_notice(read) != NULL) == (shift != 0));
    double masses[2];
    double probabilities[2];
    for (int i = 0; i < 2; i++) {
        CHECK(cartsum_spectrum_page(i ? read : expected, 1, 1, CARTSUM_PEAKS_BY_PROBABILITY,
                                    &masses[i], &probabilities[i], NULL, NULL, NULL) == CARTSUM_OK);
    }
    CHECK(fabs(masses[1] - masses[0] - shift) < 1e-9 && probabilities[0] == probabilities[1]);
    cartsum_spectrum_close(read);
    cartsum_spectrum_close(expected);
}

static void test_spellings(void) {
    EACH(i, readings) {
        check_same(peptide_of(readings[i].sequence, readings[i].fixed), readings[i].formula,
                   readings[i].shift);
    }
    EACH(i, mistakes) {
        cartsum_molecule molecule = peptide_of(mistakes[i].sequence, mistakes[i].fixed);
        cartsum_spectrum *spectrum = NULL;
        cartsum_error error;
        check_case("%s", molecule.formula);
        CHECK(cartsum_spectrum_open(&molecule, NULL, &spectrum, &error) == CARTSUM_BAD_INPUT);
        check_case("%s", error.message);
        CHECK(strstr(error.message, mistakes[i].cause) && error.position == mistakes[i].position);
        CHECK(error.array == (mistakes[i].fixed ? 3 : 0));
    }
}

static void test_only_a_bare_sequence_is_charged_with_protons(void) {
    cartsum_molecule molecule = peptide_of("PEPTIDE", NULL);
    molecule.charge = 2;
    check_same(molecule, "[peptide(PEPTIDE)H2]2+", 0);
    molecule.formula = "PEPTIDE/2";
    check_same(molecule, "[peptide(PEPTIDE)H2]2+", 0);
    molecule.adduct = "[M+2Na]2+";
    check_same(molecule, "[peptide(PEPTIDE)Na2]2+", 0);
    molecule.charge = 3;
    cartsum_spectrum *spectrum = NULL;
    CHECK(cartsum_spectrum_open(&molecule, NULL, &spectrum, NULL) == CARTSUM_BAD_INPUT);
    molecule = peptide_of("peptide(PEPC(UniMod:35)C)", "Carbamidomethyl@C");
    molecule.peptide = 0;
    molecule.charge = 2;
    check_same(molecule, "[peptide(PEPCC)O" CAM "]2+", 0);
}

static void test_shifts_are_multiplied_as_atoms_are(void) {
    cartsum_molecule molecule = peptide_of("peptide(G[+1.5])3", NULL);
    molecule.peptide = 0;
    molecule.adduct = "[2M+H]+";
    check_same(molecule, "[peptide(G)6H]+", 9);
}

static bool gets_a_notice(const char *formula, int peptide) {
    cartsum_molecule molecule = peptide_of(formula, NULL);
    molecule.peptide = peptide;
    cartsum_spectrum *spectrum = opened(molecule);
    bool noticed = cartsum_spectrum_notice(spectrum) != NULL;
    cartsum_spectrum_close(spectrum);
    return noticed;
}

static void test_doubtful_readings_get_a_notice(void) {
    CHECK(gets_a_notice("CCTT", 0) && gets_a_notice("SHINS", 0) && gets_a_notice("BH3.TBP", 0));
    CHECK(!gets_a_notice("HCOOH", 0) && !gets_a_notice("KSCN", 0) && !gets_a_notice("THF", 0));
    CHECK(gets_a_notice("GK[170]", 1) && !gets_a_notice("GK[170.11]", 1));
    for (int charge = -1; charge <= 1; charge++) {
        cartsum_molecule molecule = peptide_of("GG", NULL);
        molecule.adduct = "M-H";
        molecule.charge = charge;
        cartsum_spectrum *spectrum = opened(molecule);
        CHECK((cartsum_spectrum_notice(spectrum) != NULL) == (charge == 1));
        cartsum_spectrum_close(spectrum);
    }
}

/* Unimod's masses are its own sums, from an older table of atomic masses. */
static void test_every_unimod_entry_has_its_mass(void) {
    /* It has some of each kind of atom that an entry takes away. */
    static const char host[] = "CCMMKKRRWWYYDD[Formula:[15N2][13C4][2H4]]G";
    cartsum_spectrum *bare = opened(peptide_of(host, NULL));
    for (size_t i = 0; i < 2 * cs_unimod_count; i++) {
        const cs_unimod_entry *entry = &cs_unimod[i / 2];
        char sequence[160];
        snprintf(sequence, sizeof sequence, "%s[%s]", host, entry->name);
        if (i % 2) snprintf(sequence, sizeof sequence, "%s(UniMod:%d)", host, entry->accession);
        check_case("%s", sequence);
        cartsum_spectrum *modified = opened(peptide_of(sequence, NULL));
        CHECK(fabs(cartsum_spectrum_monoisotopic_mass(modified) -
                   cartsum_spectrum_monoisotopic_mass(bare) - entry->mass) < 1e-4);
        cartsum_spectrum_close(modified);
    }
    cartsum_spectrum_close(bare);
}

int main(void) {
    test_spellings();
    test_only_a_bare_sequence_is_charged_with_protons();
    test_shifts_are_multiplied_as_atoms_are();
    test_doubtful_readings_get_a_notice();
    test_every_unimod_entry_has_its_mass();
    return 0;
}
