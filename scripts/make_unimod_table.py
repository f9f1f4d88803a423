"""Prints src/chemistry/unimod.c from Unimod's compositions as the PyPI package pyopenms has them.

Usage: python scripts/make_unimod_table.py > src/chemistry/unimod.c
"""

import textwrap
from dataclasses import dataclass
from importlib.metadata import distribution
from xml.etree import ElementTree

PACKAGE = distribution("pyopenms")
SOURCE = "pyopenms/share/OpenMS/CHEMISTRY/unimod.xml"
SCHEMA = "{http://www.unimod.org/xmlns/schema/unimod_2}"

OPENING = f"""\
/* The names, accessions and compositions of Unimod (https://www.unimod.org; Creasy and Cottrell,
 * Proteomics 4, 2004; Design Science License), by way of the copy in pyOpenMS {PACKAGE.version}.
 * Written by scripts/make_unimod_table.py: change that, not this. */
#include "chemistry/unimod.h"

/* clang-format off */"""


@dataclass
class Entry:
    accession: int
    name: str
    atoms: str
    mass: float


def spelled(symbol: str, count: int) -> str:
    """Some atoms of one kind, as ProForma writes them: O, H-2 or [13C6]."""
    atoms = symbol + ("" if count == 1 else str(count))
    return f"[{atoms}]" if symbol[0].isdigit() else atoms


def read_entry(record: ElementTree.Element) -> Entry:
    (delta,) = record.findall(f"{SCHEMA}delta")
    atoms = (spelled(part.attrib["symbol"], int(part.attrib["number"])) for part in delta)
    return Entry(
        int(record.attrib["record_id"]),
        record.attrib["title"],
        "".join(atoms),
        float(delta.attrib["mono_mass"]),
    )


def check_names(entries: list[Entry]) -> None:
    """The library looks names up in any letter case, and gives some characters a meaning."""
    if len({entry.name.lower() for entry in entries}) < len(entries):
        raise ValueError("two names differ only in letter case")
    for entry in entries:
        if not entry.name.isascii() or set(entry.name) & set('"\\|#@;'):
            raise ValueError(f"the library could not read the name {entry.name}")


def main() -> None:
    records = ElementTree.parse(str(PACKAGE.locate_file(SOURCE))).iter(f"{SCHEMA}mod")
    entries = sorted(map(read_entry, records), key=lambda entry: entry.accession)
    check_names(entries)
    by_name = sorted(range(len(entries)), key=lambda place: entries[place].name.lower())
    print(OPENING)
    print(f"const size_t cs_unimod_count = {len(entries)};\n")
    print("const cs_unimod_entry cs_unimod[] = {")
    for entry in entries:
        print(f'    {{{entry.accession}, "{entry.name}", "{entry.atoms}", {entry.mass!r}}},')
    print("};\n\nconst uint16_t cs_unimod_by_name[] = {")
    print(textwrap.indent(textwrap.fill(", ".join(map(str, by_name)), 96), "    "))
    print("};\n/* clang-format on */")


if __name__ == "__main__":
    main()
