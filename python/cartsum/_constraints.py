"""Linear constraints in SciPy's forms, as one budget for each row."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from cartsum._core import read_array
from cartsum._request import Budget, Column, read_numeral

_EXPECTED = "constraints must be a LinearConstraint, a tuple (A, low, high) or a list of those"


def read_constraints(constraints: Any, option_count: int) -> list[Budget]:
    rows = [row for each in _listed(constraints) for row in _rows(each, option_count)]
    return [_budget(f"constraint {number}", *row) for number, row in enumerate(rows)]


def _is_constraint(item: Any) -> bool:
    return hasattr(item, "lb") or (isinstance(item, tuple) and 1 <= len(item) <= 3)


def _listed(constraints: Any) -> list[Any]:
    if isinstance(constraints, list | tuple) and all(map(_is_constraint, constraints)):
        return list(constraints)
    if _is_constraint(constraints):
        return [constraints]
    raise TypeError(_EXPECTED)


def _rows(constraint: Any, option_count: int) -> Iterator[tuple[Any, Any, Any]]:
    """Each row of the matrix, with its two ends."""
    if hasattr(constraint, "lb"):
        constraint = constraint.A, constraint.lb, constraint.ub
    given, *ends = constraint
    ends += [-math.inf, math.inf][len(ends) :]
    matrix = np.atleast_2d(given.toarray() if hasattr(given, "toarray") else given)
    if matrix.shape[1:] != (option_count,):
        raise ValueError(
            f"a constraint's A needs a column for each of the {option_count} options, "
            f"but has the shape {matrix.shape}"
        )
    if any(np.shape(end) not in ((), (1,), (len(matrix),)) for end in ends):
        raise ValueError(f"a constraint's low and high need one number, or {len(matrix)} as A has")
    lows, highs = (np.broadcast_to(end, len(matrix)) for end in ends)
    return zip(matrix, lows, highs, strict=True)


def _budget(name: str, row: Any, low: Any, high: Any) -> Budget:
    numbers = read_array(row, name, False).copy()
    column = Column(lambda position: f"{name}, position {position}", name, numbers)
    low, high = (None if low == -math.inf else low), (None if high == math.inf else high)
    end = f"an end of {name}"
    return Budget(column, read_numeral(low, end), read_numeral(high, end))
