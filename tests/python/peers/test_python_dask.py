"""cartsum.dask equals the single call: in this process, and on a cluster that loses a worker."""

import logging
import os
import signal
import time

import dask
import numpy as np
import pytest
from distributed import Client, LocalCluster
from hypothesis import given, settings
from hypothesis import strategies as st

import cartsum
import cartsum.dask
from brute_force import all_tuples, problems, seeded

TIES = np.random.default_rng(1).integers(0, 10, (8, 16))  # each sum spans many chunks
VAST = np.random.default_rng(2).random((16, 256))


@settings(seeded, max_examples=40)
@given(problems, st.integers(0, 40), st.integers(0, 9), st.integers(1, 9), st.booleans())
def test_chunks_join_up(arrays, k, skip, chunk, largest):
    values, indices = (part[skip : skip + k] for part in all_tuples(arrays, largest))
    top = cartsum.dask.largest if largest else cartsum.dask.smallest
    alone = top(arrays, k, skip=skip, chunk=chunk)
    lazy = (alone, *top(arrays, k, skip=skip, chunk=chunk, return_indices=True))
    found = dask.compute(*lazy, scheduler="sync")
    assert [array.tolist() for array in found] == [values, values, indices]
    assert [(a.shape, a.dtype) for a in lazy] == [(a.shape, a.dtype) for a in found]


def test_threads_never_share_a_solver():
    lazy = cartsum.dask.smallest(TIES, 400_000, chunk=5_000, return_indices=True)
    found = dask.compute(*lazy, scheduler="threads", num_workers=4)
    assert all(map(np.array_equal, found, cartsum.smallest(TIES, 400_000, return_indices=True)))


def test_chunks_reuse_a_solver(monkeypatch):
    lazy = cartsum.dask.smallest(TIES, 1000, chunk=100)
    opened = []
    solver = cartsum.dask.Solver
    monkeypatch.setattr(cartsum.dask, "Solver", lambda *how: opened.append(how) or solver(*how))
    lazy.compute(scheduler="sync")
    assert len(opened) == 1


def test_unsorted_chunks_hold_the_same_tuples():
    values = cartsum.dask.largest(VAST, 3000, chunk=1000, sorted=False, product=True).compute()
    expected = cartsum.largest(VAST, 3000, product=True).reshape(3, -1)
    assert np.array_equal(np.sort(values.reshape(3, -1)), np.sort(expected))


def test_unsorted_chunks_are_the_same_wherever_and_whenever_they_are_computed():
    skewed = np.random.default_rng(0).random((32, 32)) * 2.0 ** np.arange(32)[:, None]
    lazy = cartsum.dask.smallest(skewed, 400_000, chunk=50_000, sorted=False, return_indices=True)
    values, indices = (array.compute(scheduler="sync") for array in lazy)
    assert np.allclose(skewed[np.arange(32), indices].sum(axis=1), values, rtol=1e-14, atol=0)
    for chunk in range(8):  # alone, each has a solver that has done nothing before
        for array, whole in zip(lazy, (values, indices), strict=True):
            alone = array.blocks[chunk].compute(scheduler="sync")
            assert np.array_equal(alone, whole[50_000 * chunk : 50_000 * (chunk + 1)])
    assert np.array_equal(cartsum.value_of(skewed, indices), values)


def test_a_trillion_results_are_lazy():
    values = cartsum.dask.largest(VAST, 10**12)
    assert values.shape == (10**12,)
    assert values.chunksize == (2**27 // 8,)
    first = cartsum.dask.largest(VAST, 10**9, chunk=10**5)[10**7 : 10**7 + 3].compute()
    assert np.array_equal(first, cartsum.largest(VAST, 3, skip=10**7))


def test_the_input_is_read_at_the_call():
    arrays = TIES.copy()
    lazy = cartsum.dask.smallest(arrays, 5)
    arrays += 1
    assert np.array_equal(lazy.compute(), cartsum.smallest(TIES, 5))


def test_names_tell_queries_apart():
    changes = [{}, {"skip": 1}, {"chunk": 2}, {"sorted": False}, {"product": True}]
    lazy = [cartsum.dask.smallest(TIES, 9, **change) for change in changes]
    lazy += [cartsum.dask.smallest(TIES, 8), cartsum.dask.smallest(TIES + 1, 9)]
    lazy += [cartsum.dask.largest(TIES, 9)]
    assert len({array.name for array in lazy}) == len(lazy)
    assert cartsum.dask.smallest(TIES.tolist(), 9).name == lazy[0].name


@pytest.mark.parametrize(
    ("arrays", "k", "options", "cause"),
    [
        ([[1, np.nan]], 1, {}, "array 0, position 1: .*NaN"),
        ([], 1, {}, "no arrays"),
        (TIES, 1, {"chunk": 0}, "chunk must be 1 or more"),
        (VAST, 10**12, {"chunk": 10}, "raise chunk"),
        (VAST, 10**30, {}, r"2\^63"),
    ],
)
def test_bad_input_fails_before_any_chunk_runs(arrays, k, options, cause):
    with pytest.raises(ValueError, match=cause):
        cartsum.dask.smallest(arrays, k, **options)


def local_cluster(**workers):
    return LocalCluster(
        processes=True,
        host="127.0.0.1",
        dashboard_address=None,
        worker_dashboard_address="127.0.0.1:0",  # or Dask 2024.1 listens on every interface
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},  # its health routes remain
        silence_logs=logging.CRITICAL,
        **workers,
    )


def test_a_task_keeps_to_its_share_of_the_workers_limit():
    def deep(**options):
        return cartsum.dask.largest(VAST, 10, skip=10**11, **options).compute()

    with (
        local_cluster(n_workers=1, threads_per_worker=30, memory_limit=10**9) as cluster,
        Client(cluster),
    ):
        with pytest.raises(MemoryError, match=r"working memory.*a task may use 20 MB"):
            deep()
        with pytest.raises(MemoryError, match="a chunk takes 24 MB"):
            cartsum.dask.largest(TIES, 3 * 10**6).compute()
        assert np.array_equal(deep(max_memory=8e8), cartsum.largest(VAST, 10, skip=10**11))
        over_half = cartsum.dask.largest(TIES, 1_500_000).compute()
        assert np.array_equal(over_half, cartsum.largest(TIES, 1_500_000))


@pytest.fixture(scope="module")
def client():
    with local_cluster(n_workers=2, threads_per_worker=1) as cluster, Client(cluster) as client:
        yield client


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def test_a_cluster_equals_the_single_call_and_gets_the_input_once(client):
    def count_arrivals():
        def arrive(problem, state):
            cartsum.dask.arrivals += 1
            vars(problem).update(state)

        cartsum.dask.arrivals = 0
        cartsum.dask._Problem.__setstate__ = arrive

    client.run(count_arrivals)
    lazy = cartsum.dask.largest(TIES, 500_000, chunk=5_000, return_indices=True)
    expected = cartsum.largest(TIES, 500_000, return_indices=True)
    assert all(map(np.array_equal, dask.compute(*lazy), expected))
    assert list(client.run(lambda: cartsum.dask.arrivals).values()) == [1, 1]


def test_a_cluster_that_loses_a_worker_midway_equals_the_single_call(client, tmp_path):
    def chunks_done(pid):
        return {mark.suffix for mark in tmp_path.glob(f"{pid}.*")}

    def pause_after_five(block, block_id=None):
        if len(chunks_done(os.getpid())) >= 5:
            while not (tmp_path / "resume").exists():
                time.sleep(0.01)
        (tmp_path / f"{os.getpid()}.{block_id[0]}").touch()
        return block

    values, indices = cartsum.dask.smallest(TIES, 200_000, chunk=5_000, return_indices=True)
    indices = indices.map_blocks(pause_after_five, meta=np.empty((0, 0), np.int32))
    pids = client.run(os.getpid)
    running = client.persist([values, indices])
    try:
        wait_until(lambda: all(len(chunks_done(pid)) == 5 for pid in pids.values()))
        stopped = min(pids.values())
        os.kill(stopped, signal.SIGKILL)
    finally:
        (tmp_path / "resume").touch()

    expected = cartsum.smallest(TIES, 200_000, return_indices=True)
    assert all(map(np.array_equal, dask.compute(*running), expected))
    assert all(len(list(tmp_path.glob(f"*{lost}"))) >= 2 for lost in chunks_done(stopped))
