"""However a parent project asks for fast math, none of it reaches our code or our link."""

import json
import shlex
from pathlib import Path

import pytest

from projects import COMPILERS, SOURCE, build, configure_parent, run

CALLER = Path(__file__).with_name("caller.c")
ROUTES = {
    "CMAKE_C_FLAGS": 'set(CMAKE_C_FLAGS "{0}")\nset(CMAKE_CXX_FLAGS "{0}")',
    "per-config flags": 'set(CMAKE_C_FLAGS_RELEASE "{0}")\nset(CMAKE_CXX_FLAGS_RELEASE "{0}")',
    "add_compile_options": "add_compile_options({0})\nadd_link_options({0})",
    "linker flags": 'set(CMAKE_SHARED_LINKER_FLAGS "{0}")\nset(CMAKE_EXE_LINKER_FLAGS "{0}")',
    "an interface target": """
        add_library(fast INTERFACE IMPORTED)
        target_compile_options(fast INTERFACE {0})
        target_link_options(fast INTERFACE {0})
        link_libraries(fast)
    """,
}
FAST = "-Ofast -ffast-math -funsafe-math-optimizations -ffinite-math-only -ffp-contract=fast"

# Each function compiles to other instructions under some flag of FAST.
PROBE = """
int is_nan(double x) { return x != x; }
double plus_zero(double x) { return x + 0.0; }
double cancel(double x, double y) { return (x + y) - y; }
double third(double x) { return x / 3.0; }
double tenth(double x) { return x * 0.1; }
double multiply_add(double x, double y, double z) { return x * y + z; }
"""


def probe_assembly(folder: Path, part: str) -> str:
    """PROBE, compiled with the command of a C file in one folder of the source."""
    entries = json.loads((folder / "compile_commands.json").read_text())
    entry = next(e for e in entries if Path(e["file"]).match(f"{SOURCE / part}/*.c"))
    (folder / "probe.c").write_text(PROBE)
    words = shlex.split(entry["command"].replace(entry["file"], "probe.c"))
    words[words.index("-o") + 1] = "-"
    return run(*words, "-S", "-O2", "-march=native", "-w", cwd=folder)


def link_plan(folder: Path, target: str) -> str:
    """The linker's command, as the compiler would run it. Nothing is built, so no file is named."""
    words = shlex.split(next(folder.rglob(f"{target}.dir/link.txt")).read_text())
    words = [word for word in words if not word.endswith((".o", ".a"))]
    return run(*words, "-###", "/dev/null", cwd=folder)


def configure_with(folder: Path, settings: str, compiler: str) -> Path:
    flags = ("-DCMAKE_BUILD_TYPE=Release", "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON", "-DCARTSUM_CLI=ON")
    body = f"{settings}\nEMBED"
    return configure_parent(folder, body, *flags, *COMPILERS[compiler], languages="C CXX")


@pytest.fixture(scope="module", params=COMPILERS)
def plain(request: pytest.FixtureRequest, tmp_path_factory: pytest.TempPathFactory) -> Path:
    """The build folder of a parent that sets no flags, in a folder named for its compiler."""
    return configure_with(tmp_path_factory.mktemp(request.param, False), "", request.param)


@pytest.mark.parametrize("route", ROUTES)
def test_our_flags_hold(tmp_path: Path, plain: Path, route: str) -> None:
    compiler = plain.parent.name
    flags = FAST + (" -fsingle-precision-constant" if compiler == "gcc" else "")
    folder = configure_with(tmp_path, ROUTES[route].format(flags), compiler)
    for part in ("src/api", "cli"):
        assert probe_assembly(folder, part) == probe_assembly(plain, part)
    for target in ("cartsum_shared", "cartsum_cli"):
        plan = link_plan(folder, target)
        assert "crti.o" in plan and "crtfastmath" not in plan


def test_a_fast_parent_gets_exact_answers(tmp_path: Path) -> None:
    body = f"""
        EMBED
        foreach(library IN ITEMS cartsum static)
          add_executable(with_${{library}} "{CALLER}")
          target_link_libraries(with_${{library}} PRIVATE cartsum::${{library}})
        endforeach()
    """
    folder = configure_parent(
        tmp_path, body, "-DCMAKE_C_FLAGS=-O0 -ffast-math", "-DCARTSUM_CLI=OFF"
    )
    build(folder)
    run(folder / "with_cartsum")
    run(folder / "with_static")
    assert "set_fast_math" in run("nm", folder / "with_static")  # the parent keeps its own choice
    assert "set_fast_math" not in run("nm", folder / "cartsum/libcartsum.so")


@pytest.mark.parametrize("flag", ["-ffast-math", "-Ofast", "-ffinite-math-only"])
def test_another_build_system_is_stopped(flag: str) -> None:
    header = ("-fsyntax-only", "-I", SOURCE / "include", "-I", SOURCE / "src", "-xc")
    run("cc", *header, SOURCE / "src/base/key.h")
    with pytest.raises(AssertionError, match="#error"):
        run("cc", flag, *header, SOURCE / "src/base/key.h")
