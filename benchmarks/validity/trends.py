"""`trend_break`, and the test of `common_trend_break`."""

from functools import partial
from typing import Any

import numpy as np

import structbreak as sb
from benchmarks.validity import designs as d
from benchmarks.validity.tables import (
    FOR_POWER,
    FOR_SIZE,
    Cell,
    Sample,
    Table,
    changed,
    each,
    false_alarm,
)

WALK = "A random walk"
NOISES = {
    **{f"A root of {root}": d.arma([root]) for root in (0, 0.5, 0.9, 0.95)},
    WALK: d.walk,
    "Differences MA(1) 0.5": d.integrated(d.arma(ma=[0.5])),
    "Differences MA(1) -0.5": d.integrated(d.arma(ma=[-0.5])),
    "Differences AR(1) 0.5": d.integrated(d.AR5),
}
HARD = {
    "A walk whose deviation falls to a third": d.integrated(d.rescaled(3, 1)),
    "A walk with t(3) steps": d.integrated(d.arma(df=3)),
    "Differences AR(1) 0.8": d.integrated(d.AR8),
    "Differences MA(1) -0.8": d.integrated(d.arma(ma=[-0.8])),
}


def turning(nobs: int, noise: d.Noise, growth: np.ndarray) -> Sample:
    return d.series(nobs, noise, growth.cumsum())


def false_alarms() -> Table:
    def outcome(result: sb.TrendBreakResult) -> tuple[bool, bool]:
        return changed(result), result.n_breaks > 0

    table = Table(
        "Series with one trend in which `trend_break` reports a change, at T = 100 and 200, and in "
        "brackets those in which it lists a date. The first eight rows are ordinary. The test for "
        "steps has no bootstrap, and t(3) steps are its limit.",
        ["Noise", "`joint`", "`disjoint`, T = 100", "`level`, T = 100"],
    )
    for name, noise in (NOISES | HARD).items():
        most = 7.5 if name in NOISES else 12

        def cell(nobs: int, model: str, noise: d.Noise = noise, most: float = most) -> Cell:
            measure = each(sb.trend_break, outcome, model=model, replications=FOR_POWER)
            quick = noise is d.walk and model == "joint"
            return Cell(d.series(nobs, noise), measure, at_most=most, quick=quick)

        joint = [cell(nobs, "joint") for nobs in d.LENGTHS]
        options = {"model": "level", "replications": None}
        step = false_alarm(d.series(100, noise), sb.trend_break, hard=name in HARD, **options)
        table.rows[name] = [joint, [cell(100, "disjoint")], [step]]
    return table


def power() -> Table:
    changes = {
        "A root of 0": (0.04, 0.08, 0.16, 0.5, 5),
        "A root of 0.5": (0.08, 0.16, 0.3, 0.5, 5),
        "A root of 0.9": (0.25, 0.5, 1, 2, 5),
        WALK: (0.25, 0.5, 1, 2, 5),
        "Differences AR(1) 0.5": (0.5, 1, 2, 4, 10),
    }
    measure = each(sb.trend_break, changed, replications=FOR_SIZE)
    return Table(
        "Power in 200 series of T = 100, whose slope rises at mid-sample by so many standard "
        "deviations of the shocks.",
        ["Noise: five rises", "Power"],
        {
            f"{name}: {', '.join(map(str, rises))}": [
                [Cell(turning(100, NOISES[name], r * d.step(100)), measure, 200) for r in rises]
            ]
            for name, rises in changes.items()
        },
        mean_at_least=62.5,
    )


def counts() -> Table:
    shapes = {
        "Up": d.step,
        "Up, up": d.staircase,
        "Up, down": d.pulse,
        "Up, down, up": d.alternating,
    }

    def row(noise: d.Noise, size: float) -> list[list[Cell]]:
        def cell(count: int, shape: Any) -> Cell:
            measure = each(sb.trend_break, lambda r: r.n_breaks == count, replications=FOR_SIZE)
            return Cell(turning(200, noise, size * shape(200)), measure, 100)

        return [[cell(*pair)] for pair in zip((1, 2, 2, 3), shapes.values(), strict=True)]

    return Table(
        "The count is exactly right, in 100 series of T = 200 with evenly spaced changes in slope.",
        ["Noise, size", *shapes],
        {"A root of 0.5, 0.5": row(d.AR5, 0.5), "A random walk, 1.5": row(d.walk, 1.5)},
        mean_at_least=70,
    )


def coverage() -> Table:
    def row(noise: d.Noise, rise: float, model: str = "joint") -> list[list[Cell]]:
        def covers(result: sb.TrendBreakResult) -> tuple[bool, bool]:
            date, last = result.confidence_interval()[0], result.regimes.iloc[1]
            growth = 0 if model == "level" else rise
            return date.low <= 50 <= date.high, last.growth_low <= growth <= last.growth_high

        change = rise * d.step(100)
        sample = d.series(100, noise, change) if model == "level" else turning(100, noise, change)
        return [
            [Cell(sample, each(sb.trend_break, covers, n_breaks=1, model=model), 500, at_least=90)]
        ]

    return Table(
        "How often the 95% interval holds the date, and in brackets the later growth, in 500 "
        "series of T = 100 with `n_breaks=1`.",
        ["Noise, change", "Coverage"],
        {
            "A root of 0, 0.1": row(d.WHITE, 0.1),
            "A root of 0.5, 0.3": row(d.AR5, 0.3),
            "A root of 0.9, 1": row(NOISES["A root of 0.9"], 1),
            "A random walk, 0.5": row(d.walk, 0.5),
            "A random walk, 2": row(d.walk, 2),
            "Differences AR(1) 0.5, 2": row(NOISES["Differences AR(1) 0.5"], 2),
            "Differences MA(1) -0.5, 0.5": row(NOISES["Differences MA(1) -0.5"], 0.5),
            "A random walk, 1, `disjoint`": row(d.walk, 1, "disjoint"),
            "A random walk, a step of 4": row(d.walk, 4, "level"),
        },
    )


def steps() -> Table:
    def row(noise: d.Noise) -> list[list[Cell]]:
        measure = each(sb.trend_break, lambda r: r.break_indices == (50,), model="level")
        return [
            [Cell(d.series(100, noise, size * d.step(100)), measure, 200)] for size in (4, 6, 8)
        ]

    return Table(
        'Steps in level that `model="level"` finds at their exact date, in 200 series of T = 100.',
        ["Noise", "A step of 4", "6", "8"],
        {WALK: row(d.walk), "White noise": row(d.WHITE)},
    )


def panels() -> Table:
    measure = each(sb.common_trend_break, changed, pvalue="bootstrap", replications=FOR_SIZE)

    def sample(nobs: int, units: int, noise: d.Noise, rise: float = 0) -> Sample:
        return lambda rng: (
            (rise * d.step(nobs)[:, None] + noise(rng, (nobs, units))).cumsum(axis=0),
        )

    alarm = partial(Cell, measure=measure, samples=500, at_most=7.5)
    factor = d.with_factor(d.WHITE, d.WHITE)
    rows = {
        name: [[alarm(sample(nobs, units, noise)) for nobs in d.LENGTHS] for units in (10, 50)]
        for name, noise in {"Random walks": d.WHITE, "With a common factor": factor}.items()
    }
    rows["Differences AR(1) 0.5"] = [[alarm(sample(100, n, d.AR5), at_most=12)] for n in (10, 50)]
    for rise in (0.25, 0.5, 5):
        rows[f"Power: every drift rises by {rise}"] = [
            [
                Cell(
                    sample(100, n, d.WHITE, rise),
                    measure,
                    100,
                    at_least=85 * (rise >= 0.5 and n == 50),
                )
            ]
            for n in (10, 50)
        ]
    return Table(
        "The test of `common_trend_break`. False alarms are in 500 panels, at T = 100 and then "
        "200. Power is in 100 panels of independent walks, at T = 100.",
        ["Panel", "10 units", "50 units"],
        rows,
    )


def tables() -> list[Table]:
    return [false_alarms(), power(), counts(), coverage(), steps(), panels()]
