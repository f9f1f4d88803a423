"""A table's columns line up by one table of Unicode widths, whatever the system and locale."""

import os

import pytest


@pytest.mark.parametrize(
    ("label", "width"),
    [
        ("\u0436", 1),
        ("e\u0301", 1),
        ("a\u200bb", 2),
        ("\u8cea", 2),
        ("\U0001f9ea", 2),
        ("\U0001fae8", 2),  # new in Unicode 15, which an older C library doesn't know
    ],
    ids=ascii,
)
def test_a_label_is_padded_by_its_width(cartsum, label, width):
    content = f"part,supplier,price\nFrame,{label},1\nM,x,1\n"
    env = {**os.environ, "LC_ALL": "C"}
    result = cartsum("top", "-", "-k", 1, "--format", "table", stdin=content, env=env)
    assert result.lines[1].endswith(label + " " * (len("Frame  ") - width) + "x")
