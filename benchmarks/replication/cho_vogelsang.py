"""Cho and Vogelsang (2017): the fixed-b critical values."""

import math
from collections.abc import Iterator

import structbreak as sb
from benchmarks.replication import Cell, Table, published

NAME = "cho-vogelsang-table-1"
PAPER_DRAWS = 50_000
STEPS = 1000
KERNELS = {"bartlett": "Bartlett", "qs": "QS"}


def with_divisor_t(statistic: str, value: float, trim: float) -> float:
    """Our averages divide by the number of dates, and the paper's by the sample length."""
    share = (STEPS + 1 - 2 * round(trim * STEPS)) / STEPS
    return {"sup": value, "mean": value * share, "exp": value + math.log(share)}[statistic]


def critical_values(quick: bool) -> Iterator[Cell]:
    """The fixed-b 5% points of sup, mean and exp for two restrictions, from 50,000 replications as
    in the paper. Our mean and exp are converted to its divisor T. Gaps are relative. All cells
    share their draws, so their errors move together. The QS law has a very heavy tail at large b.
    """
    draws = 2000 if quick else PAPER_DRAWS
    for row in published(NAME).itertuples():
        law = sb.distributions.fixed_b(
            row.statistic, 2, b=row.b, kernel=row.kernel, trim=row.trim, replications=draws
        )
        low, ours, high = (
            with_divisor_t(row.statistic, value, row.trim)
            for value in law.critical_value([0.06, 0.05, 0.04])
        )
        # A quantile's error is that of its level, times the slope of the quantile function.
        error = math.sqrt(0.05 * 0.95 * (1 / draws + 1 / PAPER_DRAWS)) * (high - low) / 0.02
        label = f"{row.statistic}, b = {row.b:g}, trim {row.trim:g}"
        yield Cell(label, row.value, ours, error, KERNELS[row.kernel])


TABLES = [
    Table(
        NAME,
        "Cho and Vogelsang (2017), Table 1",
        critical_values,
        relative=True,
        median_gap_at_most={"Bartlett": 0.01, "QS": 0.03},
    )
]
