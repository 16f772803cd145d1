"""Shifts of 2 in a mean with unit noise, evenly spaced, as whole Python calls on one thread.

The peer of a row is the faster of fastcpd and skchange's FPOP. Both choose the count themselves and
return only dates, and ours computes the regimes' errors and intervals when they are first read. The
penalty is skchange's 2 log T, and the two give the same dates; fastcpd has its own.
"""

from collections.abc import Callable, Iterator
from functools import partial
from importlib.metadata import version
from typing import Any

import fastcpd
import numpy as np
from skchange.detectors import FPOP

import structbreak as sb
from benchmarks.harness import Row, Timing, agree, faster, time_in_turn, within

TITLE = "Many breaks in a long series"


def steps(nobs: int, breaks: int) -> np.ndarray:
    return np.random.default_rng(0).normal(size=nobs) + 2 * (
        np.arange(nobs) * (breaks + 1) // nobs % 2
    )


def race(y: np.ndarray, ours: Callable[[], Any]) -> list[Timing]:
    """Ours, the faster peer and skchange."""
    timings = time_in_turn(
        {
            "structbreak": ours,
            f"fastcpd {version('fastcpd')}": partial(fastcpd.detect_mean, y, cp_only=True),
            f"skchange {version('skchange')} FPOP": partial(FPOP().fit_predict, y[:, None]),
        },
        slow=30,  # The first call of skchange compiles it.
    )
    return [timings[0], min(timings[1:], key=lambda timing: timing.seconds), timings[2]]


def rows() -> Iterator[Row]:
    for nobs in (100_000, 1_000_000):
        for breaks in (0, 10, 500, 5000):
            y = steps(nobs, breaks)
            dating = partial(sb.multiple_breaks, y, penalty=2 * np.log(nobs), min_size=1, threads=1)
            ours, peer, exact = race(y, dating)
            agree(ours.answer.break_indices, exact.answer)
            case = f"A penalty, T = {nobs:,}, {breaks:,} breaks"
            yield faster(case, ours, peer, at_least=1.5 if breaks else 1)
    y = steps(1_000_000, 500)
    ours, peer, _ = race(y, partial(sb.multiple_breaks, y, penalty="mbic", threads=1))
    agree(ours.answer.n_breaks, 500)
    yield faster('`penalty="mbic"`, T = 1,000,000, 500 breaks', ours, peer, at_least=None)
    for nobs, breaks in [(10_000, 9), (100_000, 99), (100_000, 499)]:
        y = steps(nobs, breaks)
        dating = partial(sb.multiple_breaks, y, n_breaks=breaks, min_size=10, threads=1)
        ours, peer, exact = race(y, dating)
        agree(ours.answer.break_indices, exact.answer)
        yield within(f"The count given, T = {nobs:,}, {breaks} breaks", ours, peer, at_most=30)
    y = steps(10_000, 9)
    counting = partial(sb.multiple_breaks, y, select="bic", max_breaks=20, min_size=10, threads=1)
    ours, _, exact = race(y, counting)
    agree(ours.answer.break_indices, exact.answer)
    yield Row("BIC up to 20, T = 10,000, 9 breaks", 1e3 * ours.seconds, "ms", "under", 500, ours)
