"""The released commit, which .ci/released-commit names, and builds to set beside it.

`python -m scripts.release` unpacks that commit and prints its folder.
"""

import os
import shutil
import subprocess
import sys
import zlib
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
FOLDER = ROOT / "build" / "release"
COMMIT = (ROOT / ".ci" / "released-commit").read_text(encoding="ascii").strip()
AMENDMENTS = ROOT / ".ci" / "released-amendments.patch"


def _git(*arguments: str) -> subprocess.CompletedProcess[bytes]:
    return subprocess.run(["git", "-C", ROOT, *arguments], capture_output=True, check=False)


def released_source() -> Path:
    """The released commit's files, with its tests and pages amended, unpacked once."""
    source = FOLDER / f"{COMMIT[:12]}-{zlib.crc32(AMENDMENTS.read_bytes()):08x}" / "source"
    if source.exists():
        return source
    archive = _git("archive", COMMIT)
    if archive.returncode != 0:
        sys.exit(
            f"This checkout lacks the released commit {COMMIT}, which .ci/released-commit names.\n"
            "In a shallow clone, run `git fetch --unshallow` first."
        )
    unfinished = source.with_name("unpacking")
    shutil.rmtree(unfinished, ignore_errors=True)
    unfinished.mkdir(parents=True)
    subprocess.run(["tar", "-x", "-C", unfinished], input=archive.stdout, check=True)
    if AMENDMENTS.stat().st_size > 0:
        _run_quietly("patch", "--strip=1", "--directory", unfinished, "--input", AMENDMENTS)
    return unfinished.rename(source)


def _run_quietly(*command: str | Path) -> None:
    done = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, check=False)
    if done.returncode != 0:
        sys.exit(done.stdout.decode(errors="replace"))


def build(source: Path, folder: Path, target: str, *flags: str) -> None:
    """Builds one target as it ships, unless the flags say otherwise."""
    settings = ("-DCMAKE_BUILD_TYPE=Release", "-DCARTSUM_CLI=OFF", *flags)
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL", str(os.cpu_count()))
    _run_quietly("cmake", "-S", source, "-B", folder, *settings)
    _run_quietly("cmake", "--build", folder, "--parallel", jobs, "--target", target)


def released_library() -> Path:
    source = released_source()
    folder = source.with_name("library")
    build(source, folder, "cartsum_shared")
    return folder / "libcartsum.so"


def todays_library(place: Path = ROOT) -> Path:
    """The shared library of a checkout, which is built first, or that of a build folder."""
    if (place / "CMakeLists.txt").exists():
        source, place = place, place / "build" / "release" / "today"
        build(source, place, "cartsum_shared")
    if not (place / "libcartsum.so").exists():
        sys.exit(f"{place} is neither a checkout nor a build folder with libcartsum.so")
    return place.resolve() / "libcartsum.so"


if __name__ == "__main__":
    print(released_source())
