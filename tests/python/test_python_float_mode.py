"""The caller's floating-point mode changes no result, and is left as it was."""

import contextlib
import ctypes
import pickle
import platform
import signal
import struct
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import cartsum
from isolated import run_isolated

# For each mode, the bits to set in glibc's fenv_t, as {offset of a 32-bit word: bits}.
MODES = {
    "x86_64": {
        "flush-to-zero": {28: 0x8000},
        "denormals-are-zero": {28: 0x40},
        "fast-math": {28: 0x8040},
        "downward": {0: 0x400, 28: 0x2000},
        "upward": {0: 0x800, 28: 0x4000},
        "toward-zero": {0: 0xC00, 28: 0x6000},
    },
    "aarch64": {
        "fast-math": {0: 1 << 24},
        "upward": {0: 1 << 22},
        "downward": {0: 2 << 22},
        "toward-zero": {0: 3 << 22},
    },
}.get(platform.machine(), {})

pytestmark = pytest.mark.skipif(
    not MODES or platform.libc_ver()[0] != "glibc", reason="the layout of fenv_t is not known here"
)


@contextlib.contextmanager
def float_mode(name):
    libm = ctypes.CDLL("libm.so.6")
    before = ctypes.create_string_buffer(64)
    libm.fegetenv(before)
    changed = ctypes.create_string_buffer(before.raw)
    for offset, bits in MODES[name].items():
        struct.pack_into("I", changed, offset, struct.unpack_from("I", before, offset)[0] | bits)
    libm.fesetenv(changed)
    try:
        yield
    finally:
        libm.fesetenv(before)


def arithmetic(one=1.0, tiny=5e-324, small=2.0**-1022):
    """Bytes that differ from each mode to every other."""
    return struct.pack("5d", one / 10, -one / 10, one / 3, tiny * 2**60, small / 4)


def check_same(mode, calls):
    expected = {name: pickle.dumps(call()) for name, call in calls.items()}
    default = arithmetic()
    with float_mode(mode):
        own = arithmetic()
        assert own != default
        for name, call in calls.items():
            assert pickle.dumps(call()) == expected[name], f"{name} gives another result"
            assert arithmetic() == own, f"{name} changes the mode"


def check_packed_integers():
    arrays = np.random.default_rng(0).integers(0, 10**6, (8, 200))
    for k in 1000, 100_000:
        check_same("fast-math", {k: lambda k=k: cartsum.smallest(arrays, k, return_indices=True)})


def test_flush_to_zero_does_not_spoil_integers():
    run_isolated(check_packed_integers)


def refusal(call):
    with pytest.raises(ValueError) as caught:
        call()
    return str(caught.value)


def calls_on(arrays, limit, **options):
    weights = [range(len(array)) for array in arrays]
    return {
        "smallest": lambda: cartsum.smallest(arrays, 50, return_indices=True, **options),
        "largest": lambda: cartsum.largest(arrays, 50, **options),
        "within": lambda: cartsum.within(arrays, limit, method="sort-tree", **options),
        "stream": lambda: list(cartsum.stream(arrays, batch=5, **options)),
        "kth": lambda: cartsum.kth(arrays, 2, **options),
        "count": lambda: [cartsum.count(arrays, limit, largest=way, **options) for way in (0, 1)],
        "value_of": lambda: cartsum.value_of(arrays, [0] * len(arrays), **options),
        "maxconv": lambda: cartsum.maxconv(arrays, **options),
        "with_prior": lambda: cartsum.with_prior(arrays, weights, {0: 0, 1: 0}, 9, **options),
        "dask": lambda: cartsum.dask.smallest(arrays, 9, chunk=4, **options).compute(),
        "lohify": lambda: cartsum.lohify(arrays[0], 2),
        "center": lambda: cartsum.stats.center(arrays[0]),
        "shift": lambda: cartsum.stats.shift(arrays[0], arrays[-1]),
        "shamos": lambda: cartsum.stats.shamos(arrays[0]),
        "qn": lambda: cartsum.stats.qn(arrays[0]),
    }


def check_every_call(mode):
    tenths = [Decimal(digit) / 10 for digit in range(1, 8)]
    problems = {
        "long integers": calls_on([np.arange(2**60, 2**60 + 999, 111), [0.5]], 2**60 + 300),
        "long integers in a list": calls_on([[2**60 + 1, 2**60 + 255, 0.5]], 2**60 + 1),
        "subnormal float32": calls_on(np.float32([[1e-40, 3e-42], [0, 1e-45]]), np.float32(1e-41)),
        "subnormal float64": calls_on([[5e-324, 1e-320, -1e-315]], 1e-321),
        "long double": calls_on([np.arange(1, 5, dtype=np.longdouble) / 10], Fraction(3, 10)),
        "Decimals and floats": calls_on([tenths, [0.0, Fraction(1, 3)]], Decimal("0.3")),
        "Decimals": calls_on([tenths, tenths], 0.7),
        "decimals": calls_on([[2.675, 0.1], np.float32([0.135, 0.2])], 0.3, decimals=2),
        "products": calls_on([[0.1, 1e-160], [0.3, 1e-160]], 1e-320, product=True),
    }
    calls = {
        f"{name} on {kind}": call for kind, some in problems.items() for name, call in some.items()
    }
    table = {"C": {12: Fraction(9, 10), 13: Decimal("0.1")}}
    level = Fraction(9, 10)
    calls["isotopes"] = lambda: cartsum.isotopes("C60H9", coverage=level, table=table)
    calls["isotope_stream"] = lambda: list(cartsum.isotope_stream("C6H2", batch=5, table=table))
    calls["interval"] = lambda: cartsum.stats.center(range(20), confidence=level)
    calls["an error"] = lambda: refusal(lambda: cartsum.smallest([[None]], 1))
    calls["a subnormal weight"] = lambda: refusal(
        lambda: cartsum.with_prior([[1]], [[5e-324]], range(1), 1)
    )
    check_same(mode, calls)


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.extended
def test_every_call(mode):
    run_isolated(check_every_call, mode)


def check_signal_handler():
    def stop(*_):
        raise TimeoutError(arithmetic())

    arrays = np.random.default_rng(1).random((8, 1024))
    signal.signal(signal.SIGALRM, stop)
    with float_mode("upward"):
        own = arithmetic()
        with pytest.raises(TimeoutError) as caught:
            signal.setitimer(signal.ITIMER_REAL, 0.2)
            cartsum.kth(arrays, 10**15, max_memory=16e9)
        assert caught.value.args[0] == own == arithmetic()


def test_a_signal_handler_that_the_library_runs_has_the_callers_mode():
    run_isolated(check_signal_handler)
