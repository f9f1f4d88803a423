"""The lint of folders passes includes that follow the order, and fails each kind that does not."""

import sys
from pathlib import Path

import pytest

from projects import ROOT, run

HEADERS = (
    *("src/os/a.h", "src/os/command/a.h", "src/base/a.h", "src/engine/a.h", "src/api/a.h"),
    *("src/stats/a.h", "cli/core/a.h", "cli/write/a.h", "cli/stats/b.h", "cli/top.h"),
    "src/os/windows/a.h",
)


def check(root: Path, source: str, header: str) -> None:
    for name in (*HEADERS, source):
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(f"#include {header}\n" if name == source else "")
    run(sys.executable, ROOT / "scripts/check_layers.py", root)


@pytest.mark.parametrize(
    ("source", "header"),
    [
        ("src/engine/x.c", '"base/a.h"'),
        ("src/engine/x.c", '"a.h"'),
        ("src/engine/x.c", "<string.h>"),
        ("src/os/command/x.c", "<unistd.h>"),
        ("src/os/command/windows/x.c", '"os/windows/a.h"'),
        ("cli/write/x.c", '"os/command/a.h"'),
        ("cli/main.c", '"stats/b.h"'),
        ("cli/containers/inflate.c", "<zlib.h>"),
    ],
)
def test_an_include_in_order_passes(tmp_path: Path, source: str, header: str) -> None:
    check(tmp_path, source, header)


@pytest.mark.parametrize(
    ("source", "header", "complaint"),
    [
        ("src/base/x.c", '"engine/a.h"', "src/base/x.c:1: src/base may not depend"),
        ("src/base/x.h", '"../engine/a.h"', "may not depend"),
        ("src/stats/x.c", '"api/a.h"', "may not depend"),
        ("src/paper/x.c", '"engine/a.h"', "may not depend"),
        ("src/engine/x.c", '"os/command/a.h"', "may not depend"),
        ("cli/core/x.c", '"write/a.h"', "may not depend"),
        ("cli/core/x.c", '"top.h"', "may not depend"),
        ("cli/main.c", '"stats/a.h"', "may not depend"),
        ("src/base/x.c", "<pthread.h>", "only src/os"),
        ("cli/read/x.cpp", "<sys/stat.h>", "only src/os"),
        ("cli/read/x.c", '"unistd.h"', "only src/os"),
        ("src/os/x.c", "<zlib.h>", "only cli/containers/inflate.c"),
        ("src/base/x.c", '"os/windows/a.h"', "one system's"),
        ("src/os/posix/x.c", '"base/a.h"', "may not depend"),
        ("src/new/x.c", "<string.h>", "has no place"),
    ],
)
def test_an_include_out_of_order_fails(
    tmp_path: Path, source: str, header: str, complaint: str
) -> None:
    with pytest.raises(AssertionError, match=complaint):
        check(tmp_path, source, header)
