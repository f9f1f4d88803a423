"""The completion scripts, tried in the shells themselves."""

import os
import pty
import re
import select
import shlex
import shutil
import subprocess

import pytest

PATIENCE = 60  # seconds; only a failing test waits this long

# What is typed before Tab, and what the line then is.
LINES = {
    "iso": "isotopes",
    "help maxc": "help maxconv",
    "completion z": "completion zsh",
    "top --larg": "top --largest",
    "top quotes.csv --format mark": "top quotes.csv --format markdown",
    "top --layout=col": "top --layout=columns",
    "top --largest quo": "top --largest quotes.csv",
    "top -o quo": "top -o quotes.csv",
    "top -k quo": "top -k quo",
    "stats sham": "stats shamos",
    "stats center quo": "stats center quotes.csv",
    "isotopes --pept": "isotopes --peptide",
    "isotopes H2O --pept": "isotopes H2O --peptide",
    "isotopes --file quo": "isotopes --file quotes.csv",
    "isotopes quo": "isotopes quo",
    "kth --pept": "kth --pept",
}
SHELLS = {
    "bash": (["bash", "--norc", "-i"], 'eval "$(cat script)"'),
    "zsh": (["zsh", "-fi"], 'autoload compinit; compinit -uD; eval "$(cat script)"'),
    "zsh from fpath": (["zsh", "-fi"], "fpath=($PWD $fpath); autoload compinit; compinit -uD"),
    "fish": (["fish", "--no-config", "-i"], "source script"),
}


def wait_for_line(terminal: int) -> str:
    """What the stand-in for the command prints next."""
    seen = b""
    while not (found := re.search(rb"\[ran (.*?)\]", seen)):
        assert select.select([terminal], [], [], PATIENCE)[0], seen
        seen += os.read(terminal, 4096)
    return found[1].decode()


OTHER_SHELLS = [pytest.param(name, marks=pytest.mark.extended) for name in list(SHELLS)[1:]]


@pytest.mark.parametrize("shell", ["bash", *OTHER_SHELLS])
def test_tab_completes_the_line(cartsum, write, tmp_path, shell):
    words, loading = SHELLS[shell]
    assert shutil.which(words[0]), f"this test needs {words[0]}"
    script = cartsum("completion", words[0]).out
    write(script, "_cartsum" if "fpath" in shell else "script")
    write("", "quotes.csv")
    write('#!/bin/sh\necho "[ran $*]"\n', "cartsum").chmod(0o755)
    path = f"{tmp_path}:{os.environ['PATH']}"
    ours, theirs = pty.openpty()
    with subprocess.Popen(
        ["setsid", "--ctty", *words],
        **dict.fromkeys(("stdin", "stdout", "stderr"), theirs),
        cwd=tmp_path,
        env={"PATH": path, "HOME": str(tmp_path), "TERM": "dumb", "LANG": "C.UTF-8"},
    ) as process:
        try:
            os.write(ours, f"{loading}; cartsum ready\n".encode())
            assert wait_for_line(ours) == "ready"
            for typed, completed in LINES.items():
                os.write(ours, f"cartsum {typed}\t\n".encode())
                assert wait_for_line(ours) == completed
        finally:
            process.kill()
            os.close(ours)
            os.close(theirs)


def test_every_flag_in_help_is_offered(cartsum, write):
    script = shlex.quote(str(write(cartsum("completion", "bash").out)))
    commands = re.findall(r"^  (\w+)  ", cartsum("--help").out, re.M)
    assert "top" in commands
    for name in commands:
        line = f". {script}; COMP_WORDS=(cartsum {name} --) COMP_CWORD=2; _cartsum"
        offered = subprocess.check_output(
            ["bash", "-c", line + '; echo "${COMPREPLY[@]}"'], text=True
        )
        assert offered.split() == re.findall(
            r"^  (?:-\w, )?(--[\w-]+)", cartsum(name, "-h").out, re.M
        )


def test_another_shell_is_bad_usage(cartsum):
    assert "bash, zsh and fish" in cartsum("completion", "tcsh", status=2).err
