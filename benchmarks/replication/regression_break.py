"""The size of the fixed-b tests with the data-dependent bandwidth (Cho and Vogelsang 2017)."""

from collections.abc import Iterator
from functools import cache

import numpy as np
from scipy.signal import lfilter

import structbreak as sb
from benchmarks.replication import Cell, Table, published, rate_error

NAME = "cho-vogelsang-table-7"
TRIM = 0.2
PAPER_REPLICATIONS = 2500
LAW_STEPS = 1000
# The regressor's AR coefficient, then the noise's AR and MA coefficients.
DESIGNS = {"A": (0.5, 0.0, 0.0), "B": (0.8, 0.5, 0.5), "C": (0.9, 0.9, 0.9)}
MISPRINTED = "dgp == 'B' and T == 500 and statistic == 'exp' and kernel == 'bartlett'"


def with_divisor_t(statistic: str, value: float, nobs: int) -> float:
    """The paper divides the sums over the candidate dates by T, not by their number."""
    share = 1 - 2 * TRIM + 1 / nobs
    return {"sup": value, "mean": value * share, "exp": value + np.log(share)}[statistic]


@cache
def critical_value(statistic: str, kernel: str, b: float) -> float:
    law = sb.distributions.fixed_b(statistic, 2, b=b, kernel=kernel, trim=TRIM)
    return with_divisor_t(statistic, law.critical_value(0.05), LAW_STEPS)


def sizes(dgp: str, nobs: int, kernel: str, replications: int) -> dict[str, float]:
    theta, rho, phi = DESIGNS[dgp]
    shocks = np.random.default_rng([ord(dgp), nobs]).normal(size=(2, replications, nobs))
    regressors, noises = (
        lfilter([1], [1, -theta], shocks[0]),
        lfilter([1, phi], [1, -rho], shocks[1]),
    )
    counts = dict.fromkeys(("sup", "mean", "exp"), 0)
    for x, y in zip(regressors, noises, strict=True):
        result = sb.regression_break(y, x, kernel=kernel, trim=TRIM, pvalue="none")
        wald = result.path.to_numpy()
        exp = np.logaddexp.reduce(wald / 2) - np.log(len(wald))
        for name, value in zip(counts, (wald.max(), wald.mean(), exp), strict=True):
            limit = critical_value(name, kernel, result.settings["b"])
            counts[name] += with_divisor_t(name, value, nobs) > limit
    return {name: count / replications for name, count in counts.items()}


def cells(quick: bool) -> Iterator[Cell]:
    """Rejection rates at 5% under the null, with b* and fixed-b critical values: designs A, B and
    C, T = 100 and 500, trim 0.2, 1,000 replications (paper: 2,500). The exp cell for Bartlett, B,
    T = 500 is left out as a likely misprint: it departs from the sup cell that it should track.
    """
    replications = 200 if quick else 1000
    chosen = f"critical_values == 'fixed-b' and trim == {TRIM} and T in (100, 500)"
    table = published(NAME).query(f"{chosen} and not ({MISPRINTED})")
    for (kernel, dgp, nobs), rows in table.groupby(["kernel", "dgp", "T"]):
        ours = sizes(dgp, nobs, kernel, replications)
        for statistic, rate in zip(rows["statistic"], rows["value"], strict=True):
            error = rate_error(rate, PAPER_REPLICATIONS, replications)
            group = "QS" if kernel == "qs" else "Bartlett"
            yield Cell(f"{statistic}, {dgp}, T = {nobs}", rate, ours[statistic], error, group)


TABLES = [Table(NAME, "Cho and Vogelsang (2017), Table 7", cells)]
