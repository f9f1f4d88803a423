"""The error for an exact query that can't be answered, with the arguments that would do."""


class TooManySumsError(MemoryError, ValueError):
    """More memory would help, and so would other input, so callers may expect either."""


def refusal(message: str, is_memory: bool, decimals: int | None, has_bounds: bool) -> Exception:
    """`decimals` is what would fit, or None. Under 0 it stands for tens, hundreds and so on."""
    remedies = []
    if decimals is not None and decimals >= 0:
        remedies.append(f"decimals={decimals} would fit")
    elif decimals is not None:
        remedies.append(f"np.round(values, decimals={decimals}) would fit")
    if has_bounds:
        remedies.append("count_bounds gives the bounds")
    told = f"{message} ({'; '.join(remedies)})" if remedies else message
    return TooManySumsError(told) if is_memory else ValueError(told)
