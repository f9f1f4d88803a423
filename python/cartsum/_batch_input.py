"""Reads a batch of problems, of shape (..., m, n): as one block if it can, or else one by one."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np

from cartsum._call import pinned_view
from cartsum._convert import is_plain_numbers
from cartsum._types import Values

_MAX_NESTING = 30  # a list may hold itself


def first_shape(item: Any) -> tuple[int, ...]:
    """The shape of nested sequences and arrays, going by the first item at each level."""
    shape: tuple[int, ...] = ()
    while not hasattr(item, "shape") and _is_sequence(item):
        if len(shape) == _MAX_NESTING:
            return ()
        shape += (len(item),)
        item = item[0] if item else None
    if hasattr(item, "shape"):
        return shape + tuple(item.shape)
    return shape + np.shape(item) if hasattr(item, "__array__") else shape


def _is_sequence(item: object) -> bool:
    return isinstance(item, Sequence) and not isinstance(item, str | bytes)


def unwrap(batch: Any) -> Any:
    """The ndarray that an object stands for, with its mask if it has one. Sequences stay."""
    is_array = hasattr(batch, "__array__") or isinstance(batch, memoryview)
    return np.asanyarray(batch) if is_array else batch


def as_block(batch: Any, product: bool, as_printed: bool) -> Values | None:
    """The batch as a private view of aligned float32, float64 or int64, if that loses nothing.

    A float prints as another decimal once it is widened, so `as_printed` keeps any float's type.
    """
    if not isinstance(batch, np.ndarray):
        # Stacking changes no value of plain arrays that have one shape and type.
        kinds = {(item.shape, item.dtype) if type(item) is np.ndarray else None for item in batch}
        is_alike = len(kinds) == 1 and None not in kinds
        return as_block(np.stack(batch), product, as_printed) if is_alike else None
    block = pinned_view(batch)
    if block.size == 0 and block.dtype.kind not in "biuf":
        return np.empty(block.shape)
    if np.ma.is_masked(batch) or not is_plain_numbers(block):
        return None
    dtype: Any
    if block.dtype.kind != "f":
        dtype = np.float64 if product else np.int64
    elif as_printed:
        return block
    else:
        dtype = np.float32 if block.itemsize <= 4 else np.float64
    return block if block.dtype == dtype and block.flags.aligned else block.astype(dtype)


def problem_at(batch: Any, leading: tuple[int, ...], index: tuple[int, ...]) -> object:
    """One problem, from sequences that must have the lengths `leading` on the way to it."""
    for axis, position in enumerate(index):
        batch = unwrap(batch)
        is_nested = _is_sequence(batch) or (isinstance(batch, np.ndarray) and batch.ndim > 0)
        if not is_nested or len(batch) != leading[axis]:
            raise ValueError(
                f"the batch is ragged: item {_describe(index[:axis])} must have length "
                f"{leading[axis]}, as the first has"
            )
        batch = batch[position]
    return batch


def _describe(index: tuple[int, ...]) -> str:
    return str(index[0] if len(index) == 1 else index)


@contextmanager
def in_problem(index: tuple[int, ...]) -> Iterator[None]:
    """Puts the problem's index before an error, as the library writes that."""
    try:
        yield
    except Exception as error:
        if type(error) not in (ValueError, TypeError, MemoryError):  # not one of ours
            raise
        raise type(error)(f"problem {_describe(index)}: {error}") from None
