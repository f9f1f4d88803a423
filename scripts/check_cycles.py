"""Checks that the files of one folder do not call each other in a cycle, and that no struct name
is defined twice in the headers of the library, or twice in those of the command.

It reads the sources as clang-format lays them out, so it needs no build and covers every system.

Usage: python -m scripts.check_cycles [CHECKOUT]
"""

import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from pathlib import Path

COMMENT_OR_LITERAL = re.compile(r"""/\*.*?\*/|//[^\n]*|"(\\.|[^"\\\n])*"|'(\\.|[^'\\\n])*'""", re.S)
FUNCTION = re.compile(
    r"^(?=\w)(?P<type>(?:[^;{}()#=]|__attribute__\(\(\w+\)\))*?)\b(?P<name>\w+)\([^;{}]*\)\s*\{"
    r"(?P<body>[^\n]*\}[ ]*$|.*?^\})",
    re.M | re.S,
)
PRIVATE = re.compile(r"\b(static|\w*INLINE)\b")
NAME = re.compile(r"(?<![.\w])(?<!->)\w+")  # but not a struct's member
STRUCT = re.compile(r"\bstruct\s+(\w+)\s*\{|^\}\s*(\w+);", re.M)


def read_code(path: Path) -> str:
    return COMMENT_OR_LITERAL.sub(" ", path.read_text(encoding="utf-8"))


def find_calls(folder: Path) -> dict[str, dict[str, str]]:
    """For each .c file, the others that it uses, each with the name of one function used.

    The inline functions of x.h belong to x.c. Those of a header with no .c file count as part of
    each file that uses them.
    """
    owners: dict[str, str] = {}
    shared: dict[str, set[str]] = {}
    used: dict[str, set[str]] = defaultdict(set)
    for path in sorted(folder.glob("*.[ch]")):
        source, code = path.with_suffix(".c"), read_code(path)
        if path == source:
            used[source.name] |= set(NAME.findall(code))
        for function in FUNCTION.finditer(code):
            name, names = function["name"], set(NAME.findall(function["body"]))
            if not source.exists():
                shared[name] = names
            elif path == source and PRIVATE.search(function["type"]):
                used[source.name].discard(name)
            else:
                owners[name] = source.name
                used[source.name] |= names if path != source else set()
    for names in used.values():
        while more := {each for name in names for each in shared.get(name, ())} - names:
            names |= more
    return {
        file: {owners[name]: name for name in sorted(names) if owners.get(name, file) != file}
        for file, names in used.items()
    }


def cycles(root: Path) -> Iterator[str]:
    """One cycle of each folder that has any."""
    folders = {path.parent for top in ("src", "cli") for path in (root / top).rglob("*.c")}
    for folder in sorted(folders):
        calls = find_calls(folder)
        try:
            TopologicalSorter(calls).prepare()
        except CycleError as error:
            files = error.args[1][::-1]
            steps = ", ".join(f"{a} uses {calls[a][b]} of {b}" for a, b in pairwise(files))
            yield f"{folder.relative_to(root).as_posix()}: a cycle of calls: {steps}"


def repeated_structs(root: Path, *tops: str) -> Iterator[str]:
    headers: dict[str, list[str]] = defaultdict(list)
    for path in sorted(path for top in tops for path in (root / top).rglob("*.h")):
        for name in {tag or alias for tag, alias in STRUCT.findall(read_code(path))}:
            headers[name].append(path.relative_to(root).as_posix())
    for name, paths in sorted(headers.items()):
        if len(paths) > 1:
            yield f"struct {name} is defined in {' and '.join(paths)}"


if __name__ == "__main__":
    checkout = (Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent.parent).resolve()
    faults = [
        *cycles(checkout),
        *repeated_structs(checkout, "include", "src"),
        *repeated_structs(checkout, "cli"),
    ]
    sys.exit("\n".join(faults) or None)
