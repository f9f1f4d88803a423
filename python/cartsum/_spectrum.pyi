from typing import Any, Literal, overload

import numpy as np
from numpy.typing import NDArray

from cartsum._isotopes import Peaks

MAX_CHARGE: int

class Spectrum:
    def next_batch(self) -> Peaks: ...

@overload
def find_peaks(peaks_type: type[Peaks], stream: Literal[False], /, *rest: object) -> Peaks: ...
@overload
def find_peaks(peaks_type: type[Peaks], stream: Literal[True], /, *rest: object) -> Spectrum: ...
def draw_profile(
    masses: NDArray[np.float64],
    heights: NDArray[np.float64],
    points: NDArray[np.float64] | None,
    resolution: float,
    resolution_at: float | None,
    analyzer: str,
    max_memory: float | None,
) -> tuple[NDArray[np.float64], NDArray[np.float64]]: ...
def label_rank(label: str) -> int: ...
def check_heading(heading: str) -> None: ...
def find_patterns(
    formulas: tuple[object, ...],
    adducts: tuple[object, ...] | None,
    charges: NDArray[np.intc] | None,
    skip_bad: bool,
    /,
    *rest: object,
) -> tuple[tuple[Any, Any, Any, Any, Any, Any], Any, dict[int, str], dict[int, str]]: ...
