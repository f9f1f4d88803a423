/* Formulas, adducts and tables: what each spelling means, and where each mistake is reported. */
#include <cartsum/isotopes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support/check.h"

#define EACH(item, list) for (size_t item = 0; (item) < sizeof(list) / sizeof *(list); (item)++)

static const struct {
    const char *formula, *adduct, *atoms;
    int charge;
} readings[] = {
    {"CH3COOH", NULL, "C2H4O2", 0},
    {"C₆H₁₂O₆", NULL, "C6H12O6", 0},
    {" C6 H12\tO6 ", NULL, "C6H12O6", 0},
    {"C 6 H 12 O 6", NULL, "C6H12O6", 0},
    {"C6H12O6N0", NULL, "C6H12O6", 0},
    {"NaCl", NULL, "ClNa", 0},
    {"Co2", NULL, "Co2", 0},
    {"CO2", NULL, "CO2", 0},
    {"K4[Fe(CN)6]", NULL, "C6FeK4N6", 0},
    {"{[(CH3)3C]2O}3", NULL, "C24H54O3", 0},
    {"CuSO4.5H2O", NULL, "CuH10O9S", 0},
    {"CuSO4 · 5 H2O", NULL, "CuH10O9S", 0},
    {"CuSO4.4NH3.H2O", NULL, "CuH14N4O5S", 0},
    {"Cl2.8H2O", NULL, "Cl2H16O8", 0},
    {"3CaO*Al2O3", NULL, "Al2Ca3O6", 0},
    {"(CaSO4.2H2O)2", NULL, "Ca2H8O12S2", 0},
    {"D2O", NULL, "[2H]2O", 0},
    {"HDTO+", NULL, "H[2H][3H]O", 1},
    {"[13C]2C3[14C][12C]H12", NULL, "C3[12C][13C]2[14C]H12", 0},
    {"[13C6]H12O6", NULL, "[13C]6H12O6", 0},
    {"(13C)H4", NULL, "[13C]H4", 0},
    {"[13]CH4", NULL, "[13C]H4", 0},
    {"C[13]H4", NULL, "[13C]H4", 0},
    {"C[13]2H6", NULL, "[13C]2H6", 0},
    {"C5(13)C1H12", NULL, "C5[13C]H12", 0},
    {"CH[18]O", NULL, "CH[18O]", 0},
    {"¹³CH₃²H", NULL, "[13C]H3[2H]", 0},
    {"(¹³CH3)2", NULL, "[13C]2H6", 0},
    {"^13CH4", NULL, "[13C]H4", 0},
    {"[247Cm]O2", NULL, "[247Cm]O2", 0},
    {"C1000000000", NULL, "C1000000000", 0},
    {"NH4+", NULL, "H4N", 1},
    {"NO3−", NULL, "NO3", -1},
    {"C60+", NULL, "C60", 1},
    {"C10H22+•", NULL, "C10H22", 1},
    {"[SO4]2-", NULL, "O4S", -2},
    {"[SO4]-2", NULL, "O4S", -2},
    {"SO4 2-", NULL, "O4S", -2},
    {"SO4^2-", NULL, "O4S", -2},
    {"SO4--", NULL, "O4S", -2},
    {"SO₄²⁻", NULL, "O4S", -2},
    {"SO₄2-", NULL, "O4S", -2},
    {"Fe+3", NULL, "Fe", 3},
    {"Ca(2+)", NULL, "Ca", 2},
    {"[Fe(CN)6]4-", NULL, "C6FeN6", -4},
    {"CH3[13C]2+", NULL, "C[13C]2H3", 1},
    {"peptide(DRVYIHPF)", NULL, "C50H71N13O12", 0},
    {"peptide(S U)HPO3", NULL, "C6H13N2O7PSe", 0},
    {"C6H12O6", "[M+H]+", "C6H13O6", 1},
    {"C6H12O6", "[M+2H]2+", "C6H14O6", 2},
    {"C6H12O6", "[M+2H]+2", "C6H14O6", 2},
    {"C6H12O6", "[M−H]−", "C6H11O6", -1},
    {"C6H12O6", "[2M + Na]+", "C12H24NaO12", 1},
    {"C6H12O6", "[M+H-2H2O]+", "C6H9O4", 1},
    {"C6H12O6", "[M+FA-H]-", "C7H13O8", -1},
    {"C6H12O6", "[M+[37Cl]]-", "C6H12[37Cl]O6", -1},
    {"C6H12O6", "[M]+.", "C6H12O6", 1},
    {"C6H12O6", "M+NH4+", "C6H16NO6", 1},

    /* Abbreviations, which never hide an element. */
    {"Pd(OAc)2", NULL, "C4H6O4Pd", 0},
    {"Pd(PPh3)4", NULL, "C72H60P4Pd", 0},
    {"BH3.THF", NULL, "C4H11BO", 0},
    {"MgBr2·2THF", NULL, "C8H16Br2MgO2", 0},
    {"EtOAc", NULL, "C4H8O2", 0},
    {"iPr2NEt", NULL, "C8H19N", 0},
    {"KOtBu", NULL, "C4H9KO", 0},
    {"[t-BuO]-", NULL, "C4H9O", -1},
    {"Cp2Fe", NULL, "C10H10Fe", 0},
    {"Cp*2Fe", NULL, "C20H30Fe", 0},
    {"[Ru(bpy)3]2+", NULL, "C30H24N6Ru", 2},
    {"Ni(COD)2", NULL, "C16H24Ni", 0},
    {"TMSOTf", NULL, "C4H9F3O3SSi", 0},
    {"C9H13N.2TFA", NULL, "C13H15F6NO4", 0},
    {"Pr2O3", NULL, "O3Pr2", 0},
    {"PrOH", NULL, "HOPr", 0},
    {"NiPr2", NULL, "NiPr2", 0},
    {"SnBu4", NULL, "C16H36Sn", 0},
    {"CH3COD", NULL, "C2H3[2H]O", 0},
    {"ThF4", NULL, "F4Th", 0},

    /* Radioisotopes. Between two atoms, a number goes to the one with a stable isotope of it. */
    {"C6H11[18F]O5", NULL, "C6H11[18F]O5", 0},
    {"Na[125I]", NULL, "[125I]Na", 0},
    {"[[99Tc]O4]-", NULL, "O4[99Tc]", -1},
    {"H3[32P]O4", NULL, "H3O4[32P]", 0},
    {"H[18]F", NULL, "[18F]H", 0},
    {"C[13]N", NULL, "[13C]N", 0},
    {"S[35]Cl", NULL, "[35Cl]S", 0},

    /* Negative counts, and the charges that look like them. */
    {"peptide(CPEPTIDEC)H(-2)", NULL, "C40H61N9O17S2", 0},
    {"peptide(GG)(H2O)(-1)", NULL, "C4H6N2O2", 0},
    {"C6H12O6H(-2)O(-1)", NULL, "C6H10O5", 0},
    {"C6H12O6O(-1)", NULL, "C6H12O5", 0},
    {"C6H12O6H(-1)-", NULL, "C6H11O6", -1},
    {"H(-2)C2H6", NULL, "C2H4", 0},
    {"C6H5O7-3", NULL, "C6H5O7", -3},
    {"SO4(-2)", NULL, "O4S", -2},
    {"S(-2)", NULL, "S", -2},
    {"OH-1", NULL, "HO", -1},
    {"CH3COO(-1)", NULL, "C2H3O2", -1},
    {"CH3COO-1", NULL, "C2H3O2", -1},
    {"peptide(GG)-1", NULL, "C4H8N2O3", -1},

    /* Polymers. */
    {"dna(A)", NULL, "C10H13N5O3", 0},
    {"dna(ACG T)", NULL, "C39H50N15O22P3", 0},
    {"rna(ACGU)HPO3", NULL, "C38H49N15O29P4", 0},
    {"averagine(10000)", NULL, "C445H691N122O133S4", 0},

    /* Adducts that leave out their charge or brackets, or that stand in the formula. */
    {"C6H12O6", "M+H", "C6H13O6", 1},
    {"C6H12O6", "M-H", "C6H11O6", -1},
    {"C6H12O6", "(M+Na)+", "C6H12NaO6", 1},
    {"C6H12O6", "[M+H+Na]", "C6H13NaO6", 2},
    {"C6H12O6", "[2M-2H+Na]", "C12H22NaO12", -1},
    {"C6H12O6", "[M+NH4-H2O]", "C6H14NO5", 1},
    {"C6H12O6", "[M+HCOO]", "C7H13O8", -1},
    {"C6H12O6", "[M+NaCl+Cl]", "C6H12Cl2NaO6", -1},
    {"C6H12O6", "[M+Ca]", "C6H12CaO6", 2},
    {"C6H12O6", "[M-OH]", "C6H11O5", 1},
    {"C6H12O6", "[M-e]", "C6H12O6", 1},
    {"C6H12O6", "[C6H12O6+H]+", "C6H13O6", 1},
    {"[C6H12O6+H]+", NULL, "C6H13O6", 1},
    {"[2C6H12O6 + Na]", NULL, "C12H24NaO12", 1},
    {"[peptide(GG)+2H]2+", NULL, "C4H10N2O3", 2},

    /* Solvents and acids in adducts. */
    {"C6H12O6", "[M+MeCN+H]+", "C8H16NO6", 1},
    {"C6H12O6", "[M+THF+H]+", "C10H21O7", 1},
    {"C6H12O6", "[M+HFIP-H]-", "C9H13F6O7", -1},
    {"C6H12O6", "[M+FA]-", "C7H13O8", -1},
    {"C6H12O6", "[M+2TFA]2-", "C10H12F6O10", -2},
    {"C6H12O6", "[M+FA+H]+", "C7H15O8", 1},
    {"C6H12O6", "[M+HCOOK+K]+", "C7H13K2O8", 1},
    {"C6H12O6", "[M+DCOO]-", "C7H12[2H]O8", -1},
    {"C6H12O6", "[M+7Li]7+", "C6H12Li7O6", 7},

    /* A formula's own charge, where the adduct agrees. */
    {"[C5H14NO]+", "[M]+", "C5H14NO", 1},
    {"[C5H14NO]+", "M", "C5H14NO", 1},
    {"[C5H14NO]+", "[M+H]2+", "C5H15NO", 2},
    {"[C5H14NO]+", "[2M+Cl]+", "C10H28ClN2O2", 1},
    {"[C5H14NO]+", "[M-CH3]+", "C4H11NO", 1},
};

static const struct {
    const char *formula, *adduct;
    size_t position;
    const char *cause;
} mistakes[] = {
    {"", NULL, 0, "empty"},
    {"  ", NULL, 0, "empty"},
    {"C0", NULL, 0, "no atoms"},
    {"Xx2", NULL, 0, "unknown element symbol \"Xx\""},
    {"C₆Xx", NULL, 4, "character 3"},
    {"co2", NULL, 0, "letter case"},
    {"NACL", NULL, 1, "letter case"},
    {"PEPTIDE", NULL, 1, "peptide("},
    {"C02", NULL, 1, "letter O"},
    {"C6H12O6)", NULL, 7, "closes nothing"},
    {"C(H2", NULL, 1, "never closed"},
    {"[SO4 2-", NULL, 0, "never closed"},
    {"(CH2]3", NULL, 4, "can't close"},
    {"C()", NULL, 1, "empty"},
    {"Cm", NULL, 0, "no natural abundance"},
    {"TcO4-", NULL, 0, "no natural abundance"},
    {"Og", NULL, 0, "table"},
    {"[99C]", NULL, 0, "99C is unknown"},
    {"[13CH3]2", NULL, 4, "one isotope"},
    {"13CH4", NULL, 0, "[13C]"},
    {"2H2O", NULL, 0, "[2H]"},
    {"C[13]C5", NULL, 1, "before it or after it"},
    {"C(13)H4", NULL, 1, "a count or a label"},
    {"Fe3+", NULL, 2, "a count or the charge"},
    {"SO42-", NULL, 3, "a count or the charge"},
    {"(SO4)2-", NULL, 5, "a count or the charge"},
    {"Fe0.95O", NULL, 3, "whole numbers"},
    {"C6.5H12O6", NULL, 2, "whole numbers"},
    {"YBa2Cu3O6.5", NULL, 9, "whole numbers"},
    {"CaSO4·0.5H2O", NULL, 8, "whole numbers"},
    {"NaCl 2H2O", NULL, 5, "needs a dot"},
    {"H2O.", NULL, 4, "expected an element"},
    {"Na+Cl-", NULL, 2, "very end"},
    {"H2\xff", NULL, 2, "\"H2?\""},
    {"H\x1b[2J", NULL, 1, "\"H?[2J\""},
    {"C1000000001", NULL, 1, "limit"},
    {"C99999999999999999999999", NULL, 1, "limit"},
    {"(C100000)100000", NULL, 9, "limit"},
    {"C1000000000C", NULL, 11, "limit"},
    {"peptide(ABC)", NULL, 9, "more than one"},
    {"peptide(Gly)", NULL, 9, "capitals"},
    {"CO2", "[M-H]-", 3, "takes away more H"},
    {"H2O", "[M]", 3, "charge"},
    {"H2O", "[M+H", 4, "closing bracket"},
    {"H2O", "+H", 0, "expected M"},
    {"H2O", "[M+Xx]+", 3, "unknown element"},
    {"NH4+", "[M+H]+", 0, "charge already"},
    {"NH4+", "[M]-", 0, "charge already"},
    {"peptide(CPEPTIDEC)H-2", NULL, 19, "a count or the charge"},
    {"C6H12O6O-1", NULL, 8, "a count or the charge"},
    {"C6H12O6H-2O", NULL, 8, "H(-2)"},
    {"N(-1)C2H6", NULL, 0, "takes away more N"},
    {"H(-99999999999)C", NULL, 1, "limit"},
    {"AcCl", NULL, 0, "for acetyl"},
    {"Ts", NULL, 0, "for tosyl"},
    {"PtBu3", NULL, 0, "P(tBu)"},
    {"Pd(TFA)2", NULL, 3, "or its anion"},
    {"TMS", NULL, 0, "SiMe4"},
    {"Met", NULL, 0, "unknown element"},
    {"[99mTc]O4", NULL, 3, "metastable"},
    {"dna(ACGU)", NULL, 7, "A, C, G or T"},
    {"rna()", NULL, 4, "A, C, G or U"},
    {"averagine(10)", NULL, 10, "from 75"},
    {"averagine(1000", NULL, 9, "never closed"},
    {"[C6H12O6+TBP+H]+", NULL, 9, "no abbreviation"},
    {"C6H12O6", "[M+37Cl]-", 3, "[37Cl]"},
    {"C6H12O6", "[M+15NH4]+", 3, "[15N]"},
    {"C6H12O6", "[M+H+13CO2]+", 5, "[13C]"},
    {"C6H12O6", "[M+TBP+H]+", 3, "TBP is no abbreviation"},
    {"C6H12O6", "[M+2(SDS)+H]+", 5, "SDS is no abbreviation"},
    {"C6H12O6", "[M+PC]+", 3, "PC is no abbreviation"},
    {"C6H12O6", "[M+PrOH+H]+", 3, "propyl"},
    {"C6H12O6", "[M+FA]", 6, "the ion's charge"},
    {"C6H12O6", "[M-CH3]", 7, "the ion's charge"},
    {"C6H12O6", "[M+Fe]", 6, "the ion's charge"},
    {"C6H12O6", "[M+H]+/[M+Na]+", 6, "a choice between adducts"},
    {"C6H12O6", "[M-e]-", 0, "a charge of 1"},
    {"C6H12O6", "[C6H10O5+H]+", 1, "expected M"},
};

static cartsum_molecule molecule_of(const char *formula, const char *adduct) {
    cartsum_molecule molecule = CARTSUM_MOLECULE_INIT;
    molecule.formula = formula;
    molecule.adduct = adduct;
    return molecule;
}

static cartsum_error refusal(cartsum_molecule molecule, const char *cause) {
    cartsum_spectrum *spectrum = NULL;
    cartsum_error error;
    CHECK(cartsum_spectrum_open(&molecule, NULL, &spectrum, &error) == CARTSUM_BAD_INPUT);
    check_case("%s", error.message);
    CHECK(!spectrum && strstr(error.message, cause));
    return error;
}

static void check_reading(cartsum_molecule molecule, const char *atoms, int charge) {
    cartsum_spectrum *spectrum = NULL;
    CHECK(cartsum_spectrum_open(&molecule, NULL, &spectrum, NULL) == CARTSUM_OK);
    CHECK(strcmp(cartsum_spectrum_formula(spectrum), atoms) == 0);
    CHECK(cartsum_spectrum_charge(spectrum) == charge);
    cartsum_spectrum_close(spectrum);
}

static void test_spellings(void) {
    EACH(i, readings) {
        check_case("%s %s", readings[i].formula, readings[i].adduct ? readings[i].adduct : "");
        check_reading(molecule_of(readings[i].formula, readings[i].adduct), readings[i].atoms,
                      readings[i].charge);
    }
    EACH(i, mistakes) {
        check_case("%s", mistakes[i].formula);
        cartsum_error error =
            refusal(molecule_of(mistakes[i].formula, mistakes[i].adduct), mistakes[i].cause);
        CHECK(error.position == mistakes[i].position);
        CHECK(error.array == (mistakes[i].adduct != NULL));
    }
}

static void test_charges(void) {
    cartsum_molecule molecule = molecule_of("H2O", NULL);
    molecule.charge = -2;
    check_reading(molecule, "H2O", -2);
    molecule.adduct = "[M-2H]";
    check_reading(molecule, "O", -2);
    molecule.adduct = "[M-H]-";
    refusal(molecule, "given as -2");
    refusal(molecule_of("[H]2+", NULL), "more electrons");
    refusal(molecule_of("H-99999999999", NULL), "limit");
}

static void test_limits(void) {
    char *text = calloc(CARTSUM_MAX_FORMULA_BYTES + 2, 1);
    CHECK(text);
    for (size_t depth = CARTSUM_MAX_NESTING; depth <= 100000; depth *= 1000) {
        memset(text, '(', depth);
        text[depth] = 'C';
        memset(text + depth + 1, ')', depth);
        if (depth == CARTSUM_MAX_NESTING) {
            check_reading(molecule_of(text, NULL), "C", 0);
        } else {
            CHECK(refusal(molecule_of(text, NULL), "nested").position == CARTSUM_MAX_NESTING);
        }
    }
    memset(text, 'G', CARTSUM_MAX_FORMULA_BYTES);
    cartsum_molecule protein = molecule_of(text, NULL);
    protein.peptide = 1;
    check_reading(protein, "C2000000H3000002N1000000O1000001", 0);
    text[CARTSUM_MAX_FORMULA_BYTES] = 'G';
    refusal(protein, "longer than");
    free(text);
}

static void test_tables(void) {
    static const struct {
        cartsum_isotope second;
        size_t row;
        const char *cause;
    } tables[] = {
        {{"C", 13, 0, 0.4}, 0, "add up to 0.9,"}, {{"C", 13, 0, -0.5}, 1, "from 0 to 1"},
        {{"C", 13, 0, 50}, 1, "percentages"},     {{"C", 13, 0, NAN}, 1, "from 0 to 1"},
        {{"C", 12, 0, 0.5}, 1, "twice"},          {{"C", 10, 0, 0.5}, 1, "exact mass of 10C"},
        {{"C", 13, 14.0, 0.5}, 1, "can't have"},  {{"C", 0, INFINITY, 0.5}, 1, "needs a mass"},
        {{"c", 13, 0, 0.5}, 1, "letter case"},    {{NULL, 13, 0, 0.5}, 1, "symbol"},
    };
    EACH(i, tables) {
        cartsum_isotope rows[] = {{"C", 12, 0, 0.5}, tables[i].second};
        cartsum_molecule molecule = molecule_of("H2O", NULL);
        molecule.table = rows;
        molecule.table_length = 2;
        cartsum_error error = refusal(molecule, tables[i].cause);
        CHECK(error.array == 2 && error.position == tables[i].row);
    }
    cartsum_isotope rows[] = {{"Og", 0, 294.214, 1}, {"F", 18, 18.000937, 0}, {"F", 19, 0, 1}};
    cartsum_molecule molecule = molecule_of("OgF[18F]", NULL);
    molecule.table = rows;
    molecule.table_length = 3;
    check_reading(molecule, "F[18F]Og", 0);
    /* Once actinium has an abundance, OAc is its oxide. */
    molecule = molecule_of("OAc", NULL);
    molecule.table = &(cartsum_isotope){"Ac", 225, 0, 1};
    molecule.table_length = 1;
    check_reading(molecule, "AcO", 0);
}

static void test_averagine_has_its_mass(void) {
    for (int step = 0; step < 500; step++) {
        double mass = 75 * pow(1.02, step);
        char formula[40];
        snprintf(formula, sizeof formula, "averagine(%.6f)", mass);
        check_case("%s", formula);
        cartsum_molecule molecule = molecule_of(formula, NULL);
        cartsum_spectrum *spectrum = NULL;
        CHECK(cartsum_spectrum_open(&molecule, NULL, &spectrum, NULL) == CARTSUM_OK);
        CHECK(fabs(cartsum_spectrum_monoisotopic_mass(spectrum) - mass) < 0.504);
        cartsum_spectrum_close(spectrum);
    }
}

int main(void) {
    test_spellings();
    test_charges();
    test_limits();
    test_tables();
    test_averagine_has_its_mass();
    return 0;
}
