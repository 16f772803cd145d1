"""`regression_break`, and the regressions that are hard for every test."""

from functools import partial
from typing import Any

import numpy as np

import structbreak as sb
from benchmarks.validity import designs as d
from benchmarks.validity import peers
from benchmarks.validity.tables import FOR_POWER, Cell, Sample, Table, changed, each, false_alarm

# Cho and Vogelsang's (2017) designs: the errors and the regressor.
PAPER = {
    "A": (d.WHITE, d.slopes(1)),
    "B": (d.arma([0.5], [0.5]), d.slopes(1, d.AR8)),
    "C": (d.arma([0.9], [0.9]), d.slopes(1, d.arma([0.9]))),
}
FIXED_B = each(sb.regression_break, changed, pvalue="asymptotic", seed=0)


def false_alarms() -> Table:
    table = Table(
        "Stable samples in which a break is reported, at T = 100 and 200. Regressors are AR(1) "
        "with 0.5. The last two columns are for one slope at T = 100: the paper's law "
        '(`pvalue="asymptotic"`), and strucchange\'s sup-F test on 200 samples.',
        ["Errors", "Mean", "1 slope", "3 slopes", "Fixed-b law", "strucchange"],
    )
    for name, noise in (d.ORDINARY | d.HARD).items():
        cell = partial(false_alarm, test=sb.regression_break, hard=name in d.HARD)
        one = partial(d.regression, noise=noise, regressors=d.slopes(1))
        table.rows[name] = [
            [cell(d.series(n, noise)) for n in d.LENGTHS],
            [cell(one(n), quick=n == 100) for n in d.LENGTHS],
            [cell(d.regression(n, noise, d.slopes(3))) for n in d.LENGTHS],
            [Cell(one(100), FIXED_B)],
            [Cell(one(100), peers.SUP_F, 200)] if name in d.ORDINARY else [],
        ]
    return table


def power() -> Table:
    measure = each(sb.regression_break, changed, replications=FOR_POWER)
    changes = (("A", 0.5), ("B", 1), ("B", 3), ("C", 5), ("C", 20))
    return Table(
        "Power in 500 samples of T = 100, when the intercept and the slope both rise at "
        "mid-sample. The designs are those of Cho and Vogelsang (2017), from white errors (A) to "
        "very persistent errors and regressors (C).",
        ["Design, rise", "Default"],
        {
            f"{name}, {size}": [
                [Cell(d.regression(100, *PAPER[name], size * d.step(100)), measure, 500)]
            ]
            for name, size in changes
        },
        mean_at_least=73.8,
    )


def hard_regressions() -> Table:
    def row(sample: Sample, *, hard: bool = False) -> list[list[Cell]]:
        tests: list[Any] = [sb.multiple_breaks, sb.regression_break, sb.fluctuation]
        return [[false_alarm(sample, test, hard=hard)] for test in tests]

    def drifting(rng: np.random.Generator, nobs: int) -> np.ndarray:
        return 0.05 * d.trend(rng, nobs) + d.AR5(rng, (nobs, 1))

    rows = {
        f"{count} white regressors, T = 120": row(
            d.regression(120, d.WHITE, d.slopes(count, d.WHITE))
        )
        for count in (4, 8)
    }
    rows["Month dummies that may break, T = 180"] = row(d.regression(180, d.WHITE, d.months))
    hard = {
        "Design B": d.regression(100, *PAPER["B"]),
        "Design C": d.regression(100, *PAPER["C"]),
        "x and errors AR(1) 0.8": d.regression(100, d.AR8, d.slopes(1, d.AR8)),
        "Errors times abs(x)": d.scaled_by_x(100),
        "Errors times abs(x), T = 200": d.scaled_by_x(200),
        "y on its own lag, 0.7": d.own_lag(100),
        "x trends": d.regression(100, d.AR5, drifting),
        "x is a random walk": d.regression(100, d.AR5, d.slopes(1, d.walk)),
        "A mean, T = 50": d.series(50, d.AR5),
        "A mean, T = 1,000": d.series(1000, d.AR8),
        "y is a random walk": d.series(100, d.walk),
    }
    return Table(
        "False alarms of three defaults on further stable designs. Unless stated, T = 100, and x "
        "and the errors are AR(1) with 0.5.",
        ["Design", "`multiple_breaks`", "`regression_break`", "`fluctuation`"],
        rows | {name: row(sample, hard=True) for name, sample in hard.items()},
    )


def tables() -> list[Table]:
    return [false_alarms(), power(), hard_regressions()]
