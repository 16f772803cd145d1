"""`mean_shift` and `persistence_change`."""

from typing import Any

import numpy as np

import structbreak as sb
from benchmarks.validity import designs as d
from benchmarks.validity import peers
from benchmarks.validity.tables import FOR_POWER, Cell, Sample, Table, changed, each, false_alarm


def mean_shift() -> Table:
    table = Table(
        "`mean_shift` at T = 100 and 200: its false alarms, and in 300 samples its power against "
        "a shift of 2 at mid-sample. The last column has the false alarms of strucchange's sup-F "
        "test, in 200 samples of T = 100.",
        ["Errors", "False alarms", "Power", "strucchange"],
    )
    power = each(sb.mean_shift, changed, replications=FOR_POWER)
    for name, noise in (d.ORDINARY | d.HARD).items():
        hard = name in d.HARD
        table.rows[name] = [
            [false_alarm(d.series(n, noise), sb.mean_shift, hard=hard) for n in d.LENGTHS],
            [Cell(d.series(n, noise, 2 * d.step(n)), power, 300) for n in d.LENGTHS],
            [] if hard else [Cell(d.series(100, noise), peers.SUP_F_MEAN, 200)],
        ]
    return table


def persistence() -> Table:
    def walk(psi: float) -> Sample:
        return lambda rng: (d.arma([psi])(rng, 100).cumsum(),)

    def roots(before: float, after: float) -> Sample:
        def draw(rng: np.random.Generator) -> tuple[np.ndarray]:
            y = rng.normal(size=d.START_UP + 200)
            for t in range(1, len(y)):
                y[t] += (before if t < d.START_UP + 100 else after) * y[t - 1]
            return (y[d.START_UP :],)

        return draw

    def outcome(result: Any) -> tuple[bool, bool]:
        return result.pvalue <= 0.05, changed(result)

    def row(sample: Sample, samples: int, **target: float) -> list[list[Cell]]:
        measures = (each(sb.persistence_change, outcome, trend=t, seed=0) for t in (False, True))
        return [[Cell(sample, measure, samples, **target)] for measure in measures]

    rows = {
        f"A unit root, differences AR(1) {psi}": row(walk(psi), 10_000, at_least=4, at_most=7.5)
        for psi in (0, 0.5, -0.5, 0.8)
    }
    for before, after in ((0.8, 0.8), (1, 0.8), (0.8, 1), (1, 0.5)):
        rows[f"A root of {before}, then {after}"] = row(roots(before, after), 1000)
    return Table(
        'How often `persistence_change` rejects, and in brackets how often it concludes "change". '
        "The first four rows have 10,000 samples of T = 100 under its null. In the others, T = 200 "
        "and the root changes at mid-sample.",
        ["Series", "With a level", "With a trend"],
        rows,
    )


def tables() -> list[Table]:
    return [mean_shift(), persistence()]
