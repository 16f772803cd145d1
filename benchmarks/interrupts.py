"""How long Ctrl-C may have to wait in large calls: `python -m benchmarks.interrupts [WORD]`.

Python runs a signal's handler only when the core lets it. So a timer fires all the time, and the
longest silence between two of its handlers is the longest wait.
"""

import signal
import sys
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

import structbreak as sb

WATCHED_SECONDS = 5
LONGEST_WAIT = 1.0


def noise(*shape: int, seed: int = 0) -> np.ndarray:
    return np.random.default_rng(seed).normal(size=shape)


def on_series(method: Any, nobs: int, **options: Any) -> Callable[[], Any]:
    return partial(method, noise(nobs), **options)


def on_regression(method: Any, nobs: int, slopes: int, **options: Any) -> Callable[[], Any]:
    return partial(method, noise(nobs), noise(nobs, slopes, seed=1), **options)


def on_panel(nobs: int, units: int, **options: Any) -> Callable[[], Any]:
    return partial(sb.panel_constancy, noise(nobs, units), noise(nobs, units, seed=1), **options)


def on_trends(nobs: int, units: int, asked: str, **options: Any) -> Callable[[], Any]:
    walks = noise(nobs, units).cumsum(axis=0)
    return lambda: getattr(sb.common_trend_break(walks, model="disjoint"), asked)(**options)


LONG = 2_000_000
# Below 100,000 values the work stays on the caller's thread.
SHORT = 99_000
CALLS: dict[str, Callable[[], Callable[[], Any]]] = {
    "panel_constancy, 3,100 x 3,000": partial(on_panel, 3100, 3000),
    "panel_constancy, hac": partial(on_panel, 3000, 1500, covariance="hac"),
    "panel_constancy, homogeneous": partial(on_panel, 3100, 3000, slopes="homogeneous"),
    "panel_constancy, diagonal": partial(on_panel, 200, 100_000, diagonal=True),
    "common_trend_break, bootstrap interval": partial(on_trends, 2000, 5000, "confidence_interval"),
    "common_trend_break, factors": partial(
        on_trends, 1500, 1500, "confidence_interval", method="asymptotic", errors="integrated"
    ),
    "common_trend_break, units' dates": partial(on_trends, 2000, 500, "unit_dates"),
    **{
        f"{method.__name__}, T = {nobs:,}": partial(on_series, method, nobs)
        for method in (
            *(sb.mean_shift, sb.long_run_variance, sb.regression_break, sb.multiple_breaks),
            *(sb.fluctuation, sb.trend_break, sb.variance_break, sb.unit_root, sb.adf_gls),
            *(sb.persistence_change, sb.find_changes, sb.report),
        )
        for nobs in (SHORT, LONG)
    },
    "mean_shift, kernel": partial(on_series, sb.mean_shift, SHORT, variance="kernel"),
    "long_run_variance, 500 lags": partial(on_series, sb.long_run_variance, SHORT, lags=500),
    **{
        f"{method.__name__}, {nobs:,} x {slopes}": partial(on_regression, method, nobs, slopes)
        for method in (
            *(sb.regression_break, sb.multiple_breaks, sb.fluctuation, sb.recursive_residuals),
            *(sb.variance_break, sb.cointegration_break, sb.find_changes, sb.report),
        )
        for nobs, slopes in ((9000, 10), (900, 100), (20_000, 300))
    },
}


def longest_wait(call: Callable[[], Any]) -> float:
    """In the first seconds of a call. The wait for it to unwind counts too."""
    heard = [time.monotonic()]

    def listen(*_: object) -> None:
        heard.append(time.monotonic())
        if heard[-1] - heard[0] > WATCHED_SECONDS:
            signal.setitimer(signal.ITIMER_REAL, 0)
            raise KeyboardInterrupt

    signal.signal(signal.SIGALRM, listen)
    signal.setitimer(signal.ITIMER_REAL, 0.02, 0.02)
    try:
        call()
    except KeyboardInterrupt:
        pass
    except sb.InputError as error:
        print(f"  refused: {error}")
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
    return float(np.diff([*heard, time.monotonic()]).max())


def main() -> None:
    slow = []
    for name, prepare in CALLS.items():
        if all(word in name for word in sys.argv[1:]):
            wait = longest_wait(prepare())
            print(f"{name}: {wait:.2f} s", flush=True)
            slow += [name] * (wait > LONGEST_WAIT)
    if slow:
        sys.exit("Over a second: " + "; ".join(slow))


if __name__ == "__main__":
    main()
