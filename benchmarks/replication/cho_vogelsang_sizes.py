"""Cho and Vogelsang (2017), Tables 3 to 7: the size of the tests for a break in a regression."""

import math
from collections.abc import Iterator
from functools import cache
from typing import Any

import numpy as np
from scipy.signal import lfilter
from scipy.special import logsumexp

import structbreak as sb
from benchmarks.replication import Cell, Table, published, rate_error
from benchmarks.replication.cho_vogelsang import KERNELS, STEPS, with_divisor_t

PAPER_DRAWS = 2500
DRAWS = 400
PER_DATE_DRAWS = {100: 400, 200: 300, 500: 100}  # By T: a bandwidth per date is costly.
QUICK_SHARE = 0.05
LEAST_TRIM = 0.05
# The regressor's AR coefficient, then the noise's AR and MA coefficients.
DESIGNS = {"A": (0.5, 0.0, 0.0), "B": (0.8, 0.5, 0.5), "C": (0.9, 0.9, 0.9)}
TRADITIONAL = {
    "sup": sb.distributions.sup_wald,
    "mean": sb.distributions.mean_wald,
    "exp": sb.distributions.exp_wald,
}
MISPRINTS_OF_TABLE_7 = (
    "statistic == 'exp' and ("
    "critical_values == 'traditional' and kernel == 'qs' and dgp == 'A' and T == 200"
    " and trim == 0.05 or critical_values == 'fixed-b' and kernel == 'bartlett'"
    " and (dgp == 'B' and T in (200, 500) or dgp == 'C' and T == 1000))"
)


@cache
def simulated(
    dgp: str, nobs: int, draws: int, **options: Any
) -> tuple[np.ndarray, list[float | None]]:
    """Each draw's Wald path at the least trim, which serves every statistic and trim, and its b."""
    theta, rho, phi = DESIGNS[dgp]
    shocks = np.random.default_rng([ord(dgp), nobs]).normal(size=(2, draws, nobs))
    regressors = lfilter([1], [1, -theta], shocks[0])
    noises = lfilter([1, phi], [1, -rho], shocks[1])
    results = [
        sb.regression_break(y, x, trim=LEAST_TRIM, pvalue="none", **options)
        for x, y in zip(regressors, noises, strict=True)
    ]
    return np.array([r.path.to_numpy() for r in results]), [r.settings.get("b") for r in results]


def statistics(row: Any, paths: np.ndarray) -> np.ndarray:
    """The paper divides the sums over the candidate dates by T, not by their number."""
    cut = round((row.trim - LEAST_TRIM) * row.T)
    wald = paths[:, cut : paths.shape[1] - cut]
    if row.statistic == "exp":
        return logsumexp(wald / 2, axis=1) - math.log(row.T)
    return wald.max(axis=1) if row.statistic == "sup" else wald.sum(axis=1) / row.T


@cache
def traditional_point(statistic: str, trim: float) -> float:
    law = TRADITIONAL[statistic](2, trim, STEPS)
    return with_divisor_t(statistic, law.critical_value(0.05), trim)


@cache
def log_fixed_b_points(kernel: str, statistic: str, trim: float) -> np.ndarray:
    points = published("cho-vogelsang-table-1").set_index(["kernel", "statistic", "trim"])
    return np.log(points.sort_index().loc[(kernel, statistic, trim), ["b", "value"]].to_numpy().T)


def critical_values(row: Any, bandwidths: list[float | None]) -> float | np.ndarray:
    if getattr(row, "critical_values", None) != "fixed-b":
        return traditional_point(row.statistic, row.trim)
    points = log_fixed_b_points(row.kernel, row.statistic, row.trim)
    return np.exp(np.interp(np.log(bandwidths), *points))


def sizes(number: int, quick: bool) -> Iterator[Cell]:
    table = published(f"cho-vogelsang-table-{number}")
    misprinted = table.query(MISPRINTS_OF_TABLE_7).index if number == 7 else []
    for row in (table[table["T"] <= 200] if quick else table).itertuples():
        options = {"covariance": "hac"} if number == 3 else {"b": getattr(row, "b", None)}
        draws = PER_DATE_DRAWS[row.T] if number == 3 else DRAWS
        draws = round(QUICK_SHARE * draws) if quick else draws
        paths, bandwidths = simulated(row.dgp, row.T, draws, kernel=row.kernel, **options)
        rate = np.mean(statistics(row, paths) > critical_values(row, bandwidths))
        pooled = np.average([rate, row.value], weights=[draws, PAPER_DRAWS])
        label = f"{row.statistic}, {row.dgp}, T = {row.T}, trim {row.trim:g}"
        label += f", b = {row.b:g}" if hasattr(row, "b") else ""
        group = f"{KERNELS[row.kernel]}, {getattr(row, 'critical_values', 'traditional')}"
        error = rate_error(pooled, draws, PAPER_DRAWS)
        yield Cell(label, row.value, rate, error, group, row.Index in misprinted)


def table_3(quick: bool) -> Iterator[Cell]:
    """Rejection rates at 5% under the null, with a bandwidth per date and our traditional critical
    values, on designs A, B and C. We use 400, 300 and 100 replications at T = 100, 200 and 500
    (paper: 2,500). In Tables 3 to 7 the cells of one design and T share their series, so their
    errors move together, and mean and exp have the paper's divisor T.
    """
    return sizes(3, quick)


def table_4(quick: bool) -> Iterator[Cell]:
    """Rejection rates of sup at 5% under the null for b = 0.02, 0.1, 0.5 and 1, from 400
    replications (paper: 2,500). The fixed-b critical values are those of its Table 1.
    """
    return sizes(4, quick)


def table_5(quick: bool) -> Iterator[Cell]:
    """As Table 4, for mean."""
    return sizes(5, quick)


def table_6(quick: bool) -> Iterator[Cell]:
    """As Table 4, for exp."""
    return sizes(6, quick)


def table_7(quick: bool) -> Iterator[Cell]:
    """As Table 4, for all three statistics with the data-dependent b*, up to T = 1,000. Table 1 is
    interpolated in logs between its values of b. The known gaps are seven
    [misprints](#misprints-in-the-papers).
    """
    return sizes(7, quick)


TABLES = [
    Table(f"cho-vogelsang-table-{number}", f"Cho and Vogelsang (2017), Table {number}", cells)
    for number, cells in enumerate([table_3, table_4, table_5, table_6, table_7], start=3)
]
