"""One thread, and the statistic only (`pvalue="none"`) except in the default call.

The iid path agrees with `Fstats` to 1e-8 at every date. With `kernHAC` (QS, no prewhitening),
`Fstats` forms a sandwich for the two means where we use one long-run variance, so the paths differ
by design: ours is checked to 1e-8 against `kernHAC` on the residuals at five dates. The default
call finds strucchange's least-squares date. No peer has the bias correction, so that path is
checked against `long_run_variance` at its break date. It fits an autoregression at every date.
"""

from collections.abc import Iterator

import numpy as np

import structbreak as sb
from benchmarks.harness import (
    Row,
    Timing,
    agree,
    autoregressive_series,
    faster,
    peak_bytes,
    run_r,
    time_in_turn,
    time_python,
    time_r,
    within,
)

TITLE = "Mean shift"

KERNEL_WALD_IN_R = """
n <- length(y)
sapply(dates, function(k) {
  u <- y - ave(y, seq_len(n) > k)
  rho <- sum(u[-1] * u[-n]) / sum(u[-n]^2)
  bandwidth <- 1.3221 * (4 * rho^2 / (1 - rho)^4 * n)^0.2
  omega <- n * sandwich::kernHAC(lm(u ~ 1), bw = bandwidth, prewhite = 0, adjust = FALSE, tol = 0)
  (sum((y - mean(y))^2) - sum(u^2)) / omega
})
"""


def time_path(y: np.ndarray, **options: str) -> Timing:
    return time_python(lambda: sb.mean_shift(y, pvalue="none", threads=1, **options))


def time_kernel_scan(y: np.ndarray) -> Timing:
    covariance = "function(x, ...) kernHAC(x, prewhite = 0, adjust = FALSE)"
    scan = f"Fstats(y ~ 1, from = 0.15, vcov. = {covariance})$Fstats"
    return time_r(scan, "`Fstats`, `kernHAC`", package="strucchange", y=y)


def iid_scan(y: np.ndarray) -> Row:
    ours = time_path(y, statistic="sup", variance="iid")
    peer = time_r("Fstats(y ~ 1, from = 0.15)$Fstats", "`Fstats`", package="strucchange", y=y)
    agree(ours.answer.path * (len(y) - 2) / len(y), peer.answer)
    return faster(f"sup-Wald, iid, T = {len(y):,}", ours, peer, at_least=500)


def kernel_scan(y: np.ndarray) -> Row:
    ours = time_path(y, statistic="sup", variance="kernel")
    path = ours.answer.path
    dates = np.linspace(path.index[0], path.index[-1], 5).astype(int)
    agree(path.loc[dates], run_r(KERNEL_WALD_IN_R, y=y, dates=dates))
    return faster(f"sup-Wald, QS kernel, T = {len(y):,}", ours, time_kernel_scan(y), at_least=2000)


def default_call(y: np.ndarray) -> Row:
    ours = time_python(lambda: sb.mean_shift(y, threads=1))
    agree(ours.answer.break_index, run_r("strucchange::Fstats(y ~ 1, from = 0.15)$breakpoint", y=y))
    case = f"Default call, {ours.answer.settings['replications']:,} bootstrap draws, T = {len(y):,}"
    return faster(case, ours, time_kernel_scan(y), at_least=10)


def long_path(y: np.ndarray) -> Iterator[Row]:
    calls = {
        "structbreak": lambda: sb.mean_shift(y, pvalue="none", threads=1),
        f"NumPy {np.__version__} `cumsum`": lambda: np.cumsum(y),
    }
    ours, yardstick = time_in_turn(calls)
    k = ours.answer.break_index
    omega = sb.long_run_variance(y, method="bias-corrected-reciprocal", breaks=[k]).value
    agree(ours.answer.path.loc[k], abs(np.sum(y[:k] - y.mean())) / np.sqrt(len(y) * omega))
    case = f"Bias-corrected path, T = {len(y):,}"
    yield within(case, ours, yardstick, at_most=120)
    peak = peak_bytes('sb.mean_shift(y, pvalue="none", threads=1)', y=y)
    yield Row(f"{case}: peak memory", peak / len(y), "bytes an observation", "under", 200)


def rows() -> Iterator[Row]:
    y = autoregressive_series(1000, shift=0.5)
    yield iid_scan(y)
    yield kernel_scan(y)
    yield default_call(autoregressive_series(200, shift=0.5))
    yield from long_path(autoregressive_series(1_000_000, shift=0.5))
