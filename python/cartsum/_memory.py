"""Sizes of memory, for messages."""

_UNITS = ("bytes", "kB", "MB", "GB", "TB", "PB", "EB")


def describe_bytes(size: float) -> str:
    """A size as the library's messages write it.

    >>> describe_bytes(8e12)
    '8 TB'
    """
    unit = 0
    while size >= 999.5 and unit + 1 < len(_UNITS):
        size /= 1000
        unit += 1
    return f"{size:.3g} {_UNITS[unit]}"
