"""Fixtures that run the command under test: $CARTSUM, or build/cartsum.

If that command was built without zlib or Expat, $CARTSUM_LACKS must say so. A test then ends as
skipped when it first needs them.
"""

import csv
import io
import os
import re
import shlex
import subprocess
from dataclasses import dataclass
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
UNDER_WINE = os.environ.get("CARTSUM", "").endswith(".exe")


def pytest_runtest_setup(item):
    if UNDER_WINE and (mark := item.get_closest_marker("posix")):
        pytest.skip(f"Windows has no {mark.args[0]}")


def skip_if_a_library_is_lacking(message: str) -> None:
    needed = re.search(r"was built without (zlib|Expat)", message)
    if needed and needed[1] in os.environ.get("CARTSUM_LACKS", ""):
        pytest.skip(f"this build has no {needed[1]}")


@dataclass
class Result:
    """What one run printed."""

    raw: bytes
    err: str

    @property
    def out(self) -> str:
        return self.raw.decode()

    @property
    def lines(self) -> list[str]:
        return self.out.splitlines()

    @property
    def rows(self) -> list[dict[str, str]]:
        return list(csv.DictReader(io.StringIO(self.out, newline="")))


@pytest.fixture(scope="session")
def program() -> list[str]:
    """The command line's first words. $CARTSUM may start with an emulator."""
    words = shlex.split(os.environ.get("CARTSUM", "")) or [str(ROOT / "build" / "cartsum")]
    return [os.path.abspath(word) if os.path.isfile(word) else word for word in words]


@pytest.fixture(scope="session")
def cartsum(program):
    """Runs the command, and asserts its exit status. Other keywords go to subprocess.run."""

    def run(*arguments, stdin: str | bytes = b"", status: int = 0, **options) -> Result:
        done = subprocess.run(
            [*program, *map(str, arguments)],
            input=stdin.encode() if isinstance(stdin, str) else stdin,
            capture_output=True,
            timeout=120,
            check=False,
            **options,
        )
        result = Result(done.stdout, done.stderr.decode())
        skip_if_a_library_is_lacking(result.err)
        assert done.returncode == status, result.err
        assert "Sanitizer" not in result.err and "runtime error" not in result.err, result.err
        return result

    return run


@pytest.fixture(scope="session")
def best(cartsum):
    """The cells of the best row after its rank, from a file that is read with no notice."""

    def best_row(path, *flags, **options) -> str:
        result = cartsum("top", path, "-k", 1, *flags, **options)
        assert result.err == ""
        return result.lines[1].removeprefix("1,")

    return best_row


@pytest.fixture(scope="session")
def refusal(cartsum):
    """The message with which a file is refused."""

    def message(path, *flags, **options) -> str:
        result = cartsum("top", path, "-k", 1, *flags, status=1, **options)
        assert result.out == ""
        return result.err

    return message


@pytest.fixture
def write(tmp_path):
    """Writes text or bytes to a file in the test's folder, and returns its path."""

    def write_file(content: str | bytes, name: str = "input.csv") -> Path:
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write_file
