"""The same calls in release 0.1.0, on one thread and with the same answers. T is 200 unless stated.

The screen has 1,000 series of white noise, 50 of which shift halfway. The regression has a constant
and two slopes, all of which break three times.
"""

from collections.abc import Iterator

import numpy as np

import structbreak as sb
from benchmarks.first_release import time_first_release
from benchmarks.harness import Row, agree, autoregressive_series, faster, time_python

TITLE = "Beside the first release"


def race(case: str, expression: str, at_least: float, rounds: int, **arrays: np.ndarray) -> Row:
    # The other release runs in a process of its own, so the call is kept as text.
    call = compile(expression, case, "eval")
    timings = [
        (
            time_python(lambda: eval(call, {"sb": sb, **arrays})),
            time_first_release(expression, **arrays),
        )
        for _ in range(rounds)
    ]
    ours, theirs = (min(side, key=lambda t: t.seconds) for side in zip(*timings, strict=True))
    agree(ours.answer, theirs.answer)
    return faster(case, ours, theirs, at_least=at_least)


def rows() -> Iterator[Row]:
    y = autoregressive_series(200, shift=0.5)
    yield race("The default `mean_shift`", "sb.mean_shift(y, threads=1).pvalue", 4, 3, y=y)
    rng = np.random.default_rng(0)
    y = rng.normal(size=(200, 1000))
    y[100:, :50] += 2
    yield race("The default `screen`", "sb.screen(y, threads=1).pvalue.to_numpy()", 5, 4, y=y)
    x = rng.normal(size=(50_000, 2))
    y = rng.normal(size=len(x)) + (np.arange(len(x)) * 4 // len(x) % 2) * (1 + x.sum(axis=1)) / 2
    dating = "sb.multiple_breaks(y, x, n_breaks=3, threads=1).break_indices"
    yield race("Dating a regression, T = 50,000", dating, 10, 1, y=y, x=x)
