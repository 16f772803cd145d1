"""No test may say "no change" because the breaks are large."""

from collections.abc import Callable, Iterator
from typing import Any

import structbreak as sb
from benchmarks.validity import designs as d
from benchmarks.validity.fluctuations import PROCESSES
from benchmarks.validity.tables import FOR_POWER, Cell, Table, each, missed_and_found

NOBS, SIZE = 200, 20
SHAPES = {"A shift": d.step, "A pulse": d.pulse, "Three alternating shifts": d.alternating}
SHIFT_VARIANCES = (
    *("bias-corrected", "ar", "kernel", "hybrid", "nonparametric", "null-kernel", "iid"),
    *("self-normalized", "fixed-b"),
)


def _forms() -> Iterator[tuple[Callable[..., Any], dict[str, str]]]:
    for variance in SHIFT_VARIANCES:
        own = {"statistic": "sup"} if variance == "fixed-b" else {}
        yield sb.mean_shift, {"variance": variance, **own}
    for covariance in ("fixed-b", "hac", "white", "iid"):
        yield sb.regression_break, {"covariance": covariance}
    yield sb.multiple_breaks, {"select": "auto"}
    for covariance in ("hac", "regime", "iid"):
        yield sb.multiple_breaks, {"select": "sequential", "covariance": covariance}
    for process in PROCESSES:
        for variance in ("iid", "kernel", "ar", "gaussian"):
            if {"ar": process != "nyblom", "gaussian": process == PROCESSES[4]}.get(variance, True):
                yield sb.fluctuation, {"process": process, "variance": variance}
    for statistic in ("qll", "lm", "sup"):
        for covariance in ("classical", "hac"):
            yield sb.panel_constancy, {"statistic": statistic, "covariance": covariance}


def tables() -> list[Table]:
    table = Table(
        f'Samples that get "no change", and in brackets "change"; the rest are inconclusive. There '
        f"are 100 of each, with T = {NOBS}, AR(1) errors with 0.5 and breaks of {SIZE} standard "
        "deviations of the innovations. In a panel the slopes of ten units move.",
        ["Test", *SHAPES],
    )
    for test, options in _forms():
        measure = each(test, missed_and_found, replications=FOR_POWER, **options)
        changes = [SIZE * shape(NOBS) for shape in SHAPES.values()]
        samples = [
            d.panel(NOBS, 10, d.AR5, change)
            if test is sb.panel_constancy
            else d.series(NOBS, d.AR5, change)
            for change in changes
        ]
        name = f"`{test.__name__}`: {', '.join(options.values())}"
        table.rows[name] = [[Cell(sample, measure, 100, at_most=0)] for sample in samples]
    return [table]
