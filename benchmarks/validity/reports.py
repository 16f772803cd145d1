"""`report` and `find_changes`: what they conclude, and where they put the dates."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pandas as pd

import structbreak as sb
from benchmarks.validity import designs as d
from benchmarks.validity.tables import Cell, Measure, Sample, Table, changed, each

SAMPLES = 500
TIME = np.arange(100)
HALF, RAMP = d.step(100), np.maximum(TIME - 49, 0)
WILD = 25 * (TIME == 20) - 20 * (TIME == 80)
NOISY_WALK = d.integrated(d.arma(ma=[-0.5]))
BREAKS: dict[str, tuple[Sample, Sequence[int]]] = {
    "A shift of 1": (d.series(100, d.WHITE, HALF), [50]),
    "A shift of 2": (d.series(100, d.WHITE, 2 * HALF), [50]),
    "A shift of 3 in AR(1) 0.5": (d.series(100, d.AR5, 3 * HALF), [50]),
    "A shift of 2, and outliers of 25 and -20": (d.series(100, d.WHITE, 2 * HALF + WILD), [50]),
    "A dip of 4 for six periods": (
        d.series(100, d.WHITE, 4 * (d.step(100, 0.56) - HALF)),
        [50, 56],
    ),
    "A shift of 5 in the last four": (d.series(100, d.WHITE, 5 * d.step(100, 0.96)), [96]),
    "A step of 4 on a trend": (d.series(100, d.WHITE, 0.2 * TIME + 4 * HALF), [50]),
    "A step of 8 on a walk with drift": (d.series(100, d.walk, 0.5 * TIME + 8 * HALF), [50]),
    "The slope rises by 0.3, AR(1) 0.5": (d.series(100, d.AR5, 0.3 * RAMP), [50]),
    "The drift rises by 2": (d.series(100, d.walk, 0.5 * TIME + 2 * RAMP), [50]),
}


def monthly(nobs: int) -> Sample:
    months = pd.period_range("2000-01", periods=nobs, freq="M")
    season = 10 + 3 * np.sin(np.pi * np.arange(nobs) / 6)
    return lambda rng: (pd.Series(season + rng.normal(size=nobs), months),)


def related(nobs: int, errors: d.Noise) -> Sample:
    def draw(rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
        x = 0.2 * np.arange(nobs) + d.walk(rng, nobs)
        return x + errors(rng, nobs), x

    return draw


STABLE: dict[str, tuple[Callable[[int], Sample], float]] = {
    "White noise": (lambda n: d.series(n, d.WHITE), 8),
    "AR(1) 0.5": (lambda n: d.series(n, d.AR5), 8),
    "AR(1) 0.8": (lambda n: d.series(n, d.AR8), 8),
    "t(3) noise": (lambda n: d.series(n, d.arma(df=3)), 8),
    "A random walk": (lambda n: d.series(n, d.walk), 8),
    "A walk with a drift of 0.3": (lambda n: d.series(n, d.walk, 0.3 * np.arange(n)), 8),
    "A trend of 0.1 with AR(1) 0.5": (lambda n: d.series(n, d.AR5, 0.1 * np.arange(n)), 8),
    "A trend of 0.05 with AR(1) 0.5": (lambda n: d.series(n, d.AR5, 0.05 * np.arange(n)), 8),
    "A monthly season": (monthly, 8),
    "The deviation triples": (lambda n: d.series(n, d.rescaled(1, 3)), 8),
    "A regression with 1 regressor": (lambda n: d.regression(n, d.WHITE, d.slopes(1)), 8),
    "A regression with 4 regressors": (lambda n: d.regression(n, d.WHITE, d.slopes(4)), 8),
    "Cointegrated, with AR(1) 0.5": (lambda n: related(n, d.AR5), 8),
    "A spurious regression": (lambda n: related(n, d.walk), 8),
    "A walk plus noise": (lambda n: d.series(n, NOISY_WALK), 15),
    "A walk with t(4) steps": (lambda n: d.series(n, d.integrated(d.arma(df=4))), 15),
}


def panel(
    errors: d.Noise, regressor: d.Noise | None, change: np.ndarray | float = 0.0, units: int = 10
) -> Sample:
    """`change` is added to the slope or, with no regressor, to each unit's trend."""

    def draw(rng: np.random.Generator) -> tuple[np.ndarray, ...]:
        noise, added = errors(rng, (100, units)), np.reshape(change, (-1, 1))
        if regressor is None:
            return (0.2 * TIME[:, None] + added + noise,)
        x = 1 + regressor(rng, (100, units))
        return x * (1 + added) + noise, x[..., None]

    return draw


def with_gaps(rng: np.random.Generator, shape: d.Shape) -> np.ndarray:
    return np.where(rng.random(shape) < 0.1, np.nan, d.AR5(rng, shape))


PANELS = {
    "Stable slopes, white noise": panel(d.WHITE, d.AR5),
    "Stable slopes, AR(1) 0.5": panel(d.AR5, d.AR5),
    "Stable slopes, t(3) noise": panel(d.arma(df=3), d.AR5),
    "Stable slopes, all variables walks": panel(d.walk, d.walk),
    "The slopes rise by 0.3": panel(d.WHITE, d.AR5, 0.3 * HALF),
    "Stable slopes, a tenth of the cells missing": panel(with_gaps, d.AR5),
    "The same, and the slopes rise by 0.5": panel(with_gaps, d.AR5, 0.5 * HALF),
    "Stable slopes, 120 units": panel(d.AR5, d.AR5, units=120),
    "The same, and the slopes rise by 0.15": panel(d.AR5, d.AR5, 0.15 * HALF, units=120),
    "Steady trends, AR(1) 0.5": panel(d.AR5, None),
    "Steady drifts": panel(d.walk, None),
    "The trends' slopes rise by 0.1": panel(d.AR5, None, 0.1 * RAMP),
    "The trends step up by 2": panel(d.AR5, None, 2 * HALF),
}


def searched(outcome: Callable[[Any], Any]) -> Measure:
    return lambda samples: np.array([outcome(sb.find_changes(*data)) for data in samples])


def is_right(result: Any, truth: Sequence[int]) -> bool:
    found = result.break_indices
    return len(found) == len(truth) and np.allclose(found, truth, rtol=0, atol=5)


def covers(result: Any, truth: Sequence[int]) -> float:
    if result.n_breaks != len(truth):
        return np.nan
    intervals = zip(result.confidence_interval(), truth, strict=True)
    return float(np.mean([each.low <= index <= each.high for each, index in intervals]))


def concluded(sample: Sample, at_most: float = 100, quick: bool = False) -> Cell:
    measure = each(sb.report, lambda result: (changed(result), result.conclusion == "inconclusive"))
    return Cell(sample, measure, SAMPLES, at_most, quick=quick)


def false_alarms() -> Table:
    any_break = searched(lambda result: result.n_breaks > 0)
    return Table(
        f'How often `report` says "change" of {SAMPLES} stable samples, and in brackets '
        '"inconclusive", and how often `find_changes` gives a break, at T = 100 and 200. The '
        "target is 8%, and 15% in the last two rows. Shocks have a standard deviation of 1.",
        ["Data", "`report`", "`find_changes`"],
        {
            name: [
                [concluded(make(n), most, name == "A random walk" and n == 100) for n in d.LENGTHS],
                [Cell(make(n), any_break, SAMPLES, most) for n in d.LENGTHS],
            ]
            for name, (make, most) in STABLE.items()
        },
    )


def power_row(sample: Sample, truth: Sequence[int]) -> list[list[Cell]]:
    report = each(sb.report, lambda result: (is_right(result, truth), changed(result)))
    search = searched(lambda result: (is_right(result, truth), result.n_breaks > 0))
    coverage = searched(lambda result: covers(result, truth))
    return [[Cell(sample, measure, SAMPLES)] for measure in (report, search, coverage)]


def tables() -> list[Table]:
    return [
        false_alarms(),
        Table(
            "How often the number of breaks is right and each is within 5 dates, at T = 100, and "
            "in brackets how often there is any. Breaks are in the middle. The last column is the "
            "coverage of the 95% intervals of `find_changes`, when its count is right.",
            ["Data", "`report`", "`find_changes`", "Coverage"],
            {name: power_row(*design) for name, design in BREAKS.items()},
        ),
    ]


def panel_tables() -> list[Table]:
    return [
        Table(
            'Panels of 100 periods and, unless stated, 10 units: "change", and '
            'in brackets "inconclusive".',
            ["Data", "`report`"],
            {
                name: [[concluded(sample, 8 if name.startswith("St") else 100)]]
                for name, sample in PANELS.items()
            },
        )
    ]
