from cartsum._prior import Allowed
from cartsum._types import Arrays, Converted, Indices, Values

def maxconv(
    arrays: Arrays,
    return_indices: bool,
    product: bool,
    decimals: int | None,
    threads: int | None,
    max_memory: int | None,
) -> Values | tuple[Values, Indices]: ...
def with_prior(
    arrays: Converted,
    weights: list[Values],
    allowed: Allowed,
    k: float,
    largest: bool,
    product: bool,
    threads: int | None,
    max_memory: int | None,
) -> tuple[Values, Indices]: ...
