"""Fails on a change that could break a program built for an older library. Additions pass.

Usage: python -m scripts.compare_abi OLD_LIBRARY OLD_HEADERS NEW_LIBRARY NEW_HEADERS
Both libraries need debugging information.
"""

import re
import subprocess
import sys

CHANGED = 4  # abidiff's status when it ran well and lost no symbol, but some type differs

# A struct that carries its own size may gain fields at the end. abidiff can be told so itself, but
# then it passes every other change to that struct too.
GROWTH = re.compile(
    r"'struct cartsum_(?:options|molecule|estimate|prior)' changed:\n"
    r"  type size changed from (?P<old_size>\d+) to \d+ \(in bits\)\n"
    r"  \d+ data member insertions?:\n"
    r"(?P<fields>(?:    '.*', at offset \d+ \(in bits\)\n)+)"
)


def _unless_at_the_end(growth: re.Match[str]) -> str:
    offsets = map(int, re.findall(r"at offset (\d+)", growth["fields"]))
    return "" if min(offsets) >= int(growth["old_size"]) else growth[0]


def _is_only_growth(report: str) -> bool:
    rest = GROWTH.sub(_unless_at_the_end, report)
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
    if done.returncode != 0 and not (done.returncode == CHANGED and _is_only_growth(done.stdout)):
        sys.exit("The ABI is not compatible with the older library's.")


if __name__ == "__main__":
    main()
