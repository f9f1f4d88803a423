"""The k smallest or largest values of X1 + X2 + ... + Xm, without forming the product.

>>> import cartsum
>>> cartsum.smallest([[1, 3, 11], [2, 4, 6]], 4)
array([3, 5, 5, 7])

`cartsum.dask` needs Dask, so it is loaded on first use.
"""

import importlib as _importlib
import typing as _typing

from cartsum import stats
from cartsum._call import kernel_name
from cartsum._call import version as _version
from cartsum._distribution import Distribution, distribution
from cartsum._inference import choose, maxconv, with_prior
from cartsum._isotope_lists import Patterns, isotopes_many
from cartsum._isotopes import Peaks, isotope_stream, isotopes
from cartsum._selection import (
    count,
    count_bounds,
    kth,
    largest,
    lohify,
    smallest,
    stream,
    value_of,
    within,
)
from cartsum._top import top, top_stream

__all__ = [
    "Distribution",
    "Patterns",
    "Peaks",
    "choose",
    "count",
    "count_bounds",
    "distribution",
    "isotope_stream",
    "isotopes",
    "isotopes_many",
    "kernel_name",
    "kth",
    "largest",
    "lohify",
    "maxconv",
    "smallest",
    "stats",
    "stream",
    "top",
    "top_stream",
    "value_of",
    "with_prior",
    "within",
]
__version__ = _version()

if _typing.TYPE_CHECKING:
    from cartsum import dask as dask
else:

    def __getattr__(name: str) -> object:
        if name == "dask":
            return _importlib.import_module("cartsum.dask")
        raise AttributeError(f"module 'cartsum' has no attribute {name!r}")
