"""Known dates, weights, forecasts and the units' own dates."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

import structbreak as sb
from benchmarks.validity import designs as d
from benchmarks.validity.tables import FOR_POWER, Cell, Sample, Table, changed, each, false_alarm

NOBS, AHEAD = 120, 12
TIME = np.arange(NOBS + AHEAD)
LATER = TIME >= 70
THIRDS = {"break_index": [33, 67]}


def _weighted(y: np.ndarray, weights: np.ndarray, method: Any, **options: Any) -> Any:
    return method(y, weights=weights, **options)


def known_dates_and_weights() -> Table:
    table = Table(
        "Changes reported at T = 100. The first three columns are for `regression_break` at two "
        "known dates: stable samples, and power against a middle regime that is higher by 1. In "
        "the last two, the errors of a stable mean are divided by the roots of lognormal weights.",
        ["Errors", "Mean", "2 slopes", "Power", "Weights, one break", "Weights, count"],
    )
    power = each(sb.regression_break, changed, replications=FOR_POWER, **THIRDS)
    for name, noise in (d.ORDINARY | d.HARD).items():
        hard = name in d.HARD

        def weighted(rng: np.random.Generator, noise: Any = noise) -> tuple[Any, ...]:
            weights = np.exp(rng.normal(size=100))
            return noise(rng, 100) / np.sqrt(weights), weights

        stable = (d.series(100, noise), d.regression(100, noise, d.slopes(2)))
        dip = d.series(100, noise, 1.0 * (abs(np.arange(100) - 49.5) < 17))
        methods = (sb.regression_break, sb.multiple_breaks)
        table.rows[name] = [
            *([false_alarm(sample, sb.regression_break, hard=hard, **THIRDS)] for sample in stable),
            [Cell(dip, power, 500)],
            *([false_alarm(weighted, _weighted, hard=hard, method=method)] for method in methods),
        ]
    return table


def _covers(fit: Callable[..., Any]) -> Callable[[list[tuple[Any, ...]]], np.ndarray]:
    def inside(y: np.ndarray, *x: np.ndarray) -> list[bool]:
        result = fit(y[:NOBS], *(each[:NOBS] for each in x))
        ahead = result.forecast(AHEAD, *(each[NOBS:] for each in x))
        return list(((ahead["low"] <= y[NOBS:]) & (y[NOBS:] <= ahead["high"])).iloc[[0, -1]])

    return lambda samples: np.array([inside(*sample) for sample in samples])


def forecasts() -> Table:
    few = {"replications": 99, "threads": 1}
    months = pd.period_range("2000-01", periods=NOBS, freq="M")
    kink, season = 0.5 * np.maximum(TIME - 70, 0), 3 * np.sin(TIME * np.pi / 6)
    table = Table(
        "Coverage of 95% forecast intervals one step ahead, and in brackets twelve, in 500 samples "
        "of T = 120 with a break after 70: a step of 3, a rise of 1 in a slope and the constant, a "
        "turn of 0.5, and a step of 3 under a monthly season.",
        ["Errors", "`multiple_breaks`", "`regression_break`", "`trend_break`", "`find_changes`"],
    )
    noises = d.ORDINARY | {"AR(1) 0.9": d.arma([0.9]), "Random walk": d.walk}
    for name, noise in noises.items():
        columns: list[tuple[Sample, Callable[..., Any]]] = [
            (d.series(len(TIME), noise, 3 * LATER), lambda y: sb.multiple_breaks(y, **few)),
            (
                d.regression(len(TIME), noise, d.slopes(1), 1.0 * LATER),
                lambda y, x: sb.regression_break(y, x, pvalue="none"),
            ),
            (d.series(len(TIME), noise, kink), lambda y: sb.trend_break(y, **few)),
            (
                d.series(len(TIME), noise, 3 * LATER + season),
                lambda y: sb.find_changes(pd.Series(y, months)),
            ),
        ]
        table.rows[name] = [
            [Cell(sample, _covers(fit), 500, at_least=90)] for sample, fit in columns
        ]
    return table


def units_dates() -> Table:
    def panel(noise: Any, stray: int) -> Sample:
        dates = np.array([stray] + [50] * 9)
        since = np.maximum(np.arange(1, 101)[:, None] - dates, 0)
        return lambda rng: (since * rng.uniform(0.3, 0.6, 10) + noise(rng, (100, 10)),)

    def flags(samples: list[tuple[Any, ...]]) -> np.ndarray:
        found = (
            sb.common_trend_break(*sample, threads=1).unit_dates(replications=199)
            for sample in samples
        )
        return np.array([result.units["disagrees"] for result in found])

    def others(samples: list[tuple[Any, ...]]) -> np.ndarray:
        return flags(samples)[:, 1:].mean(axis=1)

    def stray_and_others(samples: list[tuple[Any, ...]]) -> np.ndarray:
        found = flags(samples)
        return np.c_[found[:, 0], found[:, 1:].mean(axis=1)]

    return Table(
        "Units that `unit_dates` says disagree, in 200 panels of T = 100 and N = 10 whose slopes "
        "rise by 0.3 to 0.6 after 50. In the last column one unit turns after 25 instead, and the "
        "rate of the others is in brackets.",
        ["Errors", "All agree", "The stray unit"],
        {
            name: [
                [Cell(panel(noise, 50), others, 200, at_most=5)],
                [Cell(panel(noise, 25), stray_and_others, 200)],
            ]
            for name, noise in {"White": d.WHITE, "AR(1) 0.5": d.AR5, "Random walk": d.walk}.items()
        },
    )


def tables() -> list[Table]:
    return [known_dates_and_weights(), forecasts(), units_dates()]
