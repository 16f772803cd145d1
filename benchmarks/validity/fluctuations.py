"""`fluctuation`: false alarms and power of its five processes."""

from typing import Any

import numpy as np

import structbreak as sb
from benchmarks.validity import designs as d
from benchmarks.validity import peers
from benchmarks.validity.tables import (
    FOR_POWER,
    Cell,
    Measure,
    Row,
    Sample,
    Table,
    changed,
    each,
    false_alarm,
)

PROCESSES = ("recursive-cusum", "ols-cusum", "ols-mosum", "nyblom", "cusum-squares")
HEADER = [f"`{process}`" for process in PROCESSES]


def concluding(process: str, **options: Any) -> Measure:
    return each(sb.fluctuation, changed, process=process, replications=FOR_POWER, **options)


def false_alarms() -> Table:
    table = Table(
        "Stable means in which a change is reported, at T = 100 and 200. A change in variance is "
        "what `cusum-squares` looks for, so there its rate is power. The last column is "
        "strucchange's OLS CUSUM at T = 100.",
        ["Errors", *HEADER, "strucchange"],
    )

    def cells(name: str, samples: list[Sample], *, hard: bool, quick: bool = False) -> Row:
        def cell(process: str, sample: Sample) -> Cell:
            if process == "cusum-squares" and name.startswith("Deviation"):
                return Cell(sample, concluding(process))
            fast = quick and process in PROCESSES[:2] and sample is samples[0]
            options: dict[str, Any] = {"process": process, "replications": FOR_POWER}
            return false_alarm(sample, sb.fluctuation, hard=hard, quick=fast, **options)

        return [[cell(process, sample) for sample in samples] for process in PROCESSES]

    for name, noise in (d.ORDINARY | d.HARD | {"GARCH(1,1) 0.1, 0.85": d.garch}).items():
        samples = [d.series(n, noise) for n in d.LENGTHS]
        peer = [Cell(samples[0], peers.OLS_CUSUM)] if name in d.ORDINARY else []
        table.rows[name] = [*cells(name, samples, hard=name not in d.ORDINARY, quick=True), peer]
    table.rows["The same, T = 1,000"] = [*cells("", [d.series(1000, d.garch)], hard=True), []]
    for name in ("White noise", "AR(1) 0.8", d.TRIPLING):
        samples = [d.regression(n, d.ORDINARY[name], d.slopes(2)) for n in d.LENGTHS]
        table.rows[f"{name}, 2 slopes"] = [*cells(name, samples, hard=False), []]
    return table


def power() -> Table:
    shifts = {
        "White, a shift of 0.6": (d.WHITE, 0.6, d.step),
        "AR 0.5, a shift of 2": (d.AR5, 2, d.step),
        "AR 0.5, a shift of 20": (d.AR5, 20, d.step),
        "AR 0.5, the middle third higher by 4": (d.AR5, 4, d.pulse),
        "White, three alternating shifts of 3": (d.WHITE, 3, d.alternating),
        "White, a steady rise of 4": (d.WHITE, 4, lambda n: d.ramp(n, n)),
    }
    targets = {("ols-cusum", 2, d.step, 200), ("ols-mosum", 4, d.pulse, 200)}

    def cell(process: str, noise: d.Noise, size: float, shape: Any, nobs: int) -> Cell:
        aimed = (process, size, shape, nobs) in targets
        sample = d.series(nobs, noise, size * shape(nobs))
        return Cell(sample, concluding(process), 300, at_least=85 * aimed, quick=aimed)

    return Table(
        "Power against changes in the mean, in 300 samples at T = 100 and 200. Sizes are in "
        "standard deviations of the innovations.",
        ["Errors, change", *HEADER[:4]],
        {
            name: [[cell(process, *shift, n) for n in d.LENGTHS] for process in PROCESSES[:4]]
            for name, shift in shifts.items()
        },
        mean_at_least=83.4,
    )


def price_on_white_noise() -> Table:
    def loss(process: str) -> Measure:
        published, default = concluding(process, pvalue="asymptotic"), concluding(process)

        def measure(samples: list[tuple[Any, ...]]) -> np.ndarray:
            before = published(samples).astype(float)
            return np.column_stack([before - default(samples), before])

        return measure

    def row(sample: Any, processes: tuple[str, ...]) -> list[list[Cell]]:
        return [
            [Cell(sample, loss(p), at_most=5, at_least=-100)] if p in processes else []
            for p in PROCESSES
        ]

    return Table(
        "What the default costs on white noise at T = 100: the points of power that it loses, and "
        "in brackets the power of the published test.",
        ["Change", *HEADER],
        {
            "A shift of 0.6": row(d.series(100, d.WHITE, 0.6 * d.step(100)), PROCESSES),
            "A shift of 0.8": row(d.series(100, d.WHITE, 0.8 * d.step(100)), PROCESSES),
            "A shift of 1": row(d.series(100, d.WHITE, d.step(100)), PROCESSES),
            "The middle third higher by 1": row(d.series(100, d.WHITE, d.pulse(100)), PROCESSES),
            "The deviation rises by half": row(d.series(100, d.rescaled(1, 1.5)), PROCESSES[4:]),
            "The deviation doubles": row(d.series(100, d.rescaled(1, 2)), PROCESSES[4:]),
        },
    )


def tables() -> list[Table]:
    return [false_alarms(), power(), price_on_white_noise()]
