"""Checks that the folders of src/ and cli/ depend one way, and that only src/os/ calls the system.

Usage: python -m scripts.check_layers [CHECKOUT]
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

# A folder may include its own headers and those of the folders before it in its list.
LIBRARY = (
    *("src/os", "src/base", "src/decimal", "src/kernels", "src/structures", "src/staircase"),
    *("src/engine", "src/paper", "src/selection", "src/chemistry", "src/isotopes", "src/stats"),
    *("src/budget", "src/inference", "src/picks", "src/rules", "src/counting", "src/api"),
    "src/table",
)
COMMAND = (
    *("src/os", "src/base", "src/decimal", "src/os/command", "cli/core", "cli/containers"),
    *("cli/read", "cli/write", "cli/flags"),
    *("cli/select", "cli/top", "cli/stats", "cli/isotopes", "cli/commands", "cli"),
)
SYSTEMS = ("posix", "windows")
# The paper's methods stay independent of the engine that they are compared with.
BARRED = {("src/paper", "src/staircase"), ("src/paper", "src/engine")}

# All other <headers> are the system's, those of C's clock, signals and threads among them.
PORTABLE_HEADER = re.compile(
    r"cartsum/\w+\.h|immintrin\.h|arm_neon\.h|"
    r"(assert|ctype|errno|float|inttypes|limits|locale|math|setjmp|stdalign|stdarg|stdatomic"
    r"|stdbool|stddef|stdint|stdio|stdlib|stdnoreturn|string|wchar|wctype)\.h"
)
# Each optional library is known to one source, which stands in for it where it is missing.
LIBRARY_USERS = {"zlib.h": "cli/containers/inflate.c", "expat.h": "cli/containers/xml.c"}
INCLUDE = re.compile(r'\s*#\s*include\s*([<"])([^>"]+)')


def layer_of(folder: Path, root: Path) -> str:
    """One system's side of a folder of src/os belongs to that folder."""
    is_one_system = folder.name in SYSTEMS and folder.is_relative_to(root / "src/os")
    return (folder.parent if is_one_system else folder).relative_to(root).as_posix()


def usable_folders(folder: str) -> set[str]:
    order = LIBRARY if folder in LIBRARY else COMMAND
    return {other for other in order[: order.index(folder) + 1] if (folder, other) not in BARRED}


def _find_header(root: Path, source: Path, name: str) -> Path | None:
    """Where the compiler finds a quoted header."""
    folders = [source.parent, root / "cli", root / "src"]
    if not source.is_relative_to(root / "cli"):
        folders.remove(root / "cli")
    return next(((each / name).resolve() for each in folders if (each / name).is_file()), None)


def _fault(root: Path, source: Path, bracket: str, name: str) -> str | None:
    folder = layer_of(source.parent, root)
    header = _find_header(root, source, name) if bracket == '"' else None
    if user := LIBRARY_USERS.get(name):
        return None if source == root / user else f"only {user} may include {name}"
    if header is None:
        allowed = PORTABLE_HEADER.fullmatch(name) or source.is_relative_to(root / "src/os")
        return None if allowed else f"only src/os may include the system's {name}"
    if header.parent.name in SYSTEMS and not source.is_relative_to(root / "src/os"):
        return f"only src/os may include one system's {name}"
    if layer_of(header.parent, root) not in usable_folders(folder):
        return f"{folder} may not depend on {name}"
    return None


def faults(root: Path) -> Iterator[str]:
    sources = [path for top in ("src", "cli") for path in sorted((root / top).rglob("*"))]
    for source in (path for path in sources if path.suffix in (".c", ".h", ".cpp")):
        place = source.relative_to(root)
        if layer_of(source.parent, root) not in LIBRARY + COMMAND:
            yield f"{place}: its folder has no place in the order of scripts/check_layers.py"
            continue
        for number, line in enumerate(source.read_text(encoding="utf-8").splitlines(), 1):
            if (found := INCLUDE.match(line)) and (fault := _fault(root, source, *found.groups())):
                yield f"{place}:{number}: {fault}"


if __name__ == "__main__":
    checkout = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent.parent
    sys.exit("\n".join(faults(checkout.resolve())) or None)
