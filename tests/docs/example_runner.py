"""Runs the examples of a Markdown page, in order, in the current folder.

python   Run in a namespace that the page's blocks share. A block with `>>>` is a doctest.
console  Each `$ command` must print exactly the lines under it, standard error included.
c        A block that holds `int main` must compile without a warning, and exit with 0.
"""

import doctest
import os
import re
import shlex
import subprocess
import textwrap
from dataclasses import dataclass

FENCE = re.compile(r"^( *)(`{3,}) *(\w*).*\n((?:.*\n)*?)\1\2 *$", re.MULTILINE)
# A command goes on to the next line after a backslash, a pipe or &&.
COMMAND = re.compile(r"^\$ ((?:.*(?:\\|\||&&)\n)*.*)\n", re.MULTILINE)
TIMEOUT_SECONDS = 120


@dataclass
class Block:
    page: str
    line: int  # of the opening fence
    language: str
    text: str

    @property
    def place(self):
        return f"{self.page}:{self.line}"


def find_examples(page, markdown):
    blocks = [
        Block(page, markdown.count("\n", 0, found.start()) + 1, found[3], textwrap.dedent(found[4]))
        for found in FENCE.finditer(markdown)
    ]
    return [
        block
        for block in blocks
        if block.language in ("python", "console")
        or (block.language == "c" and "int main" in block.text)
    ]


def run_examples(blocks):
    namespace = {"__name__": "__main__"}
    for block in blocks:
        if block.language == "console":
            run_console(block)
        elif block.language == "c":
            run_c(block)
        elif re.search(r"^>>> ", block.text, re.MULTILINE):
            run_doctest(block, namespace)
        else:
            exec(compile("\n" * block.line + block.text, block.page, "exec"), namespace)


def run_doctest(block, namespace):
    test = doctest.DocTestParser().get_doctest(block.text, {}, block.place, block.page, block.line)
    test.globs = namespace  # the parser would have copied it
    report = []
    runner = doctest.DocTestRunner(verbose=False)
    assert not runner.run(test, out=report.append, clear_globs=False).failed, "".join(report)


def run(command, **keywords):
    return subprocess.run(
        command,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="backslashreplace",
        timeout=TIMEOUT_SECONDS,
        check=False,
        **keywords,
    )


def run_console(block):
    before, *parts = COMMAND.split(block.text)
    commands, shown = parts[0::2], parts[1::2]
    assert commands and not before.strip(), f"{block.place}: the block must start with `$ `"
    # One shell runs them all, so that `cd` and `$?` work. NULs set off each exit status.
    report_status = "status=$?; printf '\\0%d\\0' $status; (exit $status)"
    script = "".join(f"{command}\n{report_status}\n" for command in commands)
    output = run(["bash", "-c", script], stdin=subprocess.DEVNULL).stdout
    *fields, rest = output.split("\0")
    assert len(fields) == 2 * len(commands), f"{block.place}: the shell stopped early: {rest}"
    for command, expected, actual, status in zip(
        commands, shown, fields[0::2], fields[1::2], strict=True
    ):
        where = f"{block.place}: $ {command}"
        assert actual.rstrip("\n") == expected.rstrip("\n"), (
            f"{where}\n-- printed:\n{actual}-- but the page shows:\n{expected}"
        )
        assert status == "0" or expected.strip(), f"{where}\nfailed in silence, status {status}"


def run_c(block):
    compiler = shlex.split(os.environ.get("CC", "cc"))
    flags = ["-std=c11", "-Wall", "-Wextra", "-Werror", "-Iinclude", "-o", "build/example"]
    inputs = ["-x", "c", "-", "-x", "none", "build/libcartsum.a", "-lm", "-pthread"]
    source = f'#line {block.line + 1} "{block.page}"\n{block.text}'
    built = run(compiler + flags + inputs, input=source)
    assert built.returncode == 0, f"{block.place} does not compile:\n{built.stdout}"
    ran = run(["build/example"], stdin=subprocess.DEVNULL)
    assert ran.returncode == 0, f"{block.place} exits with {ran.returncode}:\n{ran.stdout}"
