"""Series of length 200. No peer screens, so the yardstick is the time NumPy takes to draw them.

Some rows are checked against single calls of `mean_shift`. The gain from a second thread is in
elapsed time, so it needs two idle cores. In the search, 50 of 1,000 white-noise series shift by two
standard deviations halfway, and the screen has its defaults.
"""

import time
from collections.abc import Iterator

import numpy as np

import structbreak as sb
from benchmarks.harness import Row, agree, faster, peak_bytes, time_in_turn, time_python, within

TITLE = "Screening"
NOBS = 200


def noise(count: int) -> np.ndarray:
    return np.random.default_rng(0).standard_normal((NOBS, count))


def many_series(count: int) -> Iterator[Row]:
    case = f"{count:,} series, asymptotic p-values"
    yardstick = time_python(lambda: noise(count), f"NumPy {np.__version__} `standard_normal`")
    y = yardstick.answer

    def run(threads: int) -> np.ndarray:
        return sb.screen(y, pvalue="asymptotic", threads=threads).pvalue.to_numpy()

    calls = {"one thread": lambda: run(1), "two threads": lambda: run(2)}
    one, two = time_in_turn(calls, clock=time.perf_counter, slow=20)
    agree(one.answer[:20], [sb.mean_shift(each, pvalue="asymptotic").pvalue for each in y.T[:20]])
    yield within(case, one, yardstick, at_most=25)
    agree(two.answer, one.answer, rtol=0)
    yield faster(f"{case}: two threads", two, one, at_least=1.8)
    peak = peak_bytes('sb.screen(y, pvalue="asymptotic")', y=y)
    yield Row(f"{case}: peak memory", 1 + peak / y.nbytes, "times the input", "at most", 2)


def search() -> Iterator[Row]:
    y = noise(1000)
    y[NOBS // 2 :, :50] += 2
    ours = time_python(lambda: sb.screen(y, threads=1))
    found = (ours.answer.conclusion == "change").to_numpy()
    case = "50 shifts among 1,000 series"
    yield Row(f"{case}: found", found[:50].sum(), "series", "at least", 45, ours)
    yield Row(f"{case}: false discoveries", found[50:].sum(), "series", "at most", None)


def rows() -> Iterator[Row]:
    yield from many_series(100_000)
    yield from search()
