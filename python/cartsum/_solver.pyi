from numpy.typing import ArrayLike

from cartsum._types import Arrays, Converted, Limit, Number, Results, Values

def top(
    arrays: Arrays | Converted,
    k: Number,
    skip: Number,
    largest: bool,
    sorted: bool,
    return_indices: bool,
    product: bool,
    decimals: int | None,
    method: str,
    alpha: float | None,
    threads: int | None,
    max_memory: Number | None,
    out: Results | None,
) -> Results: ...
def tuple_values(
    arrays: Arrays,
    indices: ArrayLike,
    product: bool,
    decimals: int | None,
    threads: int | None,
    max_memory: Number | None,
) -> int | float | Values: ...

class Solver:
    def __init__(
        self,
        arrays: Arrays | Converted,
        largest: bool,
        sorted: bool,
        product: bool,
        decimals: int | None,
        threads: int | None,
        max_memory: Number | None,
    ) -> None: ...
    @property
    def arrays(self) -> Converted: ...
    def size(self, skip: int, k: int) -> int: ...
    def result_bytes(self, return_indices: bool) -> int: ...
    def page(
        self, skip: int, k: int, return_indices: bool, out: Results | None = None
    ) -> Results: ...
    def seek(self, skip: int) -> None: ...
    def next_batch(self, k: int, return_indices: bool) -> Results | None: ...
    def kth(self, k: Number) -> int | float: ...
    def count(self, limit: Limit) -> int: ...
    def count_ranks(self, limit: Limit) -> int: ...

def bounds(
    arrays: Arrays,
    limit: Limit,
    largest: bool,
    product: bool,
    bits: float,
    decimals: int | None,
    threads: int | None,
    max_memory: Number | None,
) -> tuple[int, int, bool]: ...
