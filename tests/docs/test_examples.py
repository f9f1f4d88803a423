"""Every example in README.md and docs/ runs, in a copy of the checkout, as its page shows."""

import os
import shutil
import sys
from pathlib import Path

import pytest

from example_runner import find_examples, run_examples

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(os.environ.get("CARTSUM", ROOT / "build/cartsum")).resolve()
PAGES = ["README.md", *sorted(str(page.relative_to(ROOT)) for page in ROOT.glob("docs/**/*.md"))]
EXAMPLES = {page: find_examples(page, (ROOT / page).read_text("utf-8")) for page in PAGES}


@pytest.fixture(autouse=True)
def in_a_copy_of_the_checkout(tmp_path, monkeypatch):
    copy = tmp_path / "cartsum"
    shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".*", "build", "dist", "__pycache__"))
    build = copy / "build"
    build.mkdir()
    (build / "cartsum").symlink_to(PROGRAM)
    for library in PROGRAM.parent.glob("libcartsum.*"):
        (build / library.name).symlink_to(library)
    monkeypatch.chdir(copy)
    for folder in (Path(sys.executable).parent, build):
        monkeypatch.setenv("PATH", str(folder), prepend=os.pathsep)


def marked(page):
    needs_dask = any("dask" in block.text for block in EXAMPLES[page])
    return pytest.param(page, marks=[pytest.mark.extended] * needs_dask)


@pytest.mark.parametrize("page", [marked(page) for page in PAGES if EXAMPLES[page]])
def test_page(page):
    run_examples(EXAMPLES[page])


def run_markdown(markdown):
    blocks = find_examples("page.md", markdown)
    run_examples(blocks)
    return len(blocks)


def test_runner_passes_right_examples_and_writes_outside_the_checkout():
    markdown = """
```python
price = 3
open("made-by-an-example", "w").write("text\\n")
```
```sh
false
```
1. In a list:
   ```python
   >>> price + 1
   4
   ```
```console
$ cat made-by-an-example |
  tr t T
TexT
$ echo no >&2; false
no
$ echo $?
1
```
```c
#include <cartsum/cartsum.h>
int main(void) { return cartsum_version()[0] == 0; }
```
```c
a fragment;
```
"""
    assert run_markdown(markdown) == 4
    assert not (ROOT / "made-by-an-example").exists()


@pytest.mark.parametrize(
    ("language", "text", "complaint"),
    [
        ("python", "assert 1 > 2, 'wrong'", "wrong"),
        ("python", ">>> 1 + 1\n3", "Expected"),
        ("console", "$ echo 1\n2", "the page shows"),
        ("console", "$ false", "in silence"),
        ("console", "$ exit\n$ true", "stopped early"),
        ("console", "echo 1", "must start"),
        ("c", "int main(void) { int unused; return 0; }", "does not compile"),
        ("c", "int main(void) { return 3; }", "exits with 3"),
    ],
)
def test_runner_fails_wrong_examples(language, text, complaint):
    with pytest.raises(AssertionError, match=complaint):
        run_markdown(f"```{language}\n{text}\n```\n")
