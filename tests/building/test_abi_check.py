"""The ABI check passes additions, and fails changes that would break a built program."""

import shutil
import sys
from pathlib import Path

import pytest

from projects import ROOT, run

LIBRARY = """
#include "cartsum.h"
struct cartsum_solver { int secret; };
void cartsum_close(cartsum_solver *solver) {}
const char *cartsum_version(void) { return ""; }
cartsum_status cartsum_open(const cartsum_input *input, const cartsum_options *options,
                            cartsum_solver **solver, cartsum_error *error) { return CARTSUM_OK; }
cartsum_status cartsum_seek(cartsum_solver *solver, uint64_t skip, cartsum_error *error) {
    return CARTSUM_OK;
}
"""
LAST_OPTION = ("} cartsum_options;", "double more; } cartsum_options;")
ADDITIONS = {
    "a call": ("struct cartsum_solver {", "void cartsum_new(void) {} struct cartsum_solver {"),
    "a last option": LAST_OPTION,
    "a status": ("} cartsum_status;", ", CARTSUM_NEW = 99 } cartsum_status;"),
    "a private field": ("int secret;", "double first; int secret;"),
}
BREAKS = {
    "a lost call": ('const char *cartsum_version(void) { return ""; }', ""),
    "a narrower parameter": ("uint64_t skip", "uint32_t skip"),
    "an option in the middle": ("double alpha;", "double middle; double alpha;"),
    "an option of another type": ("double alpha;", "float alpha;"),
    "a longer error": ("} cartsum_error;", "double more; } cartsum_error;"),
    "a renumbered status": ("CARTSUM_OVERFLOW = 3", "CARTSUM_OVERFLOW = 33"),
}


def build_library(folder: Path, *edits: tuple[str, str]) -> tuple[Path, Path]:
    """A few calls over the real header, with the edits made to both."""
    headers = Path(shutil.copytree(ROOT / "include/cartsum", folder / "include"))
    (folder / "library.c").write_text(LIBRARY)
    for path in (folder / "library.c", headers / "cartsum.h"):
        for old, new in edits:
            path.write_text(path.read_text().replace(old, new))
    run("cc", "-g", "-shared", "-fPIC", "-I", headers, "library.c", "-o", "library.so", cwd=folder)
    return folder / "library.so", headers


def compare(folder: Path, *edits: tuple[str, str]) -> None:
    old, new = build_library(folder / "old"), build_library(folder / "new", *edits)
    run(sys.executable, ROOT / "scripts/compare_abi.py", *old, *new)


@pytest.mark.parametrize("name", ADDITIONS)
def test_an_addition_passes(tmp_path: Path, name: str) -> None:
    compare(tmp_path, ADDITIONS[name])


@pytest.mark.parametrize("name", BREAKS)
@pytest.mark.parametrize("beside", [[], [LAST_OPTION]], ids=["alone", "beside a new option"])
def test_a_break_fails(tmp_path: Path, name: str, beside: list[tuple[str, str]]) -> None:
    with pytest.raises(AssertionError, match="not compatible"):
        compare(tmp_path, BREAKS[name], *beside)
