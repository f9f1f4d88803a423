"""Users' weights and priors, as the library reads them."""

from collections.abc import Mapping
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from cartsum._convert import read_numbers, split_arrays
from cartsum._input import read_vector
from cartsum._types import Arrays, Converted, Values
from cartsum._units import snapshot

Prior: TypeAlias = Mapping[Any, Any] | range

INT64_MIN, INT64_MAX = -(2**63), 2**63 - 1
MOST_LISTED_TOTALS = 10**8
TERMS = "the prior's terms"


class Allowed(NamedTuple):
    """The fields of a cartsum_prior."""

    low: int = INT64_MIN
    high: int = INT64_MAX
    totals: Values | None = None
    terms: Values | None = None


def read_whole(values: Any, name: str) -> Values:
    """A private copy of a vector, as int64. Floats are accepted where they are whole."""
    vector = read_vector(values, name).copy()
    if vector.dtype == np.int64:
        return vector
    wrong = np.flatnonzero((vector != np.floor(vector)) | (np.abs(vector) >= 2.0**63))
    if len(wrong):
        raise ValueError(
            f"{name}, position {wrong[0]}: {vector[wrong[0]]} is not a whole number that fits "
            "int64; rescale the weights to other units, such as grams for kilograms"
        )
    return vector.astype(np.int64)


def read_weights(weights: Arrays, arrays: list[Values]) -> list[Values]:
    rows = [read_whole(row, f"weights {i}") for i, row in enumerate(split_arrays(weights))]
    if len(rows) != len(arrays):
        raise ValueError(f"there are {len(arrays)} arrays, but weights for {len(rows)}")
    for i, (row, array) in enumerate(zip(rows, arrays, strict=True)):
        if len(row) != len(array):
            raise ValueError(f"array {i} has {len(array)} values, but {len(row)} weights")
    return rows


def read_range(totals: range, weights: list[Values]) -> Allowed:
    """A range may be of any size, so it is first cut down to the totals within reach."""
    if totals.step < 0:
        totals = totals[::-1]
    least = max(sum(int(row.min()) for row in weights if len(row)), INT64_MIN)
    greatest = min(sum(int(row.max()) for row in weights if len(row)), INT64_MAX)
    low = max(totals.start, least + (totals.start - least) % totals.step)
    high = min(totals.stop - 1, greatest)
    if low > high:
        return Allowed(1, 0)
    if totals.step == 1:
        return Allowed(low, high)
    if (high - low) // totals.step >= MOST_LISTED_TOTALS:
        raise MemoryError(
            f"a range with a step may hold {MOST_LISTED_TOTALS:,} totals within reach; "
            "rescale the weights to larger units"
        )
    return Allowed(totals=np.fromiter(range(low, high + 1, totals.step), np.int64))


def read_weighted(
    arrays: Arrays, weights: Arrays, prior: Prior, product: bool, decimals: int | None
) -> tuple[Converted, list[Values], Allowed]:
    """Private copies of the arrays, the weights and the prior."""
    if isinstance(prior, range):
        problem = snapshot(arrays, product, decimals)
        rows = read_weights(weights, problem.arrays)
        return problem, rows, read_range(prior, rows)
    if not hasattr(prior, "items"):  # a pandas Series is no Mapping
        raise TypeError(
            "prior must be a dict of {total weight: term to add} or a range of allowed totals, "
            f"such as range(low, high + 1), not {type(prior).__name__}"
        )
    items = list(prior.items())
    if not items:
        return read_weighted(arrays, weights, range(0), product, decimals)
    totals, terms = zip(*items, strict=True)
    whole_totals = read_whole(totals, "the prior's totals")
    problem, converted_terms = read_with_terms(arrays, terms, product, decimals)
    allowed = Allowed(totals=whole_totals, terms=converted_terms)
    return problem, read_weights(weights, problem.arrays), allowed


def read_with_terms(
    arrays: Arrays, terms: tuple[Any, ...], product: bool, decimals: int | None
) -> tuple[Converted, Values]:
    """The terms are read as one more array, so that they get the type and units of the others."""
    parts: list[Any] = [*split_arrays(arrays, as_printed=True), read_numbers(terms, TERMS)]
    try:
        whole = snapshot(parts, product, decimals)
    except ValueError as error:
        error.args = (str(error).replace(f"array {len(parts) - 1},", f"{TERMS},"),)
        raise
    return whole._replace(arrays=whole.arrays[:-1]), whole.arrays[-1]
