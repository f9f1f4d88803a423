"""--help and the man page: each names every command and flag."""

import os
import re
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(scope="module")
def helps(cartsum):
    """Each command's --help, by name."""
    section = cartsum("--help").out.split("Commands:\n")[1].split("\n\n")[0]
    return {name: cartsum(name, "--help").out for name in re.findall(r"^  (\w+)", section, re.M)}


@pytest.fixture(scope="module")
def manual(program):
    """The man page that was built beside the command, as a reader sees it."""
    page = Path(program[-1]).parent / "cartsum.1"
    if not page.exists() and "CARTSUM_LACKS" in os.environ:
        pytest.skip("a build for another system makes no man page")
    words = ["groff", "-man", "-ww", "-Tascii", "-P-cbou", "-rLL=200n", page]
    done = subprocess.run(words, capture_output=True, text=True, check=True)
    assert done.stderr == ""
    return done.stdout


def test_help_lists_every_command(cartsum, helps):
    assert set(helps) == {path.stem for path in (ROOT / "cli/commands").glob("*.c")}
    for name, text in helps.items():
        assert f"Examples:\n  cartsum {name} " in text
        assert cartsum("--help", name).out == text


def test_version(cartsum):
    assert re.fullmatch(r"cartsum \d+\.\d+\.\d+\n", cartsum("--version").out)


@pytest.mark.extended
def test_the_man_page_has_every_command_flag_and_example(helps, manual):
    options = manual.split("\nOPTIONS\n")[1]
    for name, text in helps.items():
        section = re.search(rf"^   {name}\n(.*?)^ {{0,3}}\S", manual, re.M | re.S)[1]
        flags = re.findall(r"^  ((?:-\w, )?--?[\w-]+)", text, re.M)
        assert "-o, --output" in flags
        assert [f for f in flags if not re.search(rf"^ +{f}\s", section + options, re.M)] == []
        assert all(line in section for line in re.findall(r"^  (cartsum .*)", text, re.M))
    assert not re.search(r"@\w+@", manual)


@pytest.mark.extended
def test_help_command_gives_all_that_the_man_page_says(cartsum, helps, manual):
    shown = cartsum("help", "kth", env={"PATH": "", "MANPATH": ""}).out
    assert shown.startswith(helps["kth"])
    general = manual[manual.index("\nINPUT\n") : manual.rindex("\ncartsum ")]
    assert "EXIT STATUS" in general and " ".join(general.split()) in " ".join(shown.split())
    assert max(map(len, shown.removeprefix(helps["kth"]).splitlines())) <= 80
