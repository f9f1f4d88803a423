"""Long calls release the GIL and can be interrupted."""

import os
import signal
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import cartsum

ARRAYS = np.random.default_rng(1).random((8, 1024))
DEEP = 10**15  # takes many seconds, and fits the limit, so that no forecast refuses it early
LIMIT = {"max_memory": 16e9, "threads": 2}
COEFFICIENTS = np.random.default_rng(0).integers(0, 100, (7, 60))
HARD_EQUATIONS = (COEFFICIENTS, *[COEFFICIENTS.sum(1) // 2] * 2)


@pytest.fixture
def ctrl_c_from_a_thread():
    """The thread runs only if the call releases the GIL."""
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(0.1, os.kill, (os.getpid(), signal.SIGINT))
    yield timer
    timer.cancel()
    signal.signal(signal.SIGINT, previous)


@pytest.mark.parametrize(
    "call",
    [
        lambda: cartsum.smallest(ARRAYS, 1, skip=DEEP, **LIMIT),
        lambda: cartsum.smallest(ARRAYS, 10**8, method="sort-tree", **LIMIT),
        lambda: cartsum.smallest([ARRAYS] * 3, 1, skip=DEEP, **LIMIT),
        lambda: cartsum.smallest(np.broadcast_to(ARRAYS, (10**7, 8, 1024)), 1, **LIMIT),
        lambda: cartsum.kth(ARRAYS, DEEP, **LIMIT),
        lambda: cartsum.count(ARRAYS, 0.28, **LIMIT),
        lambda: next(cartsum.stream(ARRAYS, skip=DEEP, **LIMIT)),
        lambda: cartsum.choose([range(60)], [(0, None)], 1, constraints=HARD_EQUATIONS, **LIMIT),
    ],
)
def test_ctrl_c_cancels_the_library_call(call, ctrl_c_from_a_thread):
    with pytest.raises(KeyboardInterrupt) as caught:
        ctrl_c_from_a_thread.start()
        call()
    # Python would also raise it after an uninterrupted call, but not from the progress callback.
    assert "run_signal_handlers" in caught.traceback[-1].name


def test_a_handlers_own_exception_comes_through(ctrl_c_from_a_thread):
    def give_up(*_):
        raise TimeoutError

    signal.signal(signal.SIGINT, give_up)
    with pytest.raises(TimeoutError):
        ctrl_c_from_a_thread.start()
        cartsum.kth(ARRAYS, DEEP, **LIMIT)


def test_threads_can_share_an_input():
    def page(number):
        return cartsum.smallest(ARRAYS, 20_000, skip=20_000 * number)

    with ThreadPoolExecutor(4) as pool:
        pages = list(pool.map(page, range(8)))
    assert np.array_equal(np.concatenate(pages), cartsum.smallest(ARRAYS, 160_000))
