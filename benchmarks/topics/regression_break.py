"""One thread, the statistic only (`pvalue="none"`), a constant and one slope that both break.

The fixed-b path (QS, b = 0.1, trim 0.15) agrees to 1e-8 at every date with `Fstats` given the same
`kernHAC`. Growth is that of the default call, which also chooses b.
"""

from collections.abc import Iterator

import numpy as np

import structbreak as sb
from benchmarks.harness import (
    Row,
    Timing,
    agree,
    autoregressive_series,
    faster,
    peak_bytes,
    time_python,
    time_r,
    within,
)

TITLE = "Regression break"


def regression(nobs: int) -> dict[str, np.ndarray]:
    x = autoregressive_series(nobs, seed=1)
    return {"y": x + autoregressive_series(nobs, shift=0.5), "x": x}


def time_path(data: dict[str, np.ndarray], name: str = "structbreak", **options: float) -> Timing:
    return time_python(
        lambda: sb.regression_break(**data, pvalue="none", threads=1, **options), name
    )


def fixed_b_path() -> Row:
    data = regression(1000)
    ours = time_path(data, b=0.1, trim=0.15)
    covariance = "function(m, ...) kernHAC(m, bw = 100, prewhite = FALSE, adjust = FALSE)"
    scan = f"Fstats(y ~ x, from = 0.15, vcov. = {covariance})$Fstats"
    peer = time_r(scan, "`Fstats`, `kernHAC`", package="strucchange", **data)
    agree(ours.answer.path, peer.answer)
    return faster("Fixed-b path, QS kernel, T = 1,000", ours, peer, at_least=10_000)


def growth() -> Iterator[Row]:
    short, long = regression(100_000), regression(1_000_000)
    yardstick = time_path(short, "Ours at T = 100,000")
    yield within("Path, T = 1,000,000", time_path(long), yardstick, at_most=15)
    call = 'sb.regression_break(y, x, pvalue="none", threads=1)'
    ratio = peak_bytes(call, **long) / peak_bytes(call, **short)
    yield Row("Peak memory, T = 1,000,000", ratio, "times that at 100,000", "at most", 11)


def rows() -> Iterator[Row]:
    yield fixed_b_path()
    yield from growth()
