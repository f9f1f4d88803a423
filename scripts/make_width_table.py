"""Prints cli/write/width_table.h from the Unicode data of the Python that runs it.

Usage: python -m scripts.make_width_table | clang-format > cli/write/width_table.h
"""

import sys
import unicodedata

SOFT_HYPHEN = 0xAD  # a format character that terminals do show
JOINING_HANGUL = range(0x1160, 0x1200)  # vowels and finals, which share the first letter's cells


def width(code: int) -> int | None:
    """None for a code that is not assigned, which may join either neighbour."""
    category = unicodedata.category(chr(code))
    if category == "Cn":
        return None
    if (category in ("Mn", "Me", "Cf") and code != SOFT_HYPHEN) or code in JOINING_HANGUL:
        return 0
    return 2 if unicodedata.east_asian_width(chr(code)) in ("W", "F") else 1


def table(name: str, wanted: int) -> str:
    bounds: list[int] = []
    for code in range(sys.maxunicode + 1):
        if width(code) is not None and (width(code) == wanted) != len(bounds) % 2:
            bounds.append(code)
    return f"static const uint32_t {name}[] = {{{', '.join(map(hex, bounds))}}};"


if __name__ == "__main__":
    print(f"""/* Made by scripts/make_width_table.py from Unicode {unicodedata.unidata_version}.
 * Each pair of bounds is the first character of a range, and the one after its last. */
#ifndef CLI_WRITE_WIDTH_TABLE_H
#define CLI_WRITE_WIDTH_TABLE_H

#include <stdint.h>

{table("zero_width_bounds", 0)}

{table("double_width_bounds", 2)}

#endif""")
