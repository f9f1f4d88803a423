"""Runs the README's command and Python examples with whichever cartsum is installed.

The current folder needs a copy of examples/.
"""

from pathlib import Path

from example_runner import find_examples, run_examples

readme = Path(__file__).resolve().parents[2] / "README.md"
blocks = find_examples(readme.name, readme.read_text("utf-8"))
assert {"console", "python"} <= {block.language for block in blocks}
run_examples([block for block in blocks if block.language != "c"])
