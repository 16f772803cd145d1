"""`find_changes` and `report` on one thread, with a break in the middle.

No peer does this work, so the rows give the time at T = 500, and then how it grows. The monthly
series is positive and trends, so that logarithms and seasons are tried too.
"""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

import structbreak as sb
from benchmarks.harness import Row, autoregressive_series, time_in_turn

TITLE = "Finding changes, and the report"
LENGTHS = (100, 1000, 10_000, 100_000)
# Each method, with its targets: milliseconds at T = 500, and the cost of ten times the data.
METHODS: dict[str, tuple[Callable[..., Any], float, float]] = {
    "find_changes": (sb.find_changes, 50, 15),
    "report": (partial(sb.report, threads=1), 1500, 20),
}


def monthly(nobs: int) -> pd.Series:
    time = np.arange(nobs)
    mean = 30 + 20 * time / nobs + 3 * np.sin(np.pi * time / 6)
    months = pd.period_range("1000-01", periods=nobs, freq="M")
    return pd.Series(mean + autoregressive_series(nobs, shift=4), months)


def drifting(nobs: int) -> np.ndarray:
    steps = np.random.default_rng(0).normal(size=nobs)
    return (steps + np.repeat([0.2, 1.5], nobs // 2)).cumsum()


SERIES: dict[str, Callable[[int], Any]] = {
    "a shift in AR(1) noise": partial(autoregressive_series, shift=3),
    "a step on a monthly trend": monthly,
    "a walk with a new drift": drifting,
}


def rows() -> Iterator[Row]:
    for name, (method, most_ms, most_growth) in METHODS.items():
        for kind, make in SERIES.items():
            (ours,) = time_in_turn({"Ours": partial(method, make(500))})
            yield Row(
                f"`{name}`, {kind}, T = 500", 1e3 * ours.seconds, "ms", "at most", most_ms, ours
            )
            times = time_in_turn({f"Ours at T = {n:,}": partial(method, make(n)) for n in LENGTHS})
            for nobs, (small, large) in zip(LENGTHS[1:], pairwise(times), strict=True):
                ratio = large.seconds / small.seconds
                yield Row(
                    f"T = {nobs:,}", ratio, "times as long", "at most", most_growth, large, small
                )
