"""One thread, the date and each unit's trend, without an interval.

We know of no other software for this method, so the yardstick is one pass over the array. The SSR
at the date agrees to 1e-8 with a least-squares fit in NumPy.
"""

from collections.abc import Iterator

import numpy as np

import structbreak as sb
from benchmarks.harness import Row, agree, peak_bytes, time_python, within

TITLE = "Common trend break"
PERIODS, UNITS = 10_000, 1000


def regressors(break_index: int) -> np.ndarray:
    t = np.arange(1.0, PERIODS + 1)
    return np.column_stack([np.ones(PERIODS), t, np.maximum(t - break_index, 0)])


def layout_rows(y: np.ndarray, order: str) -> Iterator[Row]:
    case = f"T = {PERIODS:,}, N = {UNITS:,}, {order} order"
    ours = time_python(lambda: sb.common_trend_break(y, threads=1))
    agree(ours.answer.ssr, np.linalg.lstsq(regressors(ours.answer.break_index), y)[1].sum())
    yield within(f"Dating, {case}", ours, time_python(y.sum, "`numpy.sum`"), at_most=20)
    extra = peak_bytes("sb.common_trend_break(y, threads=1)", y=y)
    yield Row(f"Extra memory, {case}", 100 * extra / y.nbytes, "% of the array", "under", 100)


def rows() -> Iterator[Row]:
    rng = np.random.default_rng(0)
    y = regressors(3000) @ rng.uniform(0, 0.01, (3, UNITS)) + rng.normal(size=(PERIODS, UNITS))
    yield from layout_rows(y, "C")
    yield from layout_rows(np.asfortranarray(y), "Fortran")
