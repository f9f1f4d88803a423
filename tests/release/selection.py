"""Pages, streams, k-th values, counts and the jobs of inference.h, bit for bit."""

from collections.abc import Callable
from ctypes import c_size_t

import numpy as np

from tests.release.comparison import Comparison, same_bits
from tests.release.library import Array, Input, Library, Options, Prior
from tests.release.problems import KINDS, Problem, Rng, draw_problem, log_uniform

MOST_POSITIONS = 3_000_000  # of one page's tuples
Ask = Callable[[Library, Options], list[Array]]


def _buffers(source: Input, k: int, tuples: bool) -> tuple[Array, Array | None]:
    indices = np.zeros((k, source.array_count), np.uint32) if tuples else None
    return np.zeros(k, source.dtype), indices


def _in_one_order(page: list[Array]) -> list[Array]:
    """An unsorted page promises its rows, in any order. A hash of the tuples settles ties."""
    keys = [page[0]]
    if len(page) == 2:
        factors = np.random.default_rng(0).integers(2**63, size=page[1].shape[1], dtype=np.uint64)
        keys.insert(0, page[1] @ factors)
    order = np.lexsort(keys)
    return [part[order] for part in page]


def _top(source: Input, skip: int, k: int, tuples: bool) -> Ask:
    def ask(library: Library, options: Options) -> list[Array]:
        page = library.fill("top", (source, skip, k, options), *_buffers(source, k, tuples))
        return _in_one_order(page) if options.unsorted else page

    return ask


def _session(source: Input, steps: list[tuple[str, int, int, bool]]) -> Ask:
    """Pages, seeks and batches of the stream, all on one solver."""

    def ask(library: Library, options: Options) -> list[Array]:
        parts = []
        with library.handle("", source, options) as solver:
            for name, skip, k, tuples in steps:
                if name == "seek":
                    library.call("seek", solver, skip)
                    continue
                arguments = (solver, skip, k) if name == "page" else (solver, k)
                parts += library.fill(name, arguments, *_buffers(source, k, tuples))
        return parts

    return ask


def _query(source: Input, name: str, argument: int | Array) -> Ask:
    def ask(library: Library, options: Options) -> list[Array]:
        result = np.zeros(1, source.dtype if name == "kth" else np.uint64)
        with library.handle("", source, options) as solver:
            library.call(name, solver, argument, result)
        return [result]

    return ask


def _draw_page(rng: Rng, problem: Problem, most: int) -> tuple[int, int, bool]:
    tuples = bool(rng.random() < 0.6)
    most = min(most, MOST_POSITIONS // problem.input.array_count) if tuples else most
    k = log_uniform(rng, 1 if rng.random() < 0.5 else most // 30, most)
    deepest = min(problem.tuple_count, 10 ** int(rng.choice([3, 6, 9])))
    skip = 0 if rng.random() < 0.4 else log_uniform(rng, 1, deepest)
    return skip, k, tuples


def _compare_pages(both: Comparison, rng: Rng, problem: Problem) -> None:
    for topic, unsorted in (("sorted page", 0), ("sorted page", 0), ("unsorted page", 1)):
        page = _draw_page(rng, problem, 100_000 if unsorted else 600_000)
        settings = problem.settings | {"unsorted": unsorted}
        detail = f"{problem.name}, (skip, k, tuples) = {page}"
        both.check(topic, detail, settings, _top(problem.input, *page), same_bits)


def _compare_stream(both: Comparison, rng: Rng, problem: Problem) -> None:
    names = rng.choice(["next", "seek", "page"], 7, p=[0.7, 0.15, 0.15])
    steps = [(str(name), *_draw_page(rng, problem, 40_000)) for name in names]
    ask = _session(problem.input, steps)
    both.check("stream", f"{problem.name}, {steps}", problem.settings, ask, same_bits)


def _just_below(value: Array) -> Array:
    below: Array = value - 1 if value.dtype == np.int64 else np.nextafter(value, -np.inf)
    return below


def _compare_ranks(both: Comparison, rng: Rng, problem: Problem) -> None:
    for deepest in (10**6, 10 ** int(rng.choice([9, 12, 18]))):
        rank = log_uniform(rng, 1, min(deepest, problem.tuple_count))
        ask = _query(problem.input, "kth", rank)
        found = both.check("kth", f"{problem.name}, rank {rank}", problem.settings, ask, same_bits)
        for limit in (found[0], _just_below(found[0])) if found else ():
            ask = _query(problem.input, "count", limit)
            detail = f"{problem.name}, limit {limit[0]!r}"
            both.check("count", detail, problem.settings, ask, same_bits)


def compare_selection(both: Comparison, rng: Rng, seed: int) -> None:
    problem = draw_problem(rng, list(KINDS)[seed % len(KINDS)])
    _compare_pages(both, rng, problem)
    _compare_stream(both, rng, problem)
    _compare_ranks(both, rng, problem)


def compare_inference(both: Comparison, rng: Rng, seed: int) -> None:
    problem = draw_problem(rng, list(KINDS)[seed % len(KINDS)])
    source = Input([array[:60] for array in problem.input.kept[:12]])
    weights = Input([rng.integers(0, 6, len(array)) for array in source.kept])
    addresses = weights.table[:, 0].copy()
    prior = Prior(weights=addresses.ctypes.data, low=2, high=2 * source.array_count + 1)
    k = log_uniform(rng, 1, 3000)

    def with_prior(library: Library, options: Options) -> list[Array]:
        arguments = (source, prior, 0, k, options)
        return library.fill("with_prior", arguments, *_buffers(source, k, True))

    def maxconv(library: Library, options: Options) -> list[Array]:
        values = np.zeros(library.get("maxconv_length", c_size_t, source), source.dtype)
        library.call("maxconv", source, options, values, None)
        return [values]

    both.check("prior", f"part of {problem.name}, k = {k}", problem.settings, with_prior, same_bits)
    both.check("maxconv", f"part of {problem.name}", problem.settings, maxconv, same_bits)
