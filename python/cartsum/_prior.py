"""Users' weights and priors, as the library reads them."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from cartsum._convert import in_order
from cartsum._input import read_array, read_vector
from cartsum._types import Arrays, Converted, Values
from cartsum._units import snapshot

Prior: TypeAlias = Mapping[Any, Any] | range

INT64_MIN, INT64_MAX = -(2**63), 2**63 - 1
TERMS = "the prior's terms"


class Allowed(NamedTuple):
    """The fields of a cartsum_prior."""

    low: int = INT64_MIN
    high: int = INT64_MAX
    totals: Values | range | None = None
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
    rows = [read_whole(row, f"weights {i}") for i, row in enumerate(in_order(weights, "weights"))]
    if len(rows) != len(arrays):
        raise ValueError(f"there are {len(arrays)} arrays, but weights for {len(rows)}")
    for i, (row, array) in enumerate(zip(rows, arrays, strict=True)):
        if len(row) != len(array):
            raise ValueError(f"array {i} has {len(array)} values, but {len(row)} weights")
    return rows


def clip_range(totals: range, least: int, greatest: int) -> range:
    """The ascending part of a range of any size that lies from `least` to `greatest`."""
    totals = totals[::-1] if totals.step < 0 else totals
    start = max(totals.start, least + (totals.start - least) % totals.step)
    return range(start, min(totals.stop, greatest + 1), totals.step)


def read_range(totals: range, weights: list[Values]) -> Allowed:
    """The library takes a step as a list of totals, so that is cut down to those within reach."""
    rows = [row for row in weights if len(row)]
    least = sum(int(row.min()) for row in rows)
    greatest = sum(int(row.max()) for row in rows)
    totals = clip_range(totals, max(least, INT64_MIN), min(greatest, INT64_MAX))
    if totals and totals.step > 1:
        # Every total is `least` plus a multiple of `unit`. Of the range, each period has one.
        unit = math.gcd(*(np.gcd.reduce((row - row.min()).view(np.uint64)) for row in rows)) or 1
        common = math.gcd(unit, totals.step)
        steps, rest = divmod(least - totals.start, common)
        period = unit // common
        first = steps * pow(totals.step // common, -1, period) % period
        totals = range(0) if rest else totals[first::period]
    if not totals:
        return Allowed(1, 0)
    return Allowed(totals[0], totals[-1], totals if totals.step > 1 else None)


def read_weighted(
    arrays: Arrays, weights: Arrays, prior: Prior, product: bool, decimals: int | None
) -> tuple[Converted, list[Values], Allowed]:
    """Private copies of the arrays, the weights and the prior."""
    arrays = in_order(arrays, "arrays")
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
    narrow: Any = prior if hasattr(prior, "__array__") else terms  # items() widens a float32
    problem, converted_terms = read_with_terms(arrays, narrow, product, decimals)
    allowed = Allowed(totals=whole_totals, terms=converted_terms)
    return problem, read_weights(weights, problem.arrays), allowed


def read_with_terms(
    arrays: Any, terms: object, product: bool, decimals: int | None
) -> tuple[Converted, Values]:
    """The terms are read as one more array, so that they get the type and units of the others."""
    parts: list[Any] = [*arrays, read_array(terms, TERMS, product)]
    try:
        whole = snapshot(parts, product, decimals)
    except ValueError as error:
        error.args = (str(error).replace(f"array {len(parts) - 1},", f"{TERMS},"),)
        raise
    return whole._replace(arrays=whole.arrays[:-1]), whole.arrays[-1]
