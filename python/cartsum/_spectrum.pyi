import numpy as np
from numpy.typing import NDArray

class Spectrum:
    def __init__(
        self,
        formula: bytes,
        adduct: bytes | None,
        table: list[tuple[bytes, int, float, float]],
        charge: int,
        peptide: bool,
        aggregate: bool,
        counts: bool,
        threads: int | None,
        max_memory: float | None,
    ) -> None: ...
    def count(self, query: str, value: float) -> int: ...
    def page(
        self, skip: int, k: int, sort: str | None
    ) -> tuple[
        NDArray[np.float64],
        NDArray[np.float64],
        NDArray[np.int32] | None,
        tuple[str, ...],
        str,
        int,
        float,
        float,
    ]: ...
