"""From a caller's description of a molecule to the text and rows that the library reads."""

import re
from collections.abc import Iterable, Mapping
from numbers import Integral, Real
from typing import TypeAlias

Formula: TypeAlias = str | Mapping[str, int]
Abundances: TypeAlias = Mapping[int, float] | Mapping[float, float] | Iterable[tuple[float, float]]
Table: TypeAlias = Mapping[str, Abundances | float]
Row: TypeAlias = tuple[bytes, int, float, float]  # symbol, mass number, mass, abundance

# C, 13C, [13C], or C[13] as pyteomics writes it. Its C[0] is the usual mix of isotopes.
ATOM = re.compile(r"(\d*)([A-Z][a-z]?)|\[(\d+)([A-Z][a-z]?)\]|([A-Z][a-z]?)\[(\d+)\]")


def encode(text: object, name: str) -> bytes:
    if not isinstance(text, str):
        raise TypeError(f"{name} must be a str, not {type(text).__name__}")
    # A NUL would end the text early; another control character gets the error that names its place.
    return text.replace("\0", "\1").encode(errors="replace")


def encode_formula(formula: object) -> bytes:
    if isinstance(formula, Mapping):
        return "".join(_spell_atoms(*item) for item in formula.items()).encode()
    if not isinstance(formula, str):
        raise TypeError(
            f"formula must be a str, or a mapping such as {{'H': 2, 'O': 1}}, "
            f"not {type(formula).__name__}"
        )
    return encode(formula, "formula")


def _spell_atoms(symbol: object, count: object) -> str:
    atom = ATOM.fullmatch(symbol) if isinstance(symbol, str) else None
    if not atom:
        raise ValueError(f"a formula's key must be a symbol such as 'C' or '13C', not {symbol!r}")
    if not isinstance(count, Real) or not float(count).is_integer() or count < 0:
        raise ValueError(
            f"the count of {symbol} must be a whole number of 0 or more, not {count!r}"
        )
    element = atom[2] or atom[4] or atom[5]
    mass_number = int(atom[1] or atom[3] or atom[6] or 0)
    spelled = f"[{mass_number}{element}]" if mass_number else element
    return f"{spelled}{int(float(count))}"


def encode_fixed(fixed: str | Iterable[str]) -> bytes | None:
    items = fixed if isinstance(fixed, Iterable) and not isinstance(fixed, str) else [fixed]
    return b";".join(encode(item, "fixed") for item in items) or None


def table_rows(table: Table) -> list[Row]:
    if not isinstance(table, Mapping):
        raise TypeError(
            f"table must be a mapping such as {{'C': {{12: 0.01, 13: 0.99}}}}, "
            f"not {type(table).__name__}"
        )
    return [row for name, entry in table.items() for row in _entry_rows(name, entry)]


def _entry_rows(name: str, entry: Abundances | float) -> list[Row]:
    symbol = encode(name, "each key of table")
    try:
        if not isinstance(entry, Iterable):
            label = re.fullmatch(rb"(\d+)(\D+)", symbol)
            rows = [_row(label[2], int(label[1]), entry)] if label else []
        else:
            pairs = entry.items() if isinstance(entry, Mapping) else entry
            rows = [_row(symbol, isotope, abundance) for isotope, abundance in pairs]
    except (TypeError, ValueError, OverflowError):
        rows = []
    if not rows:
        raise ValueError(
            f"table[{name!r}] must give isotopes with their abundances, "
            "as in {'C': {12: 0.01, 13: 0.99}} or {'12C': 0.01, '13C': 0.99}"
        )
    return rows


def _row(symbol: bytes, isotope: float, abundance: float) -> Row:
    if isinstance(isotope, Integral) and 0 < int(isotope) < 2**32:
        return symbol, int(isotope), 0.0, float(abundance)
    return symbol, 0, float(isotope), float(abundance)
