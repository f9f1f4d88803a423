"""add_subdirectory and FetchContent work, and leave the parent project as it was."""

import json
import re
from pathlib import Path

from projects import ROOT, SOURCE, build, configure, configure_parent, run

CALLER = Path(__file__).with_name("caller.c")
UNOPTIMISED = "-DCMAKE_C_FLAGS=-O0"  # the quickest to compile, and one build for ccache
# Ours, and what finding the threads library leaves in any project.
EXPECTED_IN_CACHE = re.compile("cartsum|thread|CMAKE_NUMBER_OF_MAKEFILES", re.IGNORECASE)


def cache_entries(folder: Path) -> set[str]:
    lines = (folder / "CMakeCache.txt").read_text().replace(str(folder.parent), "").splitlines()
    return {line for line in lines if re.match(r"\w", line) and not EXPECTED_IN_CACHE.search(line)}


def installed_files(folder: Path) -> set[str]:
    prefix = folder / "prefix"
    run("cmake", "--install", folder, "--prefix", prefix)
    return {path.name for path in prefix.rglob("*") if path.is_file()}


def compile_commands(folder: Path) -> dict[str, str]:
    entries = json.loads((folder / "compile_commands.json").read_text())
    return {entry["file"]: entry["command"] for entry in entries}


def test_the_fetchcontent_example_runs(tmp_path: Path) -> None:
    source = f"-DFETCHCONTENT_SOURCE_DIR_CARTSUM={SOURCE}"
    flags = [UNOPTIMISED] if SOURCE == ROOT else [UNOPTIMISED, source]
    build(configure(ROOT / "examples/embed", tmp_path, *flags))
    assert run(tmp_path / "cheapest") == (ROOT / "examples/install/expected.txt").read_text()
    assert installed_files(tmp_path) == set()


def test_the_parents_cache_and_build_folder_are_untouched(tmp_path: Path) -> None:
    alone = configure_parent(tmp_path / "alone", "")
    parent = configure_parent(tmp_path / "parent", "EMBED")
    assert cache_entries(parent) == cache_entries(alone)  # so no build type, and no C++
    assert not (parent / "compile_commands.json").exists()


def test_the_parents_flags_are_untouched_and_ours_are_optimised(tmp_path: Path) -> None:
    program = f'set(CMAKE_EXPORT_COMPILE_COMMANDS ON)\nEMBED\nadd_executable(caller "{CALLER}")'
    alone = compile_commands(configure_parent(tmp_path / "alone", program.replace("EMBED", "")))
    parent = compile_commands(configure_parent(tmp_path / "parent", program))
    assert parent.pop(str(CALLER)) == alone[str(CALLER)]
    assert parent and all(" -O3 " in command for command in parent.values())


def test_every_target_is_named_for_cartsum(tmp_path: Path) -> None:
    help_text = run("cmake", "--build", configure_parent(tmp_path, "EMBED"), "--target", "help")
    names = set(re.findall(r"^\.\.\. (\w+)", help_text, re.MULTILINE))
    names -= {"all", "clean", "depend", "edit_cache", "rebuild_cache"}  # of any project
    assert "cartsum_static" in names
    assert {name for name in names if not name.startswith("cartsum_")} == set()


def test_a_parent_in_cxx_with_habits_of_its_own(tmp_path: Path) -> None:
    (tmp_path / "base").mkdir()
    (tmp_path / "base/memory.h").write_text("#error the parent's header\n")
    (tmp_path / "main.cpp").write_text(CALLER.read_text())
    body = """
        set(CMAKE_UNITY_BUILD ON)
        set(SKBUILD 2) # the parent is building a wheel of its own
        include_directories(.)
        EMBED
        foreach(library IN ITEMS cartsum static)
          add_executable(with_${library} main.cpp)
          target_link_libraries(with_${library} PRIVATE cartsum::${library})
        endforeach()
    """
    folder = configure_parent(tmp_path, body, UNOPTIMISED, languages="CXX")
    build(folder)
    run(folder / "with_cartsum")
    run(folder / "with_static")


def test_the_command_and_the_install_rules_come_when_asked(tmp_path: Path) -> None:
    flags = (UNOPTIMISED, "-DCMAKE_CXX_FLAGS=-O0", "-DCARTSUM_CLI=ON")
    folder = configure_parent(tmp_path, "EMBED", *flags)
    build(folder)
    assert run(folder / "cartsum/cartsum", "--version").startswith("cartsum ")
    assert installed_files(folder) == set()

    build(configure(tmp_path, folder, "-DCARTSUM_INSTALL=ON"))
    wanted = {"cartsum", "cartsum.1", "cartsum.h", "libcartsum.a", "cartsumConfig.cmake"}
    assert wanted <= installed_files(folder)
