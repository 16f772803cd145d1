"""One thread, five breaks, trim 0.05, every date a candidate (`jump=1`). Each peer finds our dates.

Our time includes the regimes' HAC standard errors. xtbreak and ruptures' `Dynp` refit every segment
in Python and would need minutes at T = 2,000, so they are timed at T = 300.
"""

from collections.abc import Iterator
from importlib.metadata import version
from types import ModuleType

import numpy as np
import ruptures
import rustures
import xtbreak

import structbreak as sb
from benchmarks.harness import Row, Timing, agree, faster, peak_bytes, time_python, time_r, within

TITLE = "Several breaks"
BREAKS = 5
TRIM = 0.05


def regression(nobs: int, width: int = 1) -> tuple[np.ndarray, np.ndarray]:
    """y and x, constant first. The coefficients switch between 0 and 1 in six equal regimes."""
    rng = np.random.default_rng(0)
    x = np.c_[np.ones(nobs), rng.normal(size=(nobs, width - 1))]
    regime = np.arange(nobs) * (BREAKS + 1) // nobs
    return x.sum(axis=1) * (regime % 2) + rng.normal(size=nobs), x


def time_ours(y: np.ndarray, x: np.ndarray, name: str = "structbreak") -> Timing:
    slopes = x[:, 1:] if x.shape[1] > 1 else None
    return time_python(
        lambda: sb.multiple_breaks(y, slopes, n_breaks=BREAKS, trim=TRIM, threads=1).break_indices,
        name,
    )


def time_detector(package: ModuleType, method: str, signal: np.ndarray, **cost: str) -> Timing:
    def dates() -> list[int]:
        detector = getattr(package, method)(min_size=round(TRIM * len(signal)), jump=1, **cost)
        return detector.fit_predict(signal, n_bkps=BREAKS)[:-1]

    return time_python(dates, f"{package.__name__} {version(package.__name__)} `{method}`")


def time_xtbreak(y: np.ndarray, x: np.ndarray) -> Timing:
    def dates() -> list[int]:
        fit = xtbreak.estimate(y, x, breaks=BREAKS, trimming=TRIM)
        return [estimate.index for estimate in fit.break_estimates]

    return time_python(dates, f"xtbreak {version('xtbreak')} `estimate`")


def compare(case: str, ours: Timing, peer: Timing, at_least: float) -> Row:
    agree(ours.answer, peer.answer, rtol=0)
    return faster(case, ours, peer, at_least=at_least)


def beside_python() -> Iterator[Row]:
    y, x = regression(20_000)
    ours = time_ours(y, x)
    for package in (rustures, ruptures):
        peer = time_detector(package, "KernelCPD", y, kernel="linear")
        yield compare("Mean, T = 20,000", ours, peer, 50)
    y, x = regression(2000, 3)
    peer = time_detector(rustures, "Dynp", np.c_[y, x], model="linear")
    yield compare("Three regressors, T = 2,000", time_ours(y, x), peer, 20)
    y, x = regression(300, 3)
    ours = time_ours(y, x)
    for peer in (time_detector(ruptures, "Dynp", np.c_[y, x], model="linear"), time_xtbreak(y, x)):
        yield compare("Three regressors, T = 300", ours, peer, 20)


def beside_strucchange() -> Iterator[Row]:
    fit = f"breakpoints(y ~ 0 + x, h = {TRIM}, breaks = {BREAKS})"
    dates = f"breakpoints({fit}, breaks = {BREAKS})$breakpoints"
    for case, width in {"Mean": 1, "Three regressors": 3}.items():
        y, x = regression(1000, width)
        peer = time_r(dates, "`breakpoints`", package="strucchange", y=y, x=x)
        yield compare(f"{case}, T = 1,000", time_ours(y, x), peer, 1000)


def growth() -> Iterator[Row]:
    yardstick = time_ours(*regression(100_000), "Ours at T = 100,000")
    y, x = regression(1_000_000)
    yield within("Mean, T = 1,000,000", time_ours(y, x), yardstick, at_most=15)
    peak = peak_bytes(f"sb.multiple_breaks(y, n_breaks={BREAKS}, trim={TRIM}, threads=1)", y=y)
    yield Row("Peak memory, T = 1,000,000", peak / 1e6, "MB", "under", 300)


def rows() -> Iterator[Row]:
    yield from beside_python()
    yield from beside_strucchange()
    yield from growth()
