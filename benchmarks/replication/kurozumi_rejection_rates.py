"""Kurozumi (2005), Tables 2 to 6: size and power of the tests for a change in persistence."""

from collections.abc import Iterator
from functools import cache
from typing import Any

import numpy as np

import structbreak as sb
from benchmarks.replication import Cell, Table, published, rate_error
from benchmarks.simulation import autoregressions, changing_root

PAPER_DRAWS = 1000
DRAWS = {2: 1000, 3: 1000, 4: 1000, 5: 2000, 6: 2000}
QUICK_DRAWS = 50
MEAN_GAP = 0.015
DESIGN = ["T", "alpha1", "alpha2", "fraction", "x0"]
DETRENDING = {"level": "Level", "trend": "Trend", "qd": "Quasi-differenced"}

# The paper gives these 5% points in its text, by (demeaned, fraction).
QUASI_DIFFERENCED_POINTS = {
    (0, 0.3): -4.076,
    (0, 0.5): -4.166,
    (0, 0.7): -4.344,
    (1, 0.3): -4.950,
    (1, 0.5): -4.973,
    (1, 0.7): -5.042,
}
# It gives none for LKSN. These are ours, for both directions at T = 2,000.
LKSN_POINTS = {"level": -2.95, "trend": -3.67}


@cache
def five_percent_point(table: str, **cell: object) -> float:
    points = published(f"kurozumi-table-{table}").set_index(["level", *cell]).value
    return points.loc[(0.05, *cell.values())]


def options_and_point(row: Any) -> tuple[dict[str, Any], float]:
    """The call that a cell stands for, and its critical value."""
    options = {"trend": row.detrend != "level", "quasi_difference": row.detrend == "qd"}
    if not hasattr(row, "statistic"):
        options |= {"demeaned": bool(row.demeaned), "break_index": round(row.fraction * row.T)}
        if row.detrend == "qd":
            return options, QUASI_DIFFERENCED_POINTS[row.demeaned, row.fraction]
        cell = {"detrend": row.detrend, "demeaned": row.demeaned, "fraction": row.fraction}
        return options, five_percent_point("1a", **cell)
    if row.statistic == "lksn":
        return options | {"method": "lksn"}, LKSN_POINTS[row.detrend]
    point = five_percent_point("1b", detrend=row.detrend, statistic=row.statistic)
    return options | {"statistic": row.statistic}, point


def rejection_cell(row: Any, series: np.ndarray, design: str) -> Cell:
    options, point = options_and_point(row)
    values = np.array(
        [sb.persistence_change(y, lags=1, pvalue="none", **options).statistic for y in series]
    )
    test = getattr(row, "statistic", None) or ("demeaned" if row.demeaned else "plain")
    rate = np.mean(values > point if test in ("avg", "exp") else values < point)
    error = rate_error((rate + row.value) / 2, len(series), PAPER_DRAWS)
    label = f"{DETRENDING[row.detrend].lower()} {test}, {design}"
    return Cell(label, row.value, rate, error, "LKSN" if test == "lksn" else "LM")


def rejection_rates(number: int, quick: bool) -> Iterator[Cell]:
    """The cells of one design share their series. Designs are independent."""
    table = published(f"kurozumi-table-{number}")
    designs = table.groupby([name for name in DESIGN if name in table], sort=False)
    for index, ((nobs, before, after, fraction, *x0), rows) in enumerate(designs):
        roots = changing_root(before, after, nobs, fraction)
        draws = QUICK_DRAWS if quick else DRAWS[number]
        series = autoregressions(roots, draws, (number, index), start=x0[0] if x0 else None)
        design = f"T = {nobs}, roots {before:g} and {after:g}"
        design += f", x0 = {x0[0]}" if x0 else f", fraction {fraction}"
        for row in rows.itertuples():
            yield rejection_cell(row, series, design)


def table_2(quick: bool) -> Iterator[Cell]:
    """Rejection rates at 5% of the plain and demeaned LM tests at a known date, without a trend.
    We use the paper's critical values, and 1,000 replications as it does. It does not state its
    lags; one lagged difference fits best. Monte Carlo error alone gives a mean gap of about 0.013.
    """
    return rejection_rates(2, quick)


def table_3(quick: bool) -> Iterator[Cell]:
    """As Table 2, with a trend removed by differences or by quasi-differences. The latter tests
    reject up to 25% of true nulls, here as in the paper, because their limit is far off.
    """
    return rejection_rates(3, quick)


def table_4(quick: bool) -> Iterator[Cell]:
    """As Table 2 at T = 1,000, for series that start at 0 or 10, with no steps discarded."""
    return rejection_rates(4, quick)


def table_5(quick: bool) -> Iterator[Cell]:
    """Rejection rates at 5% of the demeaned inf, avg and exp tests and of sequential LKSN, with an
    unknown date and no trend, from 2,000 replications (paper: 1,000). The paper gives neither a
    formula nor critical values for LKSN, so that part has no target. We use our own 5% points at
    T = 2,000: -2.95, or -3.67 with a trend.
    """
    return rejection_rates(5, quick)


def table_6(quick: bool) -> Iterator[Cell]:
    """As Table 5, with a trend. LKSN is not reproduced to within Monte Carlo error: its form is
    inferred from these tables, and its critical value may differ from the paper's.
    """
    return rejection_rates(6, quick)


TABLES = [
    Table(
        f"kurozumi-table-{number}",
        f"Kurozumi (2005), Table {number}",
        cells,
        mean_gap_at_most={"LM": MEAN_GAP},
    )
    for number, cells in enumerate([table_2, table_3, table_4, table_5, table_6], start=2)
]
