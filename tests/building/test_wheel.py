"""The installed Python package runs its own code, whatever other libcartsum is about."""

import re
import sys
from pathlib import Path

import pytest

from projects import SOURCE, run

CHECK = """
import cartsum, cartsum.stats
assert cartsum.smallest([[1, 3], [2, 4]], 2).tolist() == [3, 5]
assert len(cartsum.isotopes("CO", k=2)) == 2
assert cartsum.stats.shamos([1, 3]) == 2
"""


@pytest.fixture(scope="module")
def impostor(tmp_path_factory: pytest.TempPathFactory) -> Path:
    """A libcartsum.so in which every call ends the process."""
    folder = tmp_path_factory.mktemp("impostor")
    headers = "".join(path.read_text() for path in SOURCE.glob("include/cartsum/*.h"))
    names = set(re.findall(r"\b(cartsum_\w+)\(", headers))
    calls = "".join(f"void {name}(void) {{ exit(9); }}\n" for name in names)
    (folder / "impostor.c").write_text(f"#include <stdlib.h>\n{calls}")
    run("cc", "-shared", "-fPIC", "impostor.c", "-o", "libcartsum.so", cwd=folder)
    return folder / "libcartsum.so"


def test_another_library_on_the_loaders_path(impostor: Path) -> None:
    run(sys.executable, "-c", CHECK, LD_LIBRARY_PATH=str(impostor.parent))


def test_another_library_that_the_process_has_loaded(impostor: Path) -> None:
    load = f"import ctypes; ctypes.CDLL({str(impostor)!r}, ctypes.RTLD_GLOBAL)"
    run(sys.executable, "-c", load + CHECK)
