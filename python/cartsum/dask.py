"""The k best sums as a lazy Dask array, for scans that no one machine holds.

A chunk is a range of ranks. Tuples have one total order and a deep page needs nothing that comes
before it, so each chunk is computed alone, on any worker, and again if that worker is lost.
"""

import operator
import sys
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias, Unpack, overload

import numpy as np

from cartsum._call import check_whole_number, default_memory_limit, describe_bytes
from cartsum._core import Solver, snapshot
from cartsum._float_mode import DefaultFloatMode
from cartsum._types import Arrays, Converted, Keywords, Number, Results, Values, typed_like

try:
    import dask
    from dask.array.core import Array
    from dask.base import tokenize
    from dask.highlevelgraph import HighLevelGraph
    from dask.utils import parse_bytes
except ImportError as error:
    raise ImportError("cartsum.dask needs Dask: pip install 'cartsum[dask]'") from error

__all__ = ["largest", "smallest"]

_LazyResults: TypeAlias = Array | tuple[Array, Array]

_MAX_RANK = 2**63 - 1
_MAX_CHUNKS = 10**7  # the graph alone then takes gigabytes
_USABLE_MEMORY = 0.6  # by default a worker starts to spill at this part of its limit


class _Options(Keywords, total=False):
    chunk: Number | None
    skip: Number
    sorted: bool


@overload
def smallest(
    arrays: Arrays, k: Number, *, return_indices: Literal[False] = ..., **_: Unpack[_Options]
) -> Array: ...
@overload
def smallest(
    arrays: Arrays, k: Number, *, return_indices: Literal[True], **_: Unpack[_Options]
) -> tuple[Array, Array]: ...
@overload
def smallest(
    arrays: Arrays, k: Number, *, return_indices: bool, **_: Unpack[_Options]
) -> _LazyResults: ...
def smallest(
    arrays: Arrays,
    k: Number,
    *,
    chunk: Number | None = None,
    return_indices: bool = False,
    skip: Number = 0,
    sorted: bool = True,
    product: bool = False,
    decimals: int | None = None,
    threads: int | None = 1,
    max_memory: Number | None = None,
) -> _LazyResults:
    """`cartsum.smallest` as a lazy array, or a pair of them with return_indices.

    `chunk` is the number of ranks in a chunk; by default they fill Dask's "array.chunk-size".
    With sorted=False each chunk holds the same tuples, in no particular order. `threads` and
    `max_memory` are for each running chunk; by default a chunk keeps to its thread's share of the
    worker's memory limit. The input is checked and copied now.

    >>> sums = smallest([[1, 3, 11], [2, 4, 6]], 7, chunk=3)
    >>> sums.chunks
    ((3, 3, 1),)
    >>> sums.compute()
    array([ 3,  5,  5,  7,  7,  9, 13])
    """
    with DefaultFloatMode():
        copy = snapshot(arrays, product, decimals)
        problem = _Problem(copy, False, bool(sorted), bool(product), threads, max_memory)
        return _lazy_top(problem, skip, k, chunk, return_indices)


@typed_like(smallest)
def largest(
    arrays: Arrays,
    k: Number,
    *,
    chunk: Number | None = None,
    return_indices: bool = False,
    skip: Number = 0,
    sorted: bool = True,
    product: bool = False,
    decimals: int | None = None,
    threads: int | None = 1,
    max_memory: Number | None = None,
) -> _LazyResults:
    """`cartsum.largest` as a lazy array. The arguments are those of `cartsum.dask.smallest`.

    >>> values, indices = largest([[1, 3, 11], [2, 4, 6]], 3, chunk=2, return_indices=True)
    >>> indices[values > 14].compute().tolist()
    [[2, 2], [2, 1]]
    """
    with DefaultFloatMode():
        copy = snapshot(arrays, product, decimals)
        problem = _Problem(copy, True, bool(sorted), bool(product), threads, max_memory)
        return _lazy_top(problem, skip, k, chunk, return_indices)


@dataclass(frozen=True, repr=False, eq=False)
class _Problem:
    """All that a worker needs to open a solver."""

    copy: Converted
    largest: bool
    sorted: bool
    product: bool
    threads: int | None
    max_memory: Number | None

    def open(self, max_memory: Number | None) -> Solver:
        return Solver(
            self.copy, self.largest, self.sorted, self.product, None, self.threads, max_memory
        )

    def new_results(self, count: int, return_indices: bool) -> Results:
        arrays, places = self.copy
        values = np.empty(count, arrays[0].dtype if places is None else np.float64)
        return (values, np.empty((count, len(arrays)), np.int32)) if return_indices else values

    def __dask_tokenize__(self) -> str:
        return tokenize(vars(self))


def _task_memory() -> int | None:
    """This thread's share of its worker's limit in bytes, or None if there is no such limit."""
    distributed = sys.modules.get("distributed")  # a worker has imported it
    if distributed is None:
        return None
    try:
        worker = distributed.get_worker()
    except ValueError:
        return None
    limit = worker.memory_manager.memory_limit
    if not limit:
        return None
    return int(min(_USABLE_MEMORY * limit, default_memory_limit()) / worker.state.nthreads)


class _SolverPool:
    """The problem on one worker, with the solvers that its earlier chunks have warmed.

    It is the result of the one task that every chunk depends on. So Dask sends it to each worker
    once, and frees the solvers with it when the last chunk is done.
    """

    def __init__(self, problem: _Problem, chunk_bytes: int) -> None:
        self._problem = problem
        self._chunk_bytes = chunk_bytes
        self._idle: list[Solver] = []

    def __reduce__(self) -> tuple[type, tuple[_Problem, int]]:
        return _SolverPool, (self._problem, self._chunk_bytes)

    def __sizeof__(self) -> int:
        """What sending it costs, which Dask weighs when it places chunks."""
        return sum(vector.nbytes for vector in self._problem.copy.arrays)

    def page(self, skip: int, k: int, return_indices: bool) -> Results:
        share = _task_memory() if self._problem.max_memory is None else None
        if share is None:
            return self._page(self._problem.max_memory, skip, k, return_indices, None)
        advice = (
            f"a task may use {describe_bytes(share)} of its Dask worker's memory limit, and a "
            f"chunk takes {describe_bytes(self._chunk_bytes)}: use smaller chunks, give the worker "
            "more memory or fewer threads, or set max_memory"
        )
        if self._chunk_bytes >= share:
            raise MemoryError(advice)
        out = self._problem.new_results(k, return_indices)
        try:  # the work gets what the chunk leaves
            return self._page(share - self._chunk_bytes, skip, k, return_indices, out)
        except MemoryError as error:
            raise MemoryError(f"{error}; {advice}") from None

    def _page(
        self, memory: Number | None, skip: int, k: int, return_indices: bool, out: Results | None
    ) -> Results:
        # A solver is out of the pool while a thread uses it, and for good if it fails.
        try:
            solver = self._idle.pop()
        except IndexError:
            solver = self._problem.open(memory)
        results = solver.page(skip, k, return_indices, out)
        self._idle.append(solver)
        return results


def _chunk_sizes(count: int, chunk: Number | None, result_bytes: int) -> tuple[int, ...]:
    if chunk is None:
        chunk = max(1, parse_bytes(dask.config.get("array.chunk-size")) // result_bytes)
    chunk = check_whole_number(chunk, "chunk", 1)
    whole, rest = divmod(count, chunk)
    if whole > _MAX_CHUNKS:
        raise ValueError(
            f"{count} results in chunks of {chunk} are {whole} tasks, and the limit is "
            f"{_MAX_CHUNKS}: raise chunk, or scan in rounds with skip"
        )
    return (chunk,) * whole + ((rest,) if rest or not whole else ())


def _lazy_top(
    problem: _Problem, skip: Number, k: Number, chunk: Number | None, return_indices: bool
) -> _LazyResults:
    solver = problem.open(problem.max_memory)  # so that bad input fails here, not on a worker
    skip = check_whole_number(skip, "skip", 0)
    count = solver.size(skip, check_whole_number(k, "k", 0))
    if count and skip + count > _MAX_RANK:
        raise ValueError("skip + k is too large: ranks go up to 2^63 - 1")
    result_bytes = solver.result_bytes(return_indices)
    sizes = _chunk_sizes(count, chunk, result_bytes)
    pages, graph = _page_tasks(problem, skip, sizes, result_bytes, bool(return_indices))
    no_values, no_indices = problem.new_results(0, True)
    if not return_indices:
        return Array(graph, pages, (sizes,), meta=no_values)
    return _part(graph, pages, sizes, 0, no_values), _part(graph, pages, sizes, 1, no_indices)


def _page_tasks(
    problem: _Problem, skip: int, sizes: tuple[int, ...], result_bytes: int, return_indices: bool
) -> tuple[str, HighLevelGraph]:
    """A graph with a task (name, i) for each chunk, and that name."""
    chunk_bytes = sizes[0] * result_bytes
    pool = f"cartsum-input-{tokenize(problem, chunk_bytes)}"
    pages = f"cartsum-page-{tokenize(pool, skip, sizes[0], sum(sizes), return_indices)}"
    tasks = {
        (pages, i): (_SolverPool.page, pool, skip + i * sizes[0], size, return_indices)
        for i, size in enumerate(sizes)
    }
    layers: dict[str, Any] = {pool: {pool: (_SolverPool, problem, chunk_bytes)}, pages: tasks}
    return pages, HighLevelGraph(layers, {pool: set(), pages: {pool}})


def _part(
    graph: HighLevelGraph, pages: str, sizes: tuple[int, ...], part: int, meta: Values
) -> Array:
    """The values (part 0) or indices (part 1) of pages that are pairs. `meta` has none of them."""
    name = pages.replace("page", ("values", "indices")[part])
    column = (0,) * part
    tasks = {(name, i, *column): (operator.getitem, (pages, i), part) for i in range(len(sizes))}
    layers: dict[str, Any] = {**graph.layers, name: tasks}
    whole = HighLevelGraph(layers, {**graph.dependencies, name: {pages}})
    return Array(whole, name, (sizes, *((length,) for length in meta.shape[1:])), meta=meta)
