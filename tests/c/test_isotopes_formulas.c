/* Formulas, adducts and tables: what each spelling means, and where each mistake is reported. */
#include <cartsum/isotopes.h>
#include <math.h>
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
}

int main(void) {
    test_spellings();
    test_charges();
    test_limits();
    test_tables();
    return 0;
}
