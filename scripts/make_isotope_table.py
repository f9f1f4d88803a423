"""Prints src/isotopes/nist.c from NIST's figures as the PyPI package molmass carries them.

Usage: python scripts/make_isotope_table.py > src/isotopes/nist.c
"""

from molmass import ELEMENTS

Nuclide = tuple[int, float, float]  # mass number, mass, abundance

# molmass gives each of these its longest-lived isotope at an abundance of 1.
NOT_NATURAL = {43, 61, *range(84, 90), *range(93, 119)}

# What molmass leaves out: the two radioactive labels in NIST's table, and the last symbols.
LABELS: dict[str, list[Nuclide]] = {"H": [(3, 3.0160492779, 0.0)], "C": [(14, 14.0032419884, 0.0)]}
LAST_SYMBOLS = ["Ds", "Rg", "Cn", "Nh", "Fl", "Mc", "Lv", "Ts", "Og"]

OPENING = """\
/* Isotope masses and abundances from NIST's "Atomic Weights and Isotopic Compositions with Relative
 * Atomic Masses", by way of Christoph Gohlke's molmass.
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


def main() -> None:
    elements = known_elements()
    print(OPENING)
    print("static const cs_nuclide nuclides[] = {")
    for symbol, nuclides in elements.items():
        for number, mass, abundance in nuclides:
            print(f"    {{{number}, {mass!r}, {abundance!r}}}, /* {symbol} */")
    print("};\n\nconst cs_element cs_nist_elements[CS_ELEMENT_COUNT] = {")
    first = 0
    for protons, (symbol, nuclides) in enumerate(elements.items(), start=1):
        print(f'    {{"{symbol}", {protons}, {len(nuclides)}, nuclides + {first}}},')
        first += len(nuclides)
    print("};\n/* clang-format on */")


if __name__ == "__main__":
    main()
