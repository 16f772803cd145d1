"""`multiple_breaks`: false breaks, the right count, and the coverage of its intervals."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

import structbreak as sb
from benchmarks.validity import designs as d
from benchmarks.validity import peers
from benchmarks.validity.tables import FOR_POWER, Cell, Sample, Table, changed, each, false_alarm

SIZES = (1, 2, 4, 12)
LONG_RUN_DEVIATION = {d.WHITE: 1, d.AR5: 2, d.AR8: 5}


def false_breaks() -> Table:
    table = Table(
        "Stable samples in which a break is reported, at T = 100 and 200. Regressors are AR(1) "
        "with 0.5. The last two columns are for the mean at T = 100: Bai and Perron's rule "
        '(`select="sequential"`), and strucchange\'s `breakpoints` on 200 samples.',
        ["Errors", "Mean", "Trend", "3 slopes", "Month dummies", "Sequential", "strucchange"],
    )
    for name, noise in (d.ORDINARY | d.HARD).items():
        alarm = partial(false_alarm, test=sb.multiple_breaks, hard=name in d.HARD)
        mean = d.series(100, noise)
        table.rows[name] = [
            [alarm(d.series(n, noise), quick=n == 100) for n in d.LENGTHS],
            [alarm(d.regression(n, noise, d.trend)) for n in d.LENGTHS],
            [alarm(d.regression(n, noise, d.slopes(3))) for n in d.LENGTHS],
            [alarm(d.series(n, noise), fixed=d.months(None, n)) for n in d.LENGTHS],
            [Cell(mean, each(sb.multiple_breaks, changed, select="sequential", seed=0))],
            [Cell(mean, peers.BREAKPOINTS, 200)] if name in d.ORDINARY else [],
        ]
    return table


def _counted(count: int, sample: Callable[[float], Sample], **options: Any) -> list[list[Cell]]:
    def right(result: sb.MultipleBreaksResult) -> bool:
        return result.n_breaks == count

    measure = each(sb.multiple_breaks, right, replications=FOR_POWER, **options)
    return [[Cell(sample(size), measure, 200)] for size in SIZES]


def _in_mean(noise: d.Noise, shape: np.ndarray) -> Callable[[float], Sample]:
    return lambda size: d.series(len(shape), noise, size * LONG_RUN_DEVIATION[noise] * shape)


def _in_trend(shape: np.ndarray) -> Callable[[float], Sample]:
    time = np.arange(1.0, len(shape) + 1)
    growing = 2 * shape * (0.5 + time / len(shape))
    return lambda size: lambda rng: (size * growing + d.AR5(rng, len(shape)), time)


def _in_slopes(shape: np.ndarray) -> Callable[[float], Sample]:
    return lambda size: d.regression(len(shape), d.AR5, d.slopes(3), size * 2**0.5 * shape)


def right_count() -> Table:
    shapes = {"one": (1, d.step), "pulse": (2, d.pulse), "staircase": (2, d.staircase)}
    shapes |= {"up, down, up": (3, d.alternating), "a ramp over 10 dates": (1, d.ramp)}
    dummies = {"fixed": d.months(None, 120)}
    models: list[tuple[str, Callable[..., Any], int, tuple[int, ...], dict[str, Any]]] = [
        ("Mean, white", lambda s: _in_mean(d.WHITE, s), 100, (0, 1), {}),
        ("Mean, AR 0.5", lambda s: _in_mean(d.AR5, s), 100, (0, 1, 2, 3, 4), {}),
        ("Mean, AR 0.8", lambda s: _in_mean(d.AR8, s), 100, (0, 1, 2), {}),
        ("Trend, AR 0.5", _in_trend, 100, (0, 1, 2), {}),
        ("3 slopes, AR 0.5", _in_slopes, 120, (0, 1), {}),
        ("Mean with dummies, AR 0.5", lambda s: _in_mean(d.AR5, s), 120, (0, 2), dummies),
    ]
    table = Table(
        "Samples in which the count is exactly right, of 200 each. The columns give the size of a "
        "break in long-run standard deviations. T is 100, or 120 with slopes or dummies. The "
        "level puts the ceiling near 95.",
        ["Model: breaks", *map(str, SIZES)],
        mean_at_least=74.2,
    )
    for model, sample, nobs, chosen, options in models:
        for name, (count, shape) in (list(shapes.items())[i] for i in chosen):
            table.rows[f"{model}: {name}"] = _counted(count, sample(shape(nobs)), **options)
    return table


def coverage() -> Table:
    def cell(sample: Sample, date: int, count: int, *, given: bool, **options: Any) -> list[Cell]:
        def covers(result: sb.MultipleBreaksResult) -> float:
            if result.n_breaks != count:
                return np.nan
            interval = result.confidence_interval()[0]
            return interval.low <= date <= interval.high

        options |= {"n_breaks": count} if given else {"replications": FOR_POWER}
        target = 0 if "select" in options else 90
        return [Cell(sample, each(sb.multiple_breaks, covers, **options), 500, at_least=target)]

    def tripling(rng: np.random.Generator) -> tuple[np.ndarray]:
        return (2 * d.step(100) + d.AR5(rng, 100) * (0.5 + d.step(100)),)

    designs = {
        f"Mean, {name}, {size}": (_in_mean(noise, d.step(100))(size), 50, 1)
        for name, noise in (("white", d.WHITE), ("AR 0.5", d.AR5), ("AR 0.8", d.AR8))
        for size in (0.5, 1)
    } | {
        "Start of a pulse, AR 0.5, 1": (_in_mean(d.AR5, d.pulse(100))(1), 33, 2),
        "Trend, AR 0.5, 1": (_in_trend(d.step(100))(1), 50, 1),
        "3 slopes, AR 0.5, 1": (_in_slopes(d.step(100))(1), 50, 1),
        "Mean, AR 0.5 whose deviation triples, 1": (tripling, 50, 1),
        "Mean, AR 0.5, 0.25, T = 600": (_in_mean(d.AR5, d.step(600))(0.25), 300, 1),
    }
    return Table(
        "How often the 95% interval holds the true date, in 500 samples of T = 100. The size of "
        "the break is in long-run standard deviations. Where the count is chosen, only the samples "
        "with the right count enter.",
        ["Model, errors, size", "Count chosen", "Count given", "Count given, Bai's interval"],
        {
            name: [
                cell(*design, given=False),
                cell(*design, given=True),
                cell(*design, given=True, select="sequential"),
            ]
            for name, design in designs.items()
        },
    )


def tables() -> list[Table]:
    return [false_breaks(), right_count(), coverage()]
