"""The commits in .ci/released-commits, oldest first, and builds to set beside them.

`python -m scripts.release COMMIT` unpacks one and prints its folder.
"""

import os
import shutil
import subprocess
import sys
import zlib
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
FOLDER = ROOT / "build" / "release"
COMMITS = (ROOT / ".ci" / "released-commits").read_text(encoding="ascii").split()


def _git(*arguments: str) -> subprocess.CompletedProcess[bytes]:
    return subprocess.run(["git", "-C", ROOT, *arguments], capture_output=True, check=False)


def released_source(commit: str) -> Path:
    """A released commit's files, with its tests and pages amended, unpacked once."""
    patch = ROOT / ".ci" / f"amendments-{commit[:7]}.patch"
    amendments = patch.read_bytes() if patch.exists() else b""
    source = FOLDER / f"{commit[:7]}-{zlib.crc32(amendments):08x}" / "source"
    if source.exists():
        return source
    archive = _git("archive", commit)
    if archive.returncode != 0:
        sys.exit(
            f"This checkout lacks the released commit {commit}.\n"
            "In a shallow clone, run `git fetch --unshallow` first."
        )
    unfinished = source.with_name("unpacking")
    shutil.rmtree(unfinished, ignore_errors=True)
    unfinished.mkdir(parents=True)
    subprocess.run(["tar", "-x", "-C", unfinished], input=archive.stdout, check=True)
    if amendments:
        _run_quietly("patch", "--strip=1", "--directory", unfinished, "--input", patch)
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


def released_library(commit: str = COMMITS[-1]) -> Path:
    source = released_source(commit)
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
    print(released_source(sys.argv[1]))
