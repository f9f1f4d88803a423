"""Fails on a change that could break a program built for an older library. Additions pass.

Usage: python -m scripts.compare_abi OLD_LIBRARY OLD_HEADERS NEW_LIBRARY NEW_HEADERS
Both libraries need debugging information.
"""

import re
import subprocess
import sys
from pathlib import Path

CHANGED = 4  # abidiff's status when it ran well and lost no symbol, but some type differs

# Up to the closing brace.
TAGGED_STRUCT = re.compile(r"typedef struct (?P<name>\w+) \{\n +size_t size;(?:(?!\}).*\n)+")

# A struct that carries its own size may gain fields at the end. abidiff can be told so itself, but
# then it passes every other change to that struct too.
GROWTH = re.compile(
    r"'struct (?P<name>\w+)' changed:\n"
    r"  type size changed from (?P<old_size>\d+) to \d+ \(in bits\)\n"
    r"  \d+ data member insertions?:\n"
    r"(?P<fields>(?:    '.*', at offset \d+ \(in bits\)\n)+)"
)


def _is_only_growth(report: str, headers: Path) -> bool:
    declarations = "".join(path.read_text(encoding="utf-8") for path in headers.glob("*.h"))
    tagged = {struct["name"] for struct in TAGGED_STRUCT.finditer(declarations)}

    def unless_allowed(growth: re.Match[str]) -> str:
        offsets = map(int, re.findall(r"at offset (\d+)", growth["fields"]))
        allowed = growth["name"] in tagged and min(offsets) >= int(growth["old_size"])
        return "" if allowed else growth[0]

    rest = GROWTH.sub(unless_allowed, report)
    return all(not line or " summary: " in line for line in rest.splitlines())


def main() -> None:
    old, old_headers, new, new_headers = sys.argv[1:]
    command = (
        *("abidiff", "--fail-no-debug-info", "--no-default-suppression", "--no-added-syms"),
        *("--leaf-changes-only", "--no-show-locs", "--drop-private-types"),
        *("--headers-dir1", old_headers, "--headers-dir2", new_headers, old, new),
    )
    done = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=False)
    print(done.stdout, end="")
    grew = done.returncode == CHANGED and _is_only_growth(done.stdout, Path(old_headers))
    if done.returncode != 0 and not grew:
        sys.exit("The ABI is not compatible with the older library's.")


if __name__ == "__main__":
    main()
