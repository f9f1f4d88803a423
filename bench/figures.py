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


def publish(name: str, text: str) -> None:
    """Prints the text; --record also writes it to the docs' block `<!-- figures: name -->`."""
    print(f"{text}\n", flush=True)
    if "--record" not in sys.argv:
        return
    opening, closing = f"<!-- figures: {name} -->", "<!-- end -->"
    pages = [ROOT / "README.md", *ROOT.glob("docs/benchmarks/*.md")]
    holders = [page for page in pages if opening in page.read_text(encoding="utf-8")]
    if len(holders) != 1:
        sys.exit(f"{len(holders)} pages have the block {opening}, but one must")
    before, _, rest = holders[0].read_text(encoding="utf-8").partition(opening)
    after = rest[rest.index(closing) :]
    holders[0].write_text(f"{before}{opening}\n{text}\n{after}", encoding="utf-8")
