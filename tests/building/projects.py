"""Configures and builds small CMake projects around the checkout, or around $CARTSUM_SOURCE."""

import os
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SOURCE = Path(os.environ.get("CARTSUM_SOURCE", ROOT))
JOBS = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL", str(os.cpu_count()))
COMPILERS = {
    "gcc": ("-DCMAKE_C_COMPILER=gcc", "-DCMAKE_CXX_COMPILER=g++"),
    "clang": ("-DCMAKE_C_COMPILER=clang", "-DCMAKE_CXX_COMPILER=clang++"),
}


def run(*command: str | Path, cwd: Path | None = None, **variables: str) -> str:
    """What a command prints. It must succeed."""
    done = subprocess.run(
        command, cwd=cwd, env=os.environ | variables, capture_output=True, text=True, check=False
    )
    assert done.returncode == 0, f"{command}\n{done.stdout}{done.stderr}"
    return done.stdout + done.stderr


def configure(source: Path, folder: Path, *flags: str) -> Path:
    run("cmake", "-S", source, "-B", folder, "-G", "Unix Makefiles", *flags)
    return folder


def build(folder: Path, *targets: str) -> None:
    run("cmake", "--build", folder, "--parallel", JOBS, "--target", *(targets or ["all"]))


def configure_parent(folder: Path, body: str, *flags: str, languages: str = "C") -> Path:
    """The build folder of a project with this body, where EMBED stands for adding cartsum."""
    folder.mkdir(exist_ok=True)
    head = f"cmake_minimum_required(VERSION 3.21)\nproject(parent LANGUAGES {languages})\n"
    body = body.replace("EMBED", f'add_subdirectory("{SOURCE}" cartsum)')
    (folder / "CMakeLists.txt").write_text(f"{head}{body}\n")
    return configure(folder, folder / "build", *flags)


def exported_names(library: Path) -> set[str]:
    """The names that a program can link to, those in an archive's bitcode included."""
    table = "--dynamic" if library.suffix == ".so" else "--extern-only"
    lines = run("nm", table, "--defined-only", library).splitlines()
    return {fields[2] for line in lines if len(fields := line.split()) == 3}
