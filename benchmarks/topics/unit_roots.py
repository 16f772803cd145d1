"""The statistic alone, on one thread, for random walks. Lags are fixed at 8 for every peer and
every length. Gregory and Hansen's model is `regime`, with one regressor.
"""

from collections.abc import Iterator
from functools import partial
from typing import Any

import arch
import numpy as np
import statsmodels
from arch.unitroot import ZivotAndrews
from statsmodels.tsa.stattools import zivot_andrews

import structbreak as sb
from benchmarks.harness import Row, agree, faster, time_in_turn, within

TITLE = "Series that trend or wander"
NOBS, LAGS = 1000, 8
ALONE: dict[str, Any] = {"pvalue": "none", "threads": 1}


def walks(nobs: int) -> np.ndarray:
    return np.random.default_rng(0).normal(size=(2, nobs)).cumsum(axis=1)


def refitted_gregory_hansen(y: np.ndarray, x: np.ndarray) -> float:
    def ratio(date: int) -> float:
        later = np.arange(len(y)) >= date
        columns = np.column_stack([np.ones(len(y)), x, later, later * x])
        e = y - columns @ np.linalg.lstsq(columns, y, rcond=None)[0]
        de = np.diff(e)
        lagged = np.column_stack([e[LAGS:-1], *(de[LAGS - j : -j] for j in range(1, LAGS + 1))])
        b, ssr = np.linalg.lstsq(lagged, de[LAGS:], rcond=None)[:2]
        variance = ssr[0] / (len(lagged) - LAGS - 1) * np.linalg.inv(lagged.T @ lagged)[0, 0]
        return float(b[0] / np.sqrt(variance))

    shortest = int(0.15 * len(y))
    return min(map(ratio, range(shortest, len(y) - shortest + 1)))


def rows() -> Iterator[Row]:
    y, x = walks(NOBS)
    zivot = partial(sb.unit_root, method="zivot-andrews", lags=LAGS, **ALONE)
    gregory = partial(sb.cointegration_break, lags=LAGS, **ALONE)
    ours, *peers = time_in_turn(
        {
            "structbreak": lambda: zivot(y).statistic,
            f"statsmodels {statsmodels.__version__}": lambda: zivot_andrews(
                y, maxlag=LAGS, autolag=None, regression="ct"
            )[0],
            f"arch {arch.__version__}": lambda: ZivotAndrews(y, lags=LAGS, trend="ct").stat,
        }
    )
    for peer in peers:
        agree(ours.answer, peer.answer)
        yield faster(f"Zivot-Andrews, T = {NOBS:,}", ours, peer, at_least=100)

    ours, peer = time_in_turn(
        {
            "structbreak": lambda: gregory(y, x).statistic,
            "NumPy, a refit at each date": lambda: refitted_gregory_hansen(y, x),
        }
    )
    agree(ours.answer, peer.answer)
    yield faster(f"Gregory-Hansen, T = {NOBS:,}", ours, peer, at_least=200)

    scans = {
        "Minimum GLS": (partial(sb.unit_root, lags=LAGS, **ALONE), 15),
        "Zivot-Andrews": (zivot, 15),
        "Gregory-Hansen": (gregory, 15),
        "`variance_break`": (partial(sb.variance_break, **ALONE), 15),
        "`trend_break`": (partial(sb.trend_break, **ALONE), 20),
    }
    for name, (scan, most) in scans.items():
        series = 2 if scan is gregory else 1
        small, large = time_in_turn(
            {f"Ours at T = {n:,}": partial(scan, *walks(n)[:series]) for n in (NOBS, 10 * NOBS)}
        )
        yield within(f"{name}, T = {10 * NOBS:,}", large, small, at_most=most)
