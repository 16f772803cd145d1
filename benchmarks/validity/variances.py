"""`variance_break`."""

from typing import Any

import numpy as np

import structbreak as sb
from benchmarks.validity import designs as d
from benchmarks.validity.tables import FOR_SIZE, Cell, Sample, Table, changed, each

T3 = d.arma(df=3)


def scaled(noise: d.Noise, deviations: np.ndarray) -> Sample:
    return lambda rng: (deviations * noise(rng, len(deviations)),)


def concluding(**options: Any) -> Any:
    return each(sb.variance_break, changed, replications=FOR_SIZE, **options)


def false_alarms() -> Table:
    noises = {"Normal": d.WHITE, "t(3)": T3, "AR(1) 0.8": d.AR8, "GARCH(1,1) 0.1, 0.85": d.garch}
    table = Table(
        "Series of constant variance in which `variance_break` reports a change, at T = 100 and "
        "200. The published tests are at T = 200.",
        ["Noise", "Default", "`kappa2`", "`inclan-tiao`"],
    )
    for name, noise in noises.items():
        most, long = 12 if noise is d.garch else 7.5, d.series(200, noise)
        table.rows[name] = [
            [
                Cell(d.series(n, noise), concluding(), at_most=most, quick=most < 12 and n == 100)
                for n in d.LENGTHS
            ],
            *([Cell(long, concluding(method=method))] for method in ("kappa2", "inclan-tiao")),
        ]
    return table


def power() -> Table:
    designs = {
        "1.5, normal": (1.5, d.WHITE),
        "2, normal": (2, d.WHITE),
        "4, normal": (4, d.WHITE),
        "2, t(3)": (2, T3),
        "2, GARCH": (2, d.garch),
    }
    return Table(
        "Power in 150 series whose deviation is multiplied at mid-sample. Most of the others are "
        "inconclusive, and list the date.",
        ["Factor, noise", "T = 100", "T = 200", "T = 500"],
        {
            name: [
                [Cell(scaled(noise, factor ** d.step(n)), concluding(), 150)]
                for n in (100, 200, 500)
            ]
            for name, (factor, noise) in designs.items()
        },
        mean_at_least=59.9,
    )


def dates() -> Table:
    def row(*deviations: float, nobs: int = 600, noise: d.Noise = d.WHITE) -> list[list[Cell]]:
        sample = scaled(noise, np.repeat(deviations, nobs // len(deviations)))
        count, date = np.count_nonzero(np.diff(deviations)), nobs // len(deviations)

        def covers(result: sb.VarianceBreakResult) -> bool:
            interval = result.confidence_interval()[0]
            return interval.low <= date <= interval.high

        right = each(
            sb.variance_break, lambda r: (r.n_breaks == count, changed(r)), replications=FOR_SIZE
        )
        given = each(sb.variance_break, covers, n_breaks=count, replications=FOR_SIZE)
        return [
            [Cell(sample, right, 100, at_least=80 * (nobs == 600))],
            [Cell(sample, given, 300, at_least=90)],
        ]

    return Table(
        'The count is exactly right in 100 series, and in brackets the conclusion is "change". The '
        "last column is how often the first date's 95% interval holds it, in 300 series with the "
        "count given. The regimes are of equal length, and T = 600 unless stated.",
        ["Deviations", "Right count", "Coverage"],
        {
            "1, 2, 2": row(1, 2, 2),
            "1, 2, 4": row(1, 2, 4),
            "1, 2, 1": row(1, 2, 1),
            "1, 3, 1": row(1, 3, 1),
            "1, 1.5, T = 100": row(1, 1.5, nobs=100),
            "1, 2, t(3), T = 200": row(1, 2, nobs=200, noise=T3),
            "1, 2, GARCH, T = 200": row(1, 2, nobs=200, noise=d.garch),
        },
    )


def tables() -> list[Table]:
    return [false_alarms(), power(), dates()]
