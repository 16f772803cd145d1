"""`panel_constancy`: false alarms and power."""

from typing import Any

import numpy as np

import structbreak as sb
from benchmarks.validity import designs as d
from benchmarks.validity.tables import FOR_SIZE, Cell, Measure, Sample, Table, changed, each

UNITS = 10
FORMS: dict[str, dict[str, Any]] = {
    "LM": {"statistic": "lm"},
    "Sup": {"statistic": "sup"},
    "Homogeneous": {"slopes": "homogeneous"},
    "HAC": {"covariance": "hac"},
}


def concluding(**options: Any) -> Measure:
    return each(sb.panel_constancy, changed, replications=FOR_SIZE, **options)


def _two_regressors(noise: d.Noise) -> Sample:
    return lambda rng: (
        noise(rng, (100, UNITS)),
        1 + d.AR5(rng, (100, 2 * UNITS)).reshape(100, -1, 2),
    )


def false_alarms() -> Table:
    factors = {
        "AR(1) 0.5 and such a factor": d.with_factor(d.AR5, d.AR5),
        "White, and an AR(1) 0.8 factor": d.with_factor(d.WHITE, d.AR8),
    }
    table = Table(
        "Stable panels in which a change is reported. There are 10 units, with one regressor that "
        "is AR(1) with 0.5 about a mean of 1. The first column is the default, qLL, at T = 100 and "
        "200. The others have 500 samples of T = 100, and each changes one thing.",
        ["Errors", "Default", *FORMS, "25 units", "2 slopes", "Published law"],
    )
    for name, noise in (d.ORDINARY | factors | d.HARD).items():
        most = 7.5 if name in d.ORDINARY else 12
        short = d.panel(100, UNITS, noise)
        others = [
            *(Cell(short, concluding(**form), 500, at_most=12) for form in FORMS.values()),
            Cell(d.panel(100, 25, noise), concluding(), 500, at_most=12),
            Cell(_two_regressors(noise), concluding(), 500, at_most=12),
        ]
        table.rows[name] = [
            [
                Cell(
                    d.panel(n, UNITS, noise),
                    concluding(),
                    at_most=most,
                    quick=most < 12 and n == 100,
                )
                for n in d.LENGTHS
            ],
            *([] if name in d.HARD else [cell] for cell in others),
            [Cell(short, concluding(pvalue="asymptotic"), 500)],
        ]
    return table


def power() -> Table:
    def loss(samples: list[tuple[Any, ...]]) -> np.ndarray:
        before = concluding(pvalue="asymptotic")(samples).astype(float)
        return np.column_stack([before - concluding()(samples), before])

    def cells(noise: d.Noise, rise: float, measure: Measure, **target: Any) -> list[list[Cell]]:
        samples = (d.panel(n, UNITS, noise, rise * d.step(n)) for n in d.LENGTHS)
        return [[Cell(sample, measure, 300, **target)] for sample in samples]

    factor = d.with_factor(d.WHITE, d.AR8)
    return Table(
        "Power in 300 panels whose ten slopes all rise at mid-sample. The last row gives the "
        "points of power that the default loses, and in brackets the power of the published test.",
        ["Errors, rise", "T = 100", "T = 200"],
        {
            "AR(1) 0.5, 0.3": cells(d.AR5, 0.3, concluding()),
            "AR(1) 0.5, 1": cells(d.AR5, 1, concluding(), at_least=95, quick=True),
            "AR(1) 0.5, 10": cells(d.AR5, 10, concluding(), at_least=95),
            "White and an AR(1) 0.8 factor, 1": cells(factor, 1, concluding()),
            "White, 0.25: power lost": cells(d.WHITE, 0.25, loss, at_most=5, at_least=-100),
        },
    )


def tables() -> list[Table]:
    return [false_alarms(), power()]
