from cartsum._types import Values

def location(
    samples: list[Values],
    confidence: float,
    *,
    shift: bool,
    max_memory: int | None,
    drop_zeros: bool = False,
) -> tuple[float, float, float, float]: ...
def scale(
    sample: Values, *, qn: bool, max_memory: int | None, small_sample: bool = False
) -> float: ...
