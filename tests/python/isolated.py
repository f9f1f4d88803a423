"""Runs a function of a test file in a process of its own, where it may crash or hang."""

import subprocess
import sys
from pathlib import Path


def run_isolated(function, *arguments):
    """The arguments must be literals. Fails unless the function returns within two minutes."""
    module = function.__module__
    script = f"import {module}; {module}.{function.__name__}(*{arguments!r})"
    result = subprocess.run(
        [sys.executable, "-X", "faulthandler", "-c", script],
        cwd=Path(__file__).parent,
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert result.returncode == 0, f"exit status {result.returncode}\n{result.stderr}"
