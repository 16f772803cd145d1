"""Each call at a large ordinary size and at ten times that, in CPU time over all threads.

A row gives the larger size, its time once its null law is cached, and the peak memory of a first
call beyond the input. Series have a shift of half a standard deviation; regressions have a constant
and two slopes; panels have one regressor.
The target for work in proportion to the data is 15, which allows for log T and for arrays that
outgrow the cache, and 20 where dates share their work by a longer route. Rows without a
target need more: [Limits](limits.md) says how they grow.
"""

from collections.abc import Iterator

import numpy as np

import structbreak as sb
from benchmarks.harness import Row, autoregressive_series, peak_bytes, time_in_turn
from structbreak._base.catalogue import catalogue

TITLE = "Ten times the size"
NEAR_LINEAR = 15
# For calls that do more than a fixed amount of work at each date.
SHARED_WORK = 20
SERIES_NOBS = 5000
SERIES_CALLS = {
    "long_run_variance(y)": NEAR_LINEAR,
    'long_run_variance(y, method="kernel")': NEAR_LINEAR,
    'long_run_variance(y, method="nonparametric")': NEAR_LINEAR,
    "long_run_variance(y, n_breaks=3)": NEAR_LINEAR,
    "mean_shift(y)": NEAR_LINEAR,
    'mean_shift(y, pvalue="bootstrap", replications=99)': NEAR_LINEAR,
    'mean_shift(y, statistic="qll")': NEAR_LINEAR,
    'mean_shift(y, variance="kernel")': SHARED_WORK,
    'mean_shift(y, variance="hybrid")': None,
    'mean_shift(y, variance="nonparametric")': NEAR_LINEAR,
    'mean_shift(y, variance="self-normalized")': NEAR_LINEAR,
    'mean_shift(y, statistic="sup", variance="fixed-b")': NEAR_LINEAR,
    "regression_break(y, x)": NEAR_LINEAR,
    'regression_break(y, x, covariance="white")': NEAR_LINEAR,
    "multiple_breaks(y)": NEAR_LINEAR,
    "multiple_breaks(y, x)": SHARED_WORK,
    'multiple_breaks(y, x, n_breaks=3, pvalue="none")': SHARED_WORK,
    'multiple_breaks(y, penalty="mbic")': NEAR_LINEAR,
    "recursive_residuals(y, x)": NEAR_LINEAR,
    "fluctuation(y, x)": NEAR_LINEAR,
    'fluctuation(y, x, process="ols-mosum")': NEAR_LINEAR,
    'fluctuation(y, x, process="nyblom", variance="kernel")': NEAR_LINEAR,
    "persistence_change(walk)": SHARED_WORK,
    "persistence_change(walk, lags=4)": NEAR_LINEAR,
    'persistence_change(walk, method="lksn", lags=4)': NEAR_LINEAR,
    'persistence_change(walk, method="ratio")': None,
    'persistence_change(walk, method="busetti-taylor")': None,
    "adf_gls(walk)": None,
    "adf_gls(walk, lags=4)": NEAR_LINEAR,
}
PANEL_SHAPE = (400, 20)
# The targets for ten times the periods, and for ten times the units.
PANEL_CALLS = {
    'screen(y, pvalue="asymptotic")': (NEAR_LINEAR, NEAR_LINEAR),
    "panel_constancy(y, x)": (NEAR_LINEAR, None),
    "panel_constancy(y, x, diagonal=True)": (NEAR_LINEAR, NEAR_LINEAR),
    'panel_constancy(y, x, covariance="hac")': (NEAR_LINEAR, None),
    'panel_constancy(y, x, statistic="sup", sup_form="wald")': (SHARED_WORK, None),
    "common_trend_break(trends).confidence_interval()": (NEAR_LINEAR, NEAR_LINEAR),
    'common_trend_break(trends, model="disjoint").confidence_interval(method="asymptotic")': (
        None,
        NEAR_LINEAR,
    ),
}


def series_data(nobs: int) -> dict[str, np.ndarray]:
    y = autoregressive_series(nobs, shift=0.5)
    x = np.random.default_rng(1).normal(size=(nobs, 2))
    return {"y": y, "x": x, "walk": autoregressive_series(nobs).cumsum()}


def panel_data(nobs: int, units: int) -> dict[str, np.ndarray]:
    x, noise = np.random.default_rng(0).normal(size=(2, nobs, units))
    kink = np.maximum(np.linspace(-1, 1, nobs), 0)[:, None]
    return {"y": x + noise, "x": x[..., None], "trends": kink + noise}


def growth(
    call: str, sizes: tuple[str, str], data: list[dict[str, np.ndarray]], target: float | None
) -> Row:
    # The statement is timed and then run in a new process, so it is kept as text.
    statement = compile(f"sb.{call}", call, "eval")

    def run(arrays: dict[str, np.ndarray]) -> None:
        eval(statement, {"sb": sb, **arrays})

    run(data[0])
    calls = {f"Ours at {sizes[0]}": lambda: run(data[0]), "Ours": lambda: run(data[1])}
    small, large = time_in_turn(calls)
    unit = f"times as long, in {peak_bytes(f'sb.{call}', **data[1]) / 1e6:,.0f} MB"
    ratio = large.seconds / small.seconds
    return Row(f"`{call}`, {sizes[1]}", ratio, unit, "at most", target, large, small)


def other_methods(shapes: dict[str, str]) -> dict[str, float]:
    """The default call of each method of these shapes that the tables above do not list."""
    listed = {call.partition("(")[0] for call in (*SERIES_CALLS, *PANEL_CALLS)}
    return {
        f"{name}({shapes[entry['shape']]})": NEAR_LINEAR
        for name, entry in catalogue().items()
        if entry["shape"] in shapes and name not in listed
    }


def rows() -> Iterator[Row]:
    lengths = (SERIES_NOBS, 10 * SERIES_NOBS)
    series = [series_data(nobs) for nobs in lengths]
    for call, target in (
        SERIES_CALLS | other_methods({"series": "y", "regression": "y, x"})
    ).items():
        yield growth(call, (f"T = {lengths[0]:,}", f"T = {lengths[1]:,}"), series, target)
    quadratic = 'regression_break(y, x, covariance="hac")'
    yield growth(quadratic, ("T = 500", "T = 5,000"), [series_data(500), series[0]], SHARED_WORK)
    nobs, units = PANEL_SHAPE
    others = other_methods({"panel": "trends", "panel-regression": "y, x"})
    for call, targets in (PANEL_CALLS | {call: (None, t) for call, t in others.items()}).items():
        for shape, target in zip([(10 * nobs, units), (nobs, 10 * units)], targets, strict=True):
            sizes = (f"T = {nobs}, N = {units}", f"T = {shape[0]:,}, N = {shape[1]}")
            yield growth(call, sizes, [panel_data(nobs, units), panel_data(*shape)], target)
