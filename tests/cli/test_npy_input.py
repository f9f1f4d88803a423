""".npy input: every plain type, in either byte order and memory order, and damaged files."""

import io

import numpy as np
import pytest

TYPES = ["i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8", "f2", "f4", "f8"]


def npy(array, version=None) -> bytes:
    stream = io.BytesIO()
    np.lib.format.write_array(stream, np.asarray(array), version=version)
    return stream.getvalue()


@pytest.fixture
def sums(cartsum):
    return lambda content, *flags: (
        cartsum("top", "-", "--all", "--values-only", *flags, stdin=content).lines
    )


@pytest.mark.parametrize("memory_order", "CF")
@pytest.mark.parametrize("byte_order", "<>")
@pytest.mark.parametrize("kind", TYPES)
def test_types_and_orders(sums, kind, byte_order, memory_order):
    grid = np.array([[1, 2, 4], [10, 20, 100]], dtype=byte_order + kind, order=memory_order)
    assert sums(npy(grid)) == ["11", "12", "14", "21", "22", "24", "101", "102", "104"]


@pytest.mark.parametrize("kind", TYPES[:7])
def test_integer_extremes_stay_exact(sums, kind):
    ends = [np.iinfo(kind).min, np.iinfo(kind).max]
    assert sums(npy(np.array(ends, dtype=">" + kind))) == list(map(str, ends))


def test_every_half_float(sums):
    halves = np.arange(2**16, dtype="u2").view("f2")
    wanted = np.sort(halves[~np.isnan(halves)].astype(float))
    assert list(map(float, sums(npy(halves), "--drop-missing"))) == wanted.tolist()


def test_long_doubles_and_booleans(sums, program):
    assert sums(npy([True, False])) == ["0", "1"]
    if len(program) == 1:  # under an emulator, long double has another format than NumPy's here
        assert sums(npy(np.array([2.5, -1], dtype=np.longdouble))) == ["-1", "2.5"]


@pytest.mark.parametrize("version", [(1, 0), (2, 0), (3, 0)])
def test_versions(sums, version):
    assert sums(npy([2, 1], version)) == ["1", "2"]


def test_shapes_and_layouts(sums):
    assert sums(npy([[1], [2]])) == ["3"]
    assert sums(npy([1, 2]), "--layout", "rows") == ["1", "2"]
    assert sums(npy([[1, 10], [2, 20]]), "--layout", "columns") == ["11", "12", "21", "22"]
    assert sums(npy([[7, 1], [8, 10], [7, 2]]), "--layout", "long") == ["11", "12"]


def test_beside_text(cartsum, write):
    text = write("0.10\n")
    assert cartsum("kth", write(npy([2]), "a.npy"), text, "-k", 1).out == "2.10\n"
    assert cartsum("kth", text, write(npy([0.2]), "b.npy"), "-k", 1).out == "0.30000000000000004\n"


def test_uint64_past_int64(cartsum, sums):
    content = npy(np.array([1, 2**63], dtype="u8"))
    assert "element [1]" in cartsum("top", "-", "-k", 1, stdin=content, status=1).err
    assert sums(content, "--type", "f64") == ["1", "9.223372036854776e+18"]


def test_every_truncation_says_so(cartsum):
    whole = npy([1.5, 2.5])
    for length in [*range(6, 12), 60, 127, 128, len(whole) - 1]:
        assert "truncated .npy" in cartsum("top", "-", "-k", 1, stdin=whole[:length], status=1).err


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (npy([[1, 2], [np.nan, 3]]), "element [1, 0]: the value is missing ('NaN')"),
        (npy(np.zeros((2, 2, 2))), "3 dimensions"),
        (npy(5), "0 dimensions"),
        (npy(np.zeros((3, 0))), "empty array"),
        (npy([1j]), "'<c16'"),
        (npy(["a"]), "'<U1'"),
        (npy(np.array([[1], 2], dtype=object)), "Python objects"),
        (npy(np.zeros(2, dtype=[("x", "f8")])), "records"),
        (npy([1]) * 2, "goes on after its array"),
        (npy([1]).replace(b"shape", b"shope"), "damaged header"),
        (npy([1]).replace(b"(1,), }" + b" " * 24, b"(" + b"9" * 25 + b",), }"), "truncated"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(cartsum, content, message):
    assert message in cartsum("top", "-", "-k", 1, stdin=content, status=1).err
