from cartsum._types import Arrays, Number, Results, Values

def top(
    arrays: Arrays,
    k: Number,
    skip: Number,
    largest: bool,
    sorted: bool,
    return_indices: bool,
    product: bool,
    method: str,
    alpha: float | None,
    threads: int | None,
    max_memory: Number | None,
    out: Results | None,
) -> Results: ...

class Solver:
    def __init__(
        self,
        arrays: Arrays,
        *,
        largest: bool,
        product: bool,
        threads: int | None,
        max_memory: Number | None,
        sorted: bool = True,
    ) -> None: ...
    @property
    def arrays(self) -> Values | list[Values]: ...
    def size(self, skip: int, k: int) -> int: ...
    def result_bytes(self, return_indices: bool) -> int: ...
    def page(
        self, skip: int, k: int, return_indices: bool, out: Results | None = None
    ) -> Results: ...
    def seek(self, skip: int) -> None: ...
    def next_batch(self, k: int, return_indices: bool) -> Results | None: ...
    def kth(self, k: Number) -> int | float: ...
    def count(self, limit: Number) -> int: ...
