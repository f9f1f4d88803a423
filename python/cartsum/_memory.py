"""How much memory is free. Linux grants more than that, then kills the process that uses it."""

import math
import re
from pathlib import Path

_UNITS = ("bytes", "kB", "MB", "GB", "TB", "PB", "EB")


def available_bytes() -> float:
    """The memory and swap that can be had now, or infinity where the system does not say."""
    try:
        report = Path("/proc/meminfo").read_bytes()
    except OSError:
        return math.inf
    sizes = re.findall(rb"^(?:MemAvailable|SwapFree): +(\d+) kB", report, re.MULTILINE)
    return 1024 * sum(map(int, sizes)) if len(sizes) == 2 else math.inf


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
