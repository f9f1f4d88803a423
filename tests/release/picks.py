"""Sets of several options from each group, with and without a budget, bit for bit."""

from ctypes import c_int64, c_size_t, c_uint64, c_void_p

import numpy as np

from tests.release.comparison import Comparison, same_bits
from tests.release.library import Array, Input, Library, Options, Sized
from tests.release.problems import SUMS, Rng, draw_problem, log_uniform


class Picks(Sized):
    _fields_ = (
        ("size", c_size_t),
        *((name, c_void_p) for name in ("least", "most")),
        ("set_size", c_size_t),
        ("weights", c_void_p),
        *((name, c_int64) for name in ("low", "high")),
        ("step", c_uint64),
    )


def compare_picks(both: Comparison, rng: Rng, seed: int) -> None:
    if not hasattr(both.released.calls, "cartsum_choose"):
        return
    problem = draw_problem(rng, list(SUMS)[seed % len(SUMS)])
    source = Input([array[:40] for array in problem.input.kept[:5]])
    least = np.array([rng.integers(min(len(array), 3) + 1) for array in source.kept], np.uintp)
    most = least + rng.integers(3, size=len(least), dtype=np.uintp)
    weights = Input([rng.integers(0, 30, len(array)) for array in source.kept])
    addresses = weights.table[:, 0].copy()
    high = int(rng.integers(5, 25) * most.sum())
    picks = Picks(
        least=least.ctypes.data,
        most=most.ctypes.data,
        set_size=2**64 - 1,
        weights=addresses.ctypes.data,
        low=high - int(rng.choice([0, 5, high])),
        high=high,
    )
    k = log_uniform(rng, 1, 3000)

    def choose(library: Library, options: Options) -> list[Array]:
        rows = np.zeros((k, library.get("choose_width", c_size_t, source, picks)), np.uint32)
        return library.fill(
            "choose", (source, picks, 0, k, options), np.zeros(k, source.dtype), rows
        )

    both.check("picks", f"part of {problem.name}, k = {k}", problem.settings, choose, same_bits)
