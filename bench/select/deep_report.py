"""The tables of deep ranks, counts and long streams."""

import numpy as np

from bench.figures import publish, table
from bench.select.rivals_report import figure
from bench.select.sides import Input, Kind, Side, best_times
from bench.select.workloads import Workload

SKEWED_RANK = 10**9
SKEWED_STREAM = 10**8


def _table(sides: dict[str, Side], best: dict[str, float]) -> str:
    lines = [
        (name, figure(best[name] * 1e3), f"{side.peak_bytes() / 1e6:.1f}")
        for name, side in sides.items()
    ]
    return table(("Query", "Time, ms", "Memory, MB"), lines)


def _stream_over_call(call: Side, stream: Side) -> float:
    """Each side gives as many values a run: a best of short runs would dodge the noise."""
    repeats = stream.job.k // call.job.k
    runs = [(stream.seconds(), call.seconds(repeats) * repeats) for _ in range(2)]
    return float(min(run[0] for run in runs) / min(run[1] for run in runs))


def _plain_queries() -> str:
    def source(distribution: str, m: int, n: int) -> Input:
        return Input(Workload("", distribution, m, n, 0).draw())

    narrow, out = source("uniform", 8, 1024), np.ones(10**7)
    sides = {
        "8 x 1,024: the first 10^7, sorted": Side(Kind.TOP, narrow, 10**7, out),
        "8 x 1,024: a stream of 10^9": Side(Kind.STREAM, narrow, 10**9, out, batch=50_000),
        "8 x 1,024: the 10^12-th value": Side(Kind.KTH, narrow, 10**12, out),
        "8 x 1,024 integers: the 10^12-th": Side(
            Kind.KTH, source("integers", 8, 1024), 10**12, out
        ),
        "64 x 32 zeros: the 10^15-th": Side(Kind.KTH, source("zeros", 64, 32), 10**15, out),
        "10^6 x 2: the first 10^6, sorted": Side(Kind.TOP, source("uniform", 10**6, 2), 10**6, out),
    }
    best = best_times(sides, rounds=1)
    call, long_stream, *_ = sides.values()
    same_ranks = Side(Kind.STREAM, narrow, call.job.k, out, batch=50_000)
    call_seconds, stream_seconds = best_times({"call": call, "stream": same_ranks}, 20).values()
    remark = (
        f"A streamed value costs {stream_seconds / call_seconds:.2f} times one of the sorted call "
        f"over the same ranks, and {_stream_over_call(call, long_stream):.2f} times\nover the "
        "stream of 10^9."
    )
    return f"{_table(sides, best)}\n\n{remark}"


def _skewed_queries() -> str:
    skewed = Input(Workload("", "skewed", 32, 32, 0).draw(seed=0))
    out, limit = np.ones(SKEWED_STREAM // 10), np.ones(1)
    kth, count = Side(Kind.KTH, skewed, SKEWED_RANK, limit), Side(Kind.COUNT, skewed, 0, limit)
    call = Side(Kind.TOP, skewed, len(out), out)
    stream = Side(Kind.STREAM, skewed, SKEWED_STREAM, out, batch=50_000)
    sides = {  # in this order, since the first writes the limit that the second reads
        "Skewed 32 x 32: the 10^9-th value": kth,
        "Skewed 32 x 32: the count up to that value": count,
        "Skewed 32 x 32: the first 10^7, sorted": call,
        "Skewed 32 x 32: a stream of 10^8": stream,
    }
    best = best_times(sides)
    if count.job.count < SKEWED_RANK:
        raise AssertionError(f"the count at rank {SKEWED_RANK} is {count.job.count}")
    kth_seconds, count_seconds, *_ = best.values()
    stream_cost = _stream_over_call(call, stream)
    return (
        f"{_table(sides, best)}\n\n"
        f"The count takes {count_seconds / kth_seconds:.2f} times as long as the k-th value. "
        f"A streamed value costs {stream_cost:.2f} times one of the sorted call."
    )


def report_deep() -> None:
    publish("deep", _plain_queries())
    publish("deep-skewed", _skewed_queries())
