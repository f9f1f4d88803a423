"""A wheel's build leaves nothing out in silence, and leans on nothing of the builder's machine."""

import re
import sys
from pathlib import Path

import pytest

from projects import SOURCE, build, configure_parent, run

MINGW = "x86_64-w64-mingw32"


@pytest.mark.parametrize(("absent", "present"), [("ZLIB", "EXPAT"), ("EXPAT", "ZLIB")])
def test_it_fails_without_a_library_for_workbooks(
    tmp_path: Path, absent: str, present: str
) -> None:
    no_headers = f"-DCMAKE_FIND_ROOT_PATH={tmp_path} -DCMAKE_FIND_ROOT_PATH_MODE_INCLUDE=ONLY"
    flags = f"{no_headers} -D{present}_INCLUDE_DIR=/usr/include"
    wheel = ("-m", "pip", "wheel", "--no-build-isolation", "--no-deps", "--wheel-dir", tmp_path)
    with pytest.raises(AssertionError, match=f"Could NOT find {absent}"):
        run(sys.executable, *wheel, SOURCE, CMAKE_ARGS=flags)


def test_it_finds_static_zlib_under_the_name_that_vcpkg_gives_it(tmp_path: Path) -> None:
    archive = tmp_path / "vcpkg/lib/libzs.a"
    archive.parent.mkdir(parents=True)
    archive.touch()
    flags = ("-DSKBUILD=2", "-DCARTSUM_CLI=ON", f"-DCMAKE_PREFIX_PATH={tmp_path}/vcpkg")
    folder = configure_parent(tmp_path, "EMBED", *flags)
    assert str(archive) in (folder / "cartsum/cli/CMakeFiles/cartsum_cli.dir/link.txt").read_text()


def test_a_windows_module_needs_no_dll_of_the_compilers(tmp_path: Path) -> None:
    """Windows' Python is not at hand, so this stands in for _float_mode, with the same flags."""
    (tmp_path / "module.c").write_text("_Thread_local int mode; int get(void) { return mode; }")
    body = f'include("{SOURCE}/cmake/Flags.cmake")\nadd_library(module MODULE module.c)'
    flags = ("-DCMAKE_SYSTEM_NAME=Windows", f"-DCMAKE_C_COMPILER={MINGW}-gcc-posix")
    folder = configure_parent(tmp_path, body, *flags)
    build(folder)
    needed = re.findall(r"DLL Name: (.*)", run(f"{MINGW}-objdump", "-p", folder / "libmodule.dll"))
    assert {name.lower() for name in needed} == {"kernel32.dll", "msvcrt.dll"}
