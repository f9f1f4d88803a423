"""The command as a process: pipes, signals, terminals, files that must stay whole, and limits."""

import os
import pty
import random
import resource
import select
import signal
import subprocess
import time
from contextlib import contextmanager

import pytest

PATIENCE = 60  # seconds; only a failing test waits this long
THREADED_BYTES = 10**7  # of rows, by when batches are large enough for several threads


@pytest.fixture
def endless(write):
    """A problem whose sums never run out."""
    rng = random.Random(0)
    lines = (" ".join(str(rng.randrange(10**9)) for _ in range(256)) for _ in range(8))
    return write("\n".join(lines), "endless.txt")


@pytest.fixture
def earlier(tmp_path):
    """An output file that is alone in its folder."""
    (tmp_path / "out").mkdir()
    path = tmp_path / "out" / "best.csv"
    path.write_text("earlier\n")
    return path


@pytest.fixture
def stopped_by(program):
    """The status after a signal. Wine passes on the last byte of Windows' own for Ctrl-C."""
    return lambda number: 0x3A if program[-1].endswith(".exe") else -number


@pytest.fixture
def start(program):
    @contextmanager
    def started(*arguments, **options):
        def hear_ctrl_c():  # a shell's background jobs, and so perhaps these tests, ignore it
            signal.signal(signal.SIGINT, signal.SIG_DFL)

        with subprocess.Popen(
            [*program, *map(str, arguments)], preexec_fn=hear_ctrl_c, **options
        ) as process:
            try:
                yield process
            finally:
                process.kill()

    return started


def limited(kind, amount):
    return {"preexec_fn": lambda: resource.setrlimit(kind, (amount, amount))}


def is_untouched(path) -> bool:
    return path.read_text() == "earlier\n" and os.listdir(path.parent) == [path.name]


def without_cursor_codes(shown: bytes) -> bytes:
    """Wine's console hides the cursor while it draws."""
    return shown.replace(b"\x1b[?25l", b"").replace(b"\x1b[?25h", b"")


def read_until(descriptor, wanted: bytes) -> bytes:
    seen = b""
    while wanted not in seen:
        assert select.select([descriptor], [], [], PATIENCE)[0], seen
        seen += os.read(descriptor, 4096)
    return seen


@pytest.mark.parametrize(
    "flags", [("--values-only",), ("--format", "table"), ("--format", "jsonl")]
)
def test_a_closed_pipe_ends_a_stream_quietly(start, endless, flags):
    with start(
        "top", endless, "--all", *flags, stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as process:
        assert process.stdout.readline().endswith(b"\n")
        process.stdout.close()
        assert (process.wait(PATIENCE), process.stderr.read()) == (0, b"")


def test_a_pipe_that_closes_while_threads_are_printing(start, endless):
    arguments = ("top", endless, "--all", "--threads", 3)
    with start(*arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert len(process.stdout.read(THREADED_BYTES)) == THREADED_BYTES
        process.stdout.close()
        assert (process.wait(PATIENCE), process.stderr.read()) == (0, b"")


@pytest.mark.posix("limit on the size of files")
def test_a_disk_that_fills_while_threads_are_printing(cartsum, endless, earlier):
    arguments = ("top", endless, "--all", "--threads", 3, "-o", earlier)
    full = cartsum(*arguments, status=1, **limited(resource.RLIMIT_FSIZE, THREADED_BYTES))
    assert "can't write" in full.err and is_untouched(earlier)


@pytest.mark.parametrize("threads", [1, 3])
def test_ctrl_c_cuts_no_row_of_a_redirected_stream(start, stopped_by, endless, tmp_path, threads):
    path = tmp_path / "rows.csv"
    arguments = ("top", endless, "--all", "--threads", threads)
    with path.open("wb") as rows, start(*arguments, stdout=rows) as process:
        while process.poll() is None and path.stat().st_size < THREADED_BYTES:
            time.sleep(0.001)
        process.send_signal(signal.SIGINT)
        assert process.wait(PATIENCE) == stopped_by(signal.SIGINT)
    *lines, rest = path.read_bytes().split(b"\n")
    assert rest == b"" and lines[-1].startswith(b"%d," % (len(lines) - 1))


def test_a_closed_pipe_ends_work_that_has_printed_nothing(start, write):
    # These sums tie enough to fit in memory, so the work is not refused, and takes many minutes.
    rng = random.Random(0)
    lines = (" ".join(str(rng.randrange(3 * 10**5)) for _ in range(256)) for _ in range(8))
    slow = write("\n".join(lines), "slow.txt")
    with start("kth", slow, "-k", "9e18", "--type", "f64", stdout=subprocess.PIPE) as process:
        process.stdout.close()
        assert process.wait(PATIENCE) == 0


@pytest.mark.parametrize(
    "number",
    [
        signal.SIGINT,
        *(
            pytest.param(n, marks=pytest.mark.posix(n.name))
            for n in (signal.SIGTERM, signal.SIGHUP)
        ),
    ],
)
def test_a_signal_leaves_the_earlier_file(start, stopped_by, endless, earlier, number):
    if signal.getsignal(number) == signal.SIG_IGN and number != signal.SIGINT:
        pytest.skip("the tests were started with this signal ignored")
    with start("top", endless, "--all", "-o", earlier) as process:
        while process.poll() is None and len(os.listdir(earlier.parent)) == 1:
            time.sleep(0.001)
        process.send_signal(number)
        assert process.wait(PATIENCE) == stopped_by(number)
    assert is_untouched(earlier)


def test_failures_leave_the_earlier_file(cartsum, endless, earlier):
    cartsum("top", "-", "-k", 1, "-o", earlier, stdin="1\nx\n2\n", status=1)
    assert is_untouched(earlier)
    deep = cartsum(
        "top", endless, "-k", 1, "--skip", "1e18", "--max-memory", "8M", "-o", earlier, status=1
    )
    assert "--max-memory" in deep.err and is_untouched(earlier)


@pytest.mark.posix("limit on the size of files")
def test_a_failed_write_leaves_the_earlier_file(cartsum, endless, earlier):
    full = cartsum(
        "top", endless, "--all", "-o", earlier, status=1, **limited(resource.RLIMIT_FSIZE, 10**5)
    )
    assert "can't write" in full.err and is_untouched(earlier)


@pytest.mark.parametrize(
    "arguments", [("top", "-", "-k", "1"), ("--help",), ("top", "--help"), ("--version",)]
)
def test_a_full_disk_is_an_error(program, arguments):
    with open("/dev/full", "wb") as full:
        done = subprocess.run(
            [*program, *arguments], input=b"1\n", stdout=full, stderr=subprocess.PIPE, check=False
        )
    assert done.returncode == 1 and b"No space left" in done.stderr


def test_an_input_is_never_replaced(cartsum, write, tmp_path):
    path = write("1\n2\n")
    (tmp_path / "link").symlink_to(path)
    assert "input file" in cartsum("top", path, "-k", 1, "-o", tmp_path / "link", status=2).err
    assert path.read_text() == "1\n2\n"


@pytest.mark.posix("file modes")
def test_replacing_keeps_the_mode_and_the_link(cartsum, earlier):
    earlier.chmod(0o640)
    link = earlier.parent / "link"
    link.symlink_to(earlier.name)
    cartsum("kth", "-", "-k", 1, "-o", link, stdin="7\n")
    assert link.is_symlink() and earlier.read_text() == "7\n"
    assert earlier.stat().st_mode & 0o777 == 0o640
    assert sorted(os.listdir(earlier.parent)) == ["best.csv", "link"]


def test_output_that_is_not_a_plain_file(cartsum, tmp_path):
    assert cartsum("kth", "-", "-k", 1, "-o", "-", stdin="7\n").out == "7\n"
    os.mkfifo(tmp_path / "fifo")
    reader = os.open(tmp_path / "fifo", os.O_RDONLY | os.O_NONBLOCK)
    cartsum("kth", "-", "-k", 1, "-o", tmp_path / "fifo", stdin="7\n")
    assert os.read(reader, 9) == b"7\n"
    os.close(reader)
    for path in [tmp_path, tmp_path / "absent" / "a.csv"]:
        assert "can't write" in cartsum("kth", "-", "-k", 1, "-o", path, stdin="7\n", status=1).err


def test_a_terminal_gets_a_table_and_no_binary(start, write):
    ours, theirs = pty.openpty()
    with start("top", write("1\n"), "-k", 1, "--quiet", stdout=theirs, stderr=theirs) as process:
        shown = without_cursor_codes(read_until(ours, b"\n   1"))
        assert shown.splitlines()[0] == b"rank  sum  x1"
        assert process.wait(PATIENCE) == 0
    with start(
        "top", write("1\n"), "-k", 1, "--format", "npy", stdout=theirs, stderr=theirs
    ) as process:
        assert b"NUMPY" not in read_until(ours, b"npy is binary")
        assert process.wait(PATIENCE) == 2
    os.close(ours)
    os.close(theirs)


def test_the_progress_bar_is_for_terminals_and_is_wiped(start, stopped_by, endless):
    ours, theirs = pty.openpty()
    arguments = ("top", endless, "-k", "1e12")
    with (
        start(*arguments, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as piped,
        start(*arguments, stdout=subprocess.DEVNULL, stderr=theirs) as shown,
    ):
        assert b"of 1 trillion" in read_until(ours, b"left")
        for process in (piped, shown):
            process.send_signal(signal.SIGINT)
            assert process.wait(PATIENCE) == stopped_by(signal.SIGINT)
        assert piped.stderr.read() == b""
    os.write(theirs, b"$")
    assert without_cursor_codes(read_until(ours, b"$")).endswith(b"\r\x1b[K$")
    os.close(ours)
    os.close(theirs)


def test_a_stream_far_larger_than_the_memory_limit(cartsum, endless):
    flags = ("-k", "1e7", "--format", "npy", "--max-memory", "32M", "-o", os.devnull)
    assert cartsum("top", endless, *flags).err == ""
    assert "--max-memory" in cartsum("top", endless, *flags, "--method", "sort-tree", status=1).err


@pytest.mark.posix("limit on address space")
def test_too_large_a_k_under_an_address_space_limit(cartsum, program, endless):
    limit = limited(resource.RLIMIT_AS, 2_000_000 * 1024)
    if subprocess.run(
        [*program, "--version"], capture_output=True, check=False, **limit
    ).returncode:
        pytest.skip("a sanitizer or an emulator needs more address space")
    result = cartsum("top", endless, "-k", "1e13", "--method", "sort-tensor", status=1, **limit)
    assert "TB of working memory, and the memory limit is 1.54 GB" in result.err
    assert "--max-memory" in result.err and result.out == ""


@pytest.mark.parametrize(
    "words",
    [
        "-o /dev/fd/3 3>>log",
        "-o /dev/stderr 2>>log",
        "-o /dev/stdout >>log",
        "-o /proc/self/fd/7 7>>log",
        "-o link 3>>log",
    ],
)
@pytest.mark.posix("/dev/fd")
def test_a_file_that_the_shell_opened_is_appended_to(program, write, tmp_path, words):
    log = write("earlier\n", "log")
    (tmp_path / "link").symlink_to("/dev/fd/3")
    line = f'echo 5 | "$@" kth - -k 1 {words}'
    subprocess.run(["sh", "-c", line, "sh", *program], cwd=tmp_path, check=True)
    assert log.read_text() == "earlier\n5\n"


def test_a_file_that_is_only_named_like_a_descriptor_is_replaced(cartsum, write):
    path = write("earlier\n", "2")
    assert cartsum("kth", "-", "-k", 1, "-o", path, stdin="5\n").err == ""
    assert path.read_text() == "5\n"
