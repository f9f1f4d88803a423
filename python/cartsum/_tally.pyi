from numpy.typing import ArrayLike

from cartsum._types import Arrays, Number, Values

class Tally:
    size: int
    arguments: tuple[object, ...]
    def __init__(
        self,
        arrays: Arrays,
        probabilities: Arrays | None,
        decimals: int | None,
        threads: int | None,
        max_memory: Number | None,
    ) -> None: ...
    def values(self) -> Values: ...
    def probabilities(self) -> Values: ...
    def counts(self) -> Values: ...
    def tails(self, limits: ArrayLike, above: bool) -> Values: ...
    def quantiles(self, probabilities: Values, above: bool) -> Values: ...
