"""Gzip files and .npz archives, what is too large to unpack, and a build without zlib and Expat."""

import gzip
import io
import resource
import struct
import subprocess
import zipfile
import zlib
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

WORKBOOK = Path(__file__).parents[1] / "data" / "exported" / "polars.xlsx"
PACKED = gzip.compress(b"1 2\n" * 50)


def npz(*unnamed, save=np.savez, **named) -> bytes:
    stream = io.BytesIO()
    save(stream, *unnamed, **named)
    return stream.getvalue()


def zipped(members: dict[str, bytes], method=zipfile.ZIP_DEFLATED) -> bytes:
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", method) as archive:
        for name, contents in members.items():
            archive.writestr(name, contents)
    return stream.getvalue()


def test_gzip_from_pandas_and_numpy(best, tmp_path):
    pd.DataFrame({"a": [10, 12], "b": [7, 5]}).to_csv(tmp_path / "a.csv.gz")
    np.savetxt(tmp_path / "a.txt.gz", [[10, 12], [7, 5]])
    assert best(tmp_path / "a.csv.gz") == best(tmp_path / "a.txt.gz") == "15,10,5"


def test_joined_and_padded_gzip_files_are_read_to_the_end(best):
    assert best("-", stdin=PACKED + gzip.compress(b"7 8\n") + bytes(9)).startswith("57,")


def test_a_gzip_file_larger_than_its_first_room(cartsum):
    packed = gzip.compress("".join(f"{i}\n" for i in range(10**5)).encode(), 1)
    assert cartsum("kth", "-", "-k", 10**5, stdin=packed).out == "99999\n"


@pytest.mark.parametrize("save", [np.savez, np.savez_compressed])
def test_npz_of_named_arrays(cartsum, save):
    content = npz(Frame=[10, 12], Motor=np.array([7, 5, 9], ">u2"), save=save)
    assert cartsum("top", "-", "-k", 1, stdin=content).lines == [
        "rank,sum,Frame,Motor",
        "1,15,10,5",
    ]


def test_npz_holds_the_same_numbers_as_npy(cartsum, write, tmp_path):
    arrays = [np.array([0.1, 1e300]), np.array([0.2, 0.35], "f4"), np.array([0, 1])]
    for i, array in enumerate(arrays):
        np.save(tmp_path / f"{i}.npy", array)
    for flags, chosen in [((), [0, 1, 2]), (("--decimals", 1), [1, 2])]:
        words = ("top", "--all", "--values-only", *flags)
        apart = cartsum(*words, *(tmp_path / f"{i}.npy" for i in chosen))
        assert cartsum(*words, write(npz(*(arrays[i] for i in chosen)))).out == apart.out
    assert cartsum("kth", "-", "-k", 1, stdin=npz([0.1], [0.2])).out == "0.30000000000000004\n"


def test_npz_in_the_long_layout(best):
    by = np.array(["Müller", "B", "🙂"], ">U8")
    content = npz(part=["Frame", "Frame", "Motor"], supplier=by, price=[10, 12, 2**60 + 1])
    assert best("-", stdin=content) == f"{2**60 + 11},Müller,🙂"


def test_a_matrix_in_npz(best, refusal):
    assert best("-", stdin=npz([[1, 2, 3], [20, 10, 30]])) == "11,1,10"
    content = npz(scores=[[1, 2, 3], [20, 10, 30]], key=[0, 1])
    assert "choose one of 'scores', 'key' with --sheet" in refusal("-", stdin=content)
    assert best("-", "--sheet", "scores", stdin=content) == "11,1,10"


def test_zip64(best, monkeypatch):
    monkeypatch.setattr(zipfile, "ZIP64_LIMIT", 1)
    monkeypatch.setattr(zipfile, "ZIP_FILECOUNT_LIMIT", 0)
    assert best("-", stdin=npz([1, 2], [4, 3])) == "4,1,3"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (PACKED[:-1], "truncated gzip"),
        (PACKED[:-8] + bytes(8), "damaged gzip"),
        (PACKED + b"3,4\n", "other data follow it"),
        (gzip.compress(PACKED), "compressed twice"),
        (gzip.compress(b"%PDF-1.7"), "is a PDF"),
        (npz([1, 2])[:-1], "damaged or truncated ZIP"),
        (npz([77]).replace(struct.pack("q", 77), struct.pack("q", 78)), "damaged or truncated ZIP"),
        (npz(a=[1, np.nan]), "item 2: the value is missing"),
        (npz(a=[1], k=5), "array 'k' has 0 dimensions"),
        (npz(a=[1], b=[]), "array 'b' holds an empty array"),
        (npz(a=np.array([[1], [2, 3]], object)), "Python objects"),
        (npz(a=np.array([2**63], "u8")), "past int64"),
        (zipped({"a.npy": b"1,2"}), "is not a .npy array"),
        (zipped({"a.npy": b"1,2"}, zipfile.ZIP_BZIP2), "only deflate"),
        (zipped({"a.csv": b"1,2"}), "unpack the table first"),
        (zipped({"mimetype": b"application/vnd.oasis.opendocument.spreadsheet"}), "(.ods)"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_archives(refusal, content, message):
    assert message in refusal("-", stdin=content)


# ---- 10 GB when unpacked ----

BLOCK = b"1\n" * 5_000_000


def with_ten_gigabytes(members: dict[str, bytes], name: str) -> bytes:
    """An archive whose last member is one packed block over and over."""
    packer = zlib.compressobj(wbits=-15)
    packed = (packer.compress(BLOCK) + packer.flush(zlib.Z_FULL_FLUSH)) * 1000 + packer.flush()
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for other, contents in members.items():
            archive.writestr(other, contents)
        archive.writestr(name, packed)
        entry = archive.getinfo(name)
        entry.compress_type, entry.file_size = zipfile.ZIP_DEFLATED, 1000 * len(BLOCK)
    return stream.getvalue()


def huge_workbook() -> bytes:
    sheet = "xl/worksheets/sheet1.xml"
    with zipfile.ZipFile(WORKBOOK) as book:
        return with_ten_gigabytes({n: book.read(n) for n in book.namelist() if n != sheet}, sheet)


@pytest.mark.parametrize(
    ("make", "kilobytes"),
    [
        (lambda: with_ten_gigabytes({}, "a.npy"), 2_000_000),
        (huge_workbook, 2_000_000),
        # A gzip file shows its size only by filling the memory, and less is quicker to fill.
        (lambda: gzip.compress(BLOCK) * 1000, 200_000),
    ],
    ids=["npz", "xlsx", "gzip"],
)
@pytest.mark.posix("limit on address space")
def test_what_unpacks_past_the_memory_limit_is_refused(refusal, write, make, kilobytes):
    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (1024 * kilobytes,) * 2)

    path = write(make(), "huge")
    assert f"{path} needs" in refusal(path, preexec_fn=limit)


def test_max_memory_bounds_what_is_unpacked(best, refusal):
    content = npz(np.zeros((2, 10**6)), save=np.savez_compressed)
    assert "needs 16 MB" in refusal("-", "--max-memory", "10M", stdin=content)
    assert best("-", "--max-memory", "100M", stdin=content) == "0,0,0"


def test_a_member_may_not_unpack_to_more_than_it_says(refusal):
    content = zipped({"a.npy": BLOCK})
    understated = content.replace(struct.pack("<I", len(BLOCK)), struct.pack("<I", 100))
    assert "damaged" in refusal("-", stdin=understated)


def test_a_build_without_the_libraries_names_them_and_reads_the_rest(program):
    bare = Path(program[-1]).parent / "cli" / "cartsum_without_libraries"
    bare = bare.with_suffix(Path(program[-1]).suffix)
    if not bare.exists():
        pytest.skip("this needs a build with CARTSUM_TESTS")

    def run(content: bytes) -> tuple[int, str]:
        words = [*program[:-1], bare, "kth", "-", "-k", "1"]
        done = subprocess.run(words, input=content, capture_output=True, check=False)
        return done.returncode, (done.stdout + done.stderr).decode()

    assert run(b"[[1,2],[3]]") == run(b"a,1,2\nb,3\n") == (0, "4\n")
    for content, missing in [
        (PACKED, "zlib"),
        (npz([1]), "zlib"),
        (WORKBOOK.read_bytes(), "Expat and zlib"),
    ]:
        status, message = run(content)
        assert status == 1 and f"built without {missing}" in message
