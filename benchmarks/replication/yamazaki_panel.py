"""Yamazaki (2016), Tables 2.1 and 2.2: critical values and size of the panel constancy tests."""

import warnings
from collections.abc import Iterator
from typing import Any

import numpy as np

import structbreak as sb
from benchmarks.replication import Cell, Table, published, rate_error
from benchmarks.simulation import autoregressions

NAMES = {"lm": "LM", "qll": "qLL", "sup": "sup-Wald"}
SURFACE_GAP = 0.001
PAPER_DRAWS = 2000
DRAWS = 1000
WALD_DRAWS = {10: 200, 25: 60, 50: 20}  # By N: this form refits the panel at every date.
QUICK_SHARE = 0.05
CORRELATION = 0.6


def surface(row: Any, df: int, c_bar: float) -> float:
    powers = np.array([0.5, 1, -0.5, -1])
    in_df = np.dot([row.a1, row.a2, row.a3, row.a4], df**powers)
    return row.a0 + in_df + np.dot([row.b1, row.b2, row.b3, row.b4], c_bar**powers)


def table_2_1(quick: bool) -> Iterator[Cell]:
    """The paper's response surfaces for the 10%, 5% and 1% points, against our exact quantiles at
    every J from 1 to 500. qLL uses the paper's surface for its c-bar. Gaps are relative. Nothing is
    simulated, so the last column counts the cells that are more than 0.1% apart.
    """
    for row in published("yamazaki-table-2.1").itertuples():
        for df in (1, 10, 500) if quick else range(1, 501):
            c_bar = sb.distributions.optimal_c_bar(df)
            if row.statistic == "lm":
                exact = sb.distributions.cramer_von_mises(df).critical_value(row.level)
            else:
                exact = -sb.distributions.qll(df, c_bar).critical_value(row.level)
            fitted, label = surface(row, df, c_bar), f"J = {df}, {row.level:.0%}"
            yield Cell(label, fitted, exact, SURFACE_GAP * fitted / 3, NAMES[row.statistic])


def null_panels(dgp: int, nobs: int, units: int, draws: int) -> tuple[np.ndarray, np.ndarray]:
    """y[draws, T, N] and x[draws, T, N, 1]. The roots and variances depend on N alone."""
    fixed = np.random.default_rng(units)
    roots, deviations = fixed.uniform(0.3, 0.7, units), np.sqrt(fixed.uniform(1, 3, units))
    seed = (dgp, nobs, units)
    x = np.stack(
        [
            autoregressions(np.full(nobs, root), draws, (*seed, i + 1))
            for i, root in enumerate(roots)
        ],
        axis=2,
    )
    rng = np.random.default_rng(seed)
    errors = np.sqrt(1 - CORRELATION) * rng.normal(size=x.shape)
    errors += np.sqrt(CORRELATION) * rng.normal(size=(draws, nobs, 1))
    intercepts, slopes = rng.normal(1, 1, size=(2, draws, 1, units))
    y = intercepts + (slopes if dgp == 3 else 1) * x + deviations * errors
    return y, x[..., None]


def rejection_rate(row: Any, y: np.ndarray, x: np.ndarray) -> float:
    options = {"statistic": row.statistic, "slopes": row.slopes, "pvalue": "none"}
    df = row.N if row.slopes == "heterogeneous" else 1
    if row.statistic == "sup":
        options["sup_form"] = "wald"
        law = sb.distributions.sup_wald(df)
    elif row.statistic == "lm":
        law = sb.distributions.cramer_von_mises(df)
    else:
        law = sb.distributions.qll(df, sb.distributions.optimal_c_bar(df))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # The table includes designs that the tests warn against.
        values = [
            sb.panel_constancy(*panel, **options).statistic for panel in zip(y, x, strict=True)
        ]
    return np.mean(np.abs(values) > abs(law.critical_value(0.05)))


def table_2_2(quick: bool) -> Iterator[Cell]:
    """Rejection rates at 5% under constant slopes, common (DGP1) or differing by unit (DGP3), at
    the limiting critical values. LM and qLL have 1,000 replications (paper: 2,000), and sup-Wald
    200, 60 and 20 for N = 10, 25 and 50. The known gaps are the homogeneous tests under DGP3. Their
    model is false there, and their rates depend on the paper's one unpublished draw of variances
    and autoregressive roots, most of all at N = 10.
    """
    share = QUICK_SHARE if quick else 1
    for (dgp, nobs, units), rows in published("yamazaki-table-2.2").groupby(["dgp", "T", "N"]):
        y, x = null_panels(dgp, nobs, units, round(share * DRAWS))
        for row in rows.itertuples():
            draws = round(share * WALD_DRAWS[units]) if row.statistic == "sup" else len(y)
            rate = rejection_rate(row, y[:draws], x[:draws])
            error = rate_error((rate + row.value) / 2, draws, PAPER_DRAWS)
            label = f"{row.slopes}, DGP{dgp}, T = {nobs}, N = {units}"
            depends_on_draw = dgp == 3 and row.slopes == "homogeneous"
            yield Cell(label, row.value, rate, error, NAMES[row.statistic], depends_on_draw)


TABLES = [
    Table(
        "yamazaki-table-2.1",
        "Yamazaki (2016), Table 2.1",
        table_2_1,
        relative=True,
        median_gap_at_most={"LM": SURFACE_GAP, "qLL": SURFACE_GAP},
    ),
    Table(
        "yamazaki-table-2.2",
        "Yamazaki (2016), Table 2.2",
        table_2_2,
        mean_gap_at_most={"LM": 0.01, "qLL": 0.01},
    ),
]
