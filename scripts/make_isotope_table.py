"""Prints src/chemistry/nist.c from the figures in the PyPI packages molmass and periodictable.

Usage: python scripts/make_isotope_table.py > src/chemistry/nist.c
"""

from string import ascii_lowercase, ascii_uppercase, digits

import periodictable
from molmass import ELEMENTS

Nuclide = tuple[int, float, float]  # mass number, mass, abundance

# molmass gives each of these its longest-lived isotope at an abundance of 1.
NOT_NATURAL = {43, 61, *range(84, 90), *range(93, 119)}

# What molmass leaves out: the two radioactive labels in NIST's table, and the last symbols.
LABELS: dict[str, list[Nuclide]] = {"H": [(3, 3.0160492779, 0.0)], "C": [(14, 14.0032419884, 0.0)]}
LAST_SYMBOLS = ["Ds", "Rg", "Cn", "Nh", "Fl", "Mc", "Lv", "Ts", "Og"]

# The radioisotopes of tracers, imaging, therapy, dating and the fuel cycle.
RADIOISOTOPES = """
    7Be 10Be 11C 13N 15O 18F 22Na 24Na 26Al 32Si 32P 33P 35S 36Cl 39Ar 42K 41Ca 45Ca 47Ca 43Sc 44Sc
    46Sc 47Sc 44Ti 45Ti 48V 51Cr 52Mn 53Mn 54Mn 52Fe 55Fe 59Fe 60Fe 55Co 56Co 57Co 58Co 60Co 59Ni
    63Ni 60Cu 61Cu 62Cu 64Cu 67Cu 62Zn 65Zn 66Ga 67Ga 68Ga 68Ge 72As 73As 74As 77As 75Se 79Se 75Br
    76Br 77Br 82Br 81Kr 85Kr 82Rb 86Rb 82Sr 85Sr 89Sr 90Sr 86Y 88Y 90Y 89Zr 93Zr 95Zr 95Nb 99Mo 94Tc
    97Tc 98Tc 99Tc 103Ru 106Ru 105Rh 103Pd 107Pd 110Ag 111Ag 109Cd 111In 113Sn 126Sn 124Sb 125Sb
    123I 124I 125I 129I 131I 127Xe 133Xe 135Xe 131Cs 134Cs 135Cs 137Cs 133Ba 140La 141Ce 144Ce 147Pm
    149Pm 151Sm 153Sm 152Eu 154Eu 155Eu 153Gd 149Tb 152Tb 155Tb 161Tb 166Ho 169Er 169Yb 177Lu 186Re
    188Re 192Ir 198Au 199Au 197Hg 203Hg 201Tl 204Tl 203Pb 210Pb 212Pb 207Bi 212Bi 213Bi 210Po 211At
    223Ra 224Ra 228Ra 225Ac 227Th 228Th 229Th 230Th 233Pa 232U 233U 236U 239Np 238Pu 239Pu 240Pu
    241Pu 242Pu 241Am 242Cm 244Cm 248Cm 249Bk 249Cf 252Cf
"""

OPENING = """\
/* Isotope masses and abundances from NIST's "Atomic Weights and Isotopic Compositions with Relative
 * Atomic Masses", by way of Christoph Gohlke's molmass. The radioisotopes' masses are those of the
 * 2020 Atomic Mass Evaluation (Wang and others), by way of Paul Kienzle's periodictable.
 * Written by scripts/make_isotope_table.py: change that, not this. */
#include "chemistry/elements.h"

/* clang-format off */"""


def known_elements() -> dict[str, list[Nuclide]]:
    """Each symbol's nuclides, in order of atomic number and then of mass."""
    elements = {}
    for element in ELEMENTS:
        natural = element.number not in NOT_NATURAL
        nuclides = [
            (number, isotope.mass, isotope.abundance if natural else 0.0)
            for number, isotope in element.isotopes.items()
        ]
        elements[element.symbol] = sorted(nuclides + LABELS.get(element.symbol, []))
    return elements | {symbol: [] for symbol in LAST_SYMBOLS}


def print_elements(elements: dict[str, list[Nuclide]]) -> None:
    print("static const cs_nuclide nuclides[] = {")
    for symbol, nuclides in elements.items():
        for number, mass, abundance in nuclides:
            print(f"    {{{number}, {mass!r}, {abundance!r}}}, /* {symbol} */")
    print("};\n\nconst cs_element cs_nist_elements[CS_ELEMENT_COUNT] = {")
    first = 0
    for protons, (symbol, nuclides) in enumerate(elements.items(), start=1):
        print(f'    {{"{symbol}", {protons}, {len(nuclides)}, nuclides + {first}}},')
        first += len(nuclides)
    print("};\n")


def print_symbol_index(symbols: list[str]) -> None:
    print("const uint8_t cs_protons_by_symbol[CS_LETTERS][CS_LETTERS + 1] = {")
    for capital in ascii_uppercase:
        row = [capital + small for small in ["", *ascii_lowercase]]
        protons = (str(symbols.index(symbol) + 1 if symbol in symbols else 0) for symbol in row)
        print(f"    {{{','.join(protons)}}}, /* {capital} */")
    print("};\n")


def print_radioisotopes(elements: dict[str, list[Nuclide]]) -> None:
    print("const cs_radioisotope cs_radioisotopes[] = {")
    for name in RADIOISOTOPES.split():
        symbol = name.lstrip(digits)
        number = int(name.removesuffix(symbol))
        element = periodictable.elements.symbol(symbol)
        if all(number != known for known, _, _ in elements[symbol]):
            nuclide = f"{{{number}, {element[number].mass!r}, 0}}"
            print(f"    {{{element.number}, {nuclide}}}, /* {symbol} */")
    print("    {0, {0, 0, 0}},\n};")


def main() -> None:
    elements = known_elements()
    print(OPENING)
    print_elements(elements)
    print_symbol_index(list(elements))
    print_radioisotopes(elements)
    print("/* clang-format on */")


if __name__ == "__main__":
    main()
