"""The default calls on one thread, where they bootstrap: the errors are AR(1), and the mean or the
slopes are higher in the middle third. The panel has ten units. Cached null laws are cleared before
each call, so these are the times of a first one.
"""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

import structbreak as sb
from benchmarks.harness import Row, time_in_turn, within
from benchmarks.validity import designs
from structbreak import _core

TITLE = "Default calls"
NOBS = 200


def first_call(test: Callable[..., Any], data: tuple[Any, ...]) -> None:
    _core.clear_cache()
    assert test(*data, threads=1).settings["pvalue"] == "bootstrap"


def sample(test: Callable[..., Any], nobs: int, slopes: int) -> tuple[Any, ...]:
    rng, pulse = np.random.default_rng(0), 4 * designs.pulse(nobs)
    if test is sb.panel_constancy:
        x = rng.normal(size=(nobs, 10, slopes))
        return x[..., 0] * pulse[:, None] + designs.AR5(rng, (nobs, 10)), x
    return pulse + designs.AR5(rng, nobs), rng.normal(size=(nobs, slopes)) if slopes else None


def rows() -> Iterator[Row]:
    for test in (sb.multiple_breaks, sb.regression_break, sb.fluctuation, sb.panel_constancy):
        for slopes in (1, 3) if test is sb.panel_constancy else (0, 1, 3):
            small, large = time_in_turn(
                {
                    f"Ours at T = {nobs:,}": partial(first_call, test, sample(test, nobs, slopes))
                    for nobs in (NOBS, 10 * NOBS)
                }
            )
            model = {0: "a mean", 1: "1 slope"}.get(slopes, f"{slopes} slopes")
            case = f"`{test.__name__}`, {model}"
            most = (
                100 if slopes <= 1 and test in (sb.multiple_breaks, sb.regression_break) else 1000
            )
            yield Row(f"{case}, T = {NOBS}", 1e3 * small.seconds, "ms", "under", most, small)
            yield within(f"{case}, T = {10 * NOBS:,}", large, small, at_most=15)
