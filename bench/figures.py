"""Prints a benchmark's tables and, with --record, puts them in the docs."""

import platform
import re
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """A Markdown table whose first column is text and whose others are numbers."""
    rule = ["---"] + ["--:"] * (len(header) - 1)
    lines = [header, rule, *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def processor() -> str:
    """The CPU's name, with its family and model, since virtual machines hide the rest."""
    info = Path("/proc/cpuinfo")
    text = info.read_text() if info.exists() else ""
    fields = dict(re.findall(r"^(model name|cpu family|model)\s*: (.*)$", text, re.MULTILINE))
    if len(fields) < 3:
        return platform.machine()
    return f"{fields['model name']} (family {fields['cpu family']}, model {fields['model']})"


def publish(page: str, name: str, text: str) -> None:
    """Prints the text; --record also writes it to the page's `<!-- figures: name -->` block."""
    print(f"{text}\n", flush=True)
    if "--record" not in sys.argv:
        return
    path = ROOT / page
    opening, closing = f"<!-- figures: {name} -->", "<!-- end -->"
    before, found, rest = path.read_text(encoding="utf-8").partition(opening)
    if not found or closing not in rest:
        sys.exit(f"{page} has no block from {opening} to {closing}")
    after = rest.partition(closing)[2]
    path.write_text(f"{before}{opening}\n{text}\n{closing}{after}", encoding="utf-8")
