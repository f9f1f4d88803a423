"""What an installed wheel must hold, on any system. The tests of each built wheel run this."""

import importlib.metadata
import re
import sys
import sysconfig
from pathlib import Path

import pytest

from projects import ROOT, run

COMMAND = Path(sysconfig.get_path("scripts"), "cartsum")


def test_the_command_reads_a_workbook() -> None:
    printed = run(COMMAND, "top", ROOT / "tests/data/exported/polars.xlsx", "-k", "1")
    assert printed.startswith("rank,sum,")


@pytest.mark.skipif(sys.platform != "linux", reason="other systems have no such slim images")
def test_the_command_needs_no_shared_expat() -> None:
    needed = re.findall(r"NEEDED.*\[(.*)\]", run("readelf", "--dynamic", COMMAND))
    assert needed and not [name for name in needed if "expat" in name]


def test_the_licences_of_what_it_holds() -> None:
    package = importlib.metadata.distribution("cartsum")
    texts = {
        path.name: path.read_text("utf-8")
        for path in package.files or ()
        if "licenses" in path.parts
    }
    assert "Design-Science" in package.metadata["License-Expression"]
    assert "2002-2006 Unimod" in texts["Unimod.txt"] and "7. NO WARRANTY" in texts["Unimod.txt"]
    assert {"LICENSE", "unimod.c", "Expat.txt", "zlib.txt", "MinGW-w64.txt"} <= texts.keys()
