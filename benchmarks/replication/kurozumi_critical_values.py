"""Kurozumi (2005): the asymptotic critical values."""

from collections.abc import Iterator
from typing import Any

import structbreak as sb
from benchmarks.replication import Cell, Table, published, quantile_error

PAPER_DRAWS = 10_000
DRAWS = 50_000
DETRENDING = {"level": "Level", "trend": "Trend", "qd": "Quasi-differenced"}


def compared(row: Any, label: str, *, quick: bool, known_gap: bool, **options: Any) -> Cell:
    draws = 2000 if quick else DRAWS
    law = sb.distributions.persistence_lm(
        trend=row.detrend != "level",
        demeaned=bool(row.demeaned),
        quasi_difference=row.detrend == "qd",
        replications=draws,
        **options,
    )
    return Cell(
        f"{label}, {row.level:.0%}",
        row.value,
        law.critical_value(row.level),
        quantile_error(law, row.level, draws, PAPER_DRAWS),
        DETRENDING[row.detrend],
        known_gap,
    )


def known_date(quick: bool) -> Iterator[Cell]:
    """The 1%, 5% and 10% points at a known date, from 50,000 replications (paper: 10,000), and
    the quasi-differenced 5% points of its text. Cells share their draws, so their errors move
    together. The published points with a trend tend to lie above ours; the cause is not known.
    """
    for row in published("kurozumi-table-1a").itertuples():
        label = f"{'demeaned' if row.demeaned else 'plain'}, fraction {row.fraction:g}"
        yield compared(row, label, quick=quick, known_gap=False, fraction=row.fraction)


def unknown_date(quick: bool) -> Iterator[Cell]:
    """The 1%, 5% and 10% points of the demeaned inf, avg and exp at trim 0.2, from 50,000
    replications (paper: 10,000). Gaps are relative. The paper writes avg and exp as integrals, but
    its figures are those of averages. The known gaps are its avg points, which lie below ours for
    a reason that is not known.
    """
    for row in published("kurozumi-table-1b").itertuples():
        name = row.statistic
        yield compared(
            row, name, quick=quick, known_gap=name == "avg", statistic=name, trim=row.trim
        )


TABLES = [
    Table("kurozumi-table-1a", "Kurozumi (2005), Table 1a", known_date),
    Table("kurozumi-table-1b", "Kurozumi (2005), Table 1b", unknown_date, relative=True),
]
