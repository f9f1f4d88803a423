"""How much memory a task may use on the Dask worker that runs it."""

import sys

from cartsum._call import default_memory_limit

# By default a worker starts to spill at this part of its limit, and is killed at 0.95.
_USABLE_PART = 0.6


def task_memory() -> int | None:
    """This thread's share of its worker's limit in bytes, or None if there is no such limit."""
    distributed = sys.modules.get("distributed")  # a worker has imported it
    if distributed is None:
        return None
    try:
        worker = distributed.get_worker()
    except ValueError:
        return None
    limit = worker.memory_manager.memory_limit
    if not limit:
        return None
    return int(min(_USABLE_PART * limit, default_memory_limit()) / worker.state.nthreads)
