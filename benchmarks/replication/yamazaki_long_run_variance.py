"""Yamazaki (2016), Tables 3.2-3.9 and 4.1-4.3: bias and MSE of long-run variance estimators."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd

import structbreak as sb
from benchmarks.replication import Cell, Table, published
from benchmarks.replication._mean_shift_designs import designs, steps, thesis_table

PAPER_DRAWS = 10_000
VARIANCE_DRAWS = 800
RECIPROCAL_DRAWS = 1500
QUICK_DRAWS = 50
BREAK_FRACTIONS = {1: [0.5], 2: [0.3, 0.7]}
FLOORED_SHARE = 0.01  # Below this the floor moves a cell by far less than its standard error.
GROUPS = {"bias": "Bias", "mse": "MSE"}

VARIANCE = (
    "Bias and mean squared error of the kernel, autoregressive and corrected estimators of a "
    "long-run variance of 1, with {design}, at known and at least-squares dates. There are "
    f"{VARIANCE_DRAWS} replications; the paper gives no number, and we take it to be "
    f"{PAPER_DRAWS:,}."
)
RECIPROCAL = (
    "Bias and mean squared error of the three estimators of the reciprocal of a long-run variance "
    f"of 1, with {{design}} and a break fitted at T/2. There are {RECIPROCAL_DRAWS:,} replications "
    f"(paper: {PAPER_DRAWS:,}). We floor the corrected reciprocal at 0 and the paper does not, so "
    f"its cells are known gaps where more than {FLOORED_SHARE:.0%} of the draws are floored."
)
START = (
    " are known gaps. The cause is not established, but they depend on the noise's starting "
    "values, which the paper does not give."
)
PERSISTENT = " The kernel cells at phi1 = 1.1" + START
POSITIVE = " The kernel cells" + START
BOTH = " The kernel cells at phi1 = 1.1, and all cells with phi2 = 0.3 and phi1 >= 0.1," + START


def estimates(series: np.ndarray, method: str, dates: Sequence[Sequence[int]]) -> np.ndarray:
    pairs = zip(series, dates, strict=True)
    return np.array([sb.long_run_variance(y, method=method, breaks=k).value for y, k in pairs])


def moment_cell(row: Any, values: np.ndarray, label: str, *, known_gap: bool) -> Cell:
    """The bias or MSE of `values` as estimates of 1."""
    losses = values - 1 if row.measure == "bias" else (values - 1) ** 2
    error = losses.std(ddof=1) * (1 / len(losses) + 1 / PAPER_DRAWS) ** 0.5
    label = f"{row.estimator}, {label}"
    return Cell(label, row.value, losses.mean(), error, GROUPS[row.measure], known_gap)


def depends_on_start(row: Any, *, reciprocal: bool) -> bool:
    if not hasattr(row, "phi2"):
        return False
    if row.phi2 < 0:
        return row.estimator == "kernel" and row.phi1 > 1
    return row.phi1 > 0 if reciprocal else row.estimator == "kernel"


def variance_cells(name: str, quick: bool) -> Iterator[Cell]:
    for design, noise, rows in designs(published(name)):
        u = noise.draw(QUICK_DRAWS if quick else VARIANCE_DRAWS, f"{name} {design}")
        true = [round(share * noise.nobs) for share in BREAK_FRACTIONS[rows["breaks"].iloc[0]]]
        for delta, cases in rows.groupby("delta", dropna=False):
            series = u / noise.long_run_deviation
            if pd.isna(delta):  # At known dates the size of the shifts does not matter.
                label, dates = f"{design}, known dates", [true] * len(series)
            else:
                series += delta * steps(noise.nobs, true)
                fits = (sb.long_run_variance(y, method="iid", n_breaks=len(true)) for y in series)
                label, dates = f"{design}, delta = {delta:g}", [fit.break_indices for fit in fits]
            for method, pair in cases.groupby("estimator", sort=False):
                values = estimates(series, method, dates)
                for row in pair.itertuples():
                    known_gap = depends_on_start(row, reciprocal=False)
                    yield moment_cell(row, values, label, known_gap=known_gap)


def reciprocal_cells(name: str, quick: bool) -> Iterator[Cell]:
    for design, noise, rows in designs(published(name)):
        u = noise.draw(QUICK_DRAWS if quick else RECIPROCAL_DRAWS, f"{name} {design}")
        series, dates = u / noise.long_run_deviation, [[noise.nobs // 2]] * len(u)
        for estimator, pair in rows.groupby("estimator", sort=False):
            corrected = estimator == "bias-corrected"
            method = "bias-corrected-reciprocal" if corrected else estimator
            values = 1 / estimates(series, method, dates)
            floored = corrected and bool(np.mean(values == 0) > FLOORED_SHARE)
            for row in pair.itertuples():
                known_gap = floored or depends_on_start(row, reciprocal=True)
                yield moment_cell(row, values, design, known_gap=known_gap)


def variance_table(number: str, design: str, gaps: str = "") -> Table:
    return thesis_table(number, variance_cells, VARIANCE.format(design=design) + gaps)


def reciprocal_table(number: str, design: str, gaps: str = "") -> Table:
    return thesis_table(number, reciprocal_cells, RECIPROCAL.format(design=design) + gaps)


TABLES = [
    variance_table("3.2", "one break and AR(1) noise"),
    variance_table("3.3", "two breaks and AR(1) noise"),
    variance_table("3.4", "one break and AR(2) noise (phi2 = -0.3)", PERSISTENT),
    variance_table("3.5", "two breaks and AR(2) noise (phi2 = -0.3)", PERSISTENT),
    variance_table("3.6", "one break and AR(2) noise (phi2 = 0.3)", POSITIVE),
    variance_table("3.7", "two breaks and AR(2) noise (phi2 = 0.3)", POSITIVE),
    variance_table("3.8", "one break and MA(1) noise"),
    variance_table("3.9", "two breaks and MA(1) noise"),
    reciprocal_table("4.1", "AR(1) noise"),
    reciprocal_table("4.2", "AR(2) noise", BOTH),
    reciprocal_table("4.3", "MA(1) noise"),
]
