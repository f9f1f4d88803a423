from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

_Facts: TypeAlias = Sequence[tuple[NDArray[np.int32] | None, tuple[str, ...], str]]
_Array: TypeAlias = NDArray[Any]

def find_patterns(
    formulas: tuple[object, ...],
    adducts: tuple[object, ...] | None,
    charges: NDArray[np.intc] | None,
    skip_bad: bool,
    /,
    *rest: object,
) -> tuple[
    tuple[_Array, _Array, _Array, _Array, _Array, _Array], _Facts, dict[int, str], dict[int, str]
]: ...
