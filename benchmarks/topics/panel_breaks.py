"""One regressor whose slope changes three times.

The PyPI package xtbreak fits the units' constants afresh in each regime, so the first row does too.
The second is our default model beside the same peer. Our times hold the dates' intervals as well.
"""

from collections.abc import Iterator
from functools import partial
from importlib.metadata import version

import numpy as np
import xtbreak

import structbreak as sb
from benchmarks.harness import Row, agree, faster, peak_bytes, time_in_turn

TITLE = "Breaks in a panel's common slopes"


def panel(periods: int, units: int) -> tuple[np.ndarray, np.ndarray]:
    x, noise = np.random.default_rng(0).normal(size=(2, periods, units))
    slope = 1 + np.arange(periods) * 4 // periods % 2
    return slope[:, None] * x + noise, x[..., None]


def rows() -> Iterator[Row]:
    y, x = panel(100, 100)
    entity, time = np.divmod(np.arange(y.size), len(y))
    long = {"y": y.T.ravel(), "x": x.T.reshape(-1, 1), "entity": entity, "time": time + 1}
    dating = partial(sb.panel_breaks, y, x, n_breaks=3, threads=1)
    theirs, default, peer = time_in_turn(
        {
            "xtbreak's model": partial(
                dating, effects="breaking", time_effects=False, averages=False
            ),
            "The default model": dating,
            f"xtbreak {version('xtbreak')} estimate": partial(xtbreak.estimate, **long, breaks=3),
        }
    )
    for ours in (theirs, default):
        agree(ours.answer.break_indices, [each.index for each in peer.answer.break_estimates])
        yield faster(f"{ours.name}, three breaks, T = N = 100", ours, peer, at_least=50)
    small, large = time_in_turn(
        {f"Ours at N = {n:,}": partial(sb.panel_breaks, *panel(40, n)) for n in (1000, 10_000)}
    )
    case = "Tests, count and intervals, T = 40, N = 10,000"
    yield Row(case, large.seconds / small.seconds, "times as long", "at most", 15, large, small)
    y, x = panel(40, 10_000)
    yield Row(
        "Its peak memory",
        peak_bytes("sb.panel_breaks(y, x)", y=y, x=x) / 2**20,
        "MiB",
        "under",
        1024,
    )
