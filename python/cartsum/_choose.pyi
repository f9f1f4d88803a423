from cartsum._picks import Rules
from cartsum._types import Converted, Indices, Values

def choose(
    groups: Converted,
    rules: Rules,
    k: float,
    *,
    largest: bool,
    threads: int | None,
    max_memory: int | None,
) -> tuple[Values, Indices]: ...
