"""`unit_root` and `cointegration_break`."""

from typing import Any

import numpy as np

import structbreak as sb
from benchmarks.validity import designs as d
from benchmarks.validity.tables import FOR_SIZE, Cell, Sample, Table, each
from benchmarks.validity.trends import NOISES

FORMS: dict[str, dict[str, Any]] = {
    "`joint`": {"model": "joint"},
    "`level`": {"model": "level"},
    "No break": {"breaks": 0},
    "Zivot-Andrews": {"method": "zivot-andrews"},
    "Two breaks": {"breaks": 2, "model": "joint"},
}


def rejects(result: Any) -> bool:
    return bool(result.pvalue <= 0.05)


def _root_row(noise: d.Noise, mean: Any, at_most: float = 100) -> list[list[Cell]]:
    def cell(nobs: int, samples: int, at_most: float = 100, **form: Any) -> Cell:
        measure = each(sb.unit_root, rejects, seed=0, **form)
        quick = at_most < 100 and nobs == 100
        return Cell(
            d.series(nobs, noise, mean(nobs)), measure, samples, at_most=at_most, quick=quick
        )

    others = ([cell(100, 200 if "breaks" in form else 500, **form)] for form in FORMS.values())
    return [[cell(nobs, 1000, at_most) for nobs in d.LENGTHS], *others]


def _turn(size: float, share: float = 0.5) -> Any:
    return lambda nobs: size * d.step(nobs, share).cumsum()


def unit_roots() -> Table:
    return Table(
        "Series with a unit root that `unit_root` calls stationary. The default is at T = 100 and "
        "200; the other forms have 200 to 500 samples of T = 100. The first four rows have the "
        "target of 7.5. The others show where the test fails: negative MA terms, and a fall in "
        "variance.",
        ["Series", "Default", *FORMS],
        {
            "A random walk": _root_row(d.walk, np.zeros, 7.5),
            "Its slope rises by 1": _root_row(d.walk, _turn(1), 7.5),
            "Its slope rises by 2 at T/4": _root_row(d.walk, _turn(2, 0.25), 7.5),
            "It steps up by 10": _root_row(d.walk, lambda n: 10 * d.step(n), 7.5),
            **{
                name: _root_row(noise, np.zeros) for name, noise in NOISES.items() if "Diff" in name
            },
            "Differences MA(1) -0.8": _root_row(d.integrated(d.arma(ma=[-0.8])), np.zeros),
            "The deviation falls to a third": _root_row(d.integrated(d.rescaled(3, 1)), np.zeros),
        },
    )


def unit_root_power() -> Table:
    return Table(
        "Its power against stationary noise about a broken trend, in the same samples and forms.",
        ["Noise, break", "Default", *FORMS],
        {
            "A root of 0.8, the slope rises by 1": _root_row(d.AR8, _turn(1)),
            "A root of 0.5, the slope rises by 1": _root_row(d.AR5, _turn(1)),
            "A root of 0.5, a step of 10": _root_row(d.AR5, lambda n: 10 * d.step(n)),
        },
        mean_at_least=28.3,
    )


def cointegration() -> Table:
    def unrelated(nobs: int, noise: d.Noise, drift: float = 0, slopes: int = 1) -> Sample:
        def draw(rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
            walks = (drift + noise(rng, (nobs, 1 + slopes))).cumsum(axis=0)
            return walks[:, 0], walks[:, 1:]

        return draw

    def related(nobs: int, noise: d.Noise) -> Sample:
        def draw(rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
            x = d.walk(rng, nobs)
            return x + d.step(nobs) * (3 + x) + noise(rng, nobs), x

        return draw

    def row(sample: Any, *design: Any, at_most: float = 100) -> list[list[Cell]]:
        default, zt = (
            each(sb.cointegration_break, rejects, statistic=s, replications=FOR_SIZE)
            for s in ("adf", "zt")
        )
        return [
            [Cell(sample(nobs, *design), default, at_most=at_most) for nobs in d.LENGTHS],
            [Cell(sample(100, *design), zt, 200)],
        ]

    return Table(
        "Samples that `cointegration_break` calls cointegrated, at T = 100 and 200, and for `zt` "
        "in 200 samples of T = 100. In the last two rows they are: the slope goes from 1 to 2 and "
        "the level rises by 3.",
        ["Series", "Default", "`zt`"],
        {
            "Unrelated walks": row(unrelated, d.WHITE, at_most=7.5),
            "With drifts of 0.5": row(unrelated, d.WHITE, 0.5, at_most=7.5),
            "Three regressors": row(unrelated, d.WHITE, 0, 3, at_most=7.5),
            "Differences MA(1) -0.5": row(unrelated, d.arma(ma=[-0.5]), at_most=12),
            "Differences AR(1) 0.5": row(unrelated, d.AR5, at_most=12),
            "Power: errors with a root of 0.8": row(related, d.AR8),
            "Power: errors with a root of 0.5": row(related, d.AR5),
        },
    )


def tables() -> list[Table]:
    return [unit_roots(), unit_root_power(), cointegration()]
