"""One thread, the demeaned exp test with four lags, and the statistic only (`pvalue="none"`).

The peer builds the regressors once and solves one least-squares problem at each date. The
statistic and the path agree with it to 1e-8. In the long series, the t ratios at the estimated
date are checked against the same refit.
"""

from collections.abc import Iterator

import numpy as np
from scipy.special import logsumexp

import structbreak as sb
from benchmarks.harness import (
    Row,
    Timing,
    agree,
    autoregressive_series,
    faster,
    time_python,
    within,
)

TITLE = "Change in persistence"
LAGS = 4


def refitted_t_ratios(y: np.ndarray, dates: range) -> np.ndarray:
    """A row of the two regimes' t ratios for each date."""
    lagged = np.lib.stride_tricks.sliding_window_view(np.diff(y), LAGS + 1)
    change, level = lagged[:, -1], y[LAGS:-1] - y[0]
    x = np.column_stack([np.empty((len(change), 4)), lagged[:, :-1]])
    ratios = []
    for date in dates:
        first = np.arange(LAGS + 1, len(y)) < date
        x[:, :4] = np.column_stack([level * first, level * ~first, first, ~first])
        coefficients, rss, *_ = np.linalg.lstsq(x, change, rcond=None)
        variances = rss / len(change) * np.linalg.inv(x.T @ x).diagonal()
        ratios.append(coefficients[:2] / np.sqrt(variances[:2]))
    return np.array(ratios)


def time_statistic(y: np.ndarray) -> Timing:
    return time_python(
        lambda: sb.persistence_change(y, lags=LAGS, pvalue="none", threads=1),
        f"structbreak, T = {len(y):,}",
    )


def against_refits(y: np.ndarray) -> Row:
    ours = time_statistic(y)
    dates = range(len(y) // 5, len(y) - len(y) // 5 + 1)
    name = f"NumPy {np.__version__} `lstsq` at each date"
    peer = time_python(lambda: refitted_t_ratios(y, dates), name)
    agree(ours.answer.path, peer.answer.sum(axis=1))
    agree(ours.answer.statistic, logsumexp((peer.answer**2).sum(axis=1)) - np.log(len(dates)))
    return faster(f"exp-LM, T = {len(y):,}", ours, peer, at_least=300)


def checked_time(y: np.ndarray) -> Timing:
    ours = time_statistic(y)
    date = ours.answer.break_index
    agree(ours.answer.t_ratios, refitted_t_ratios(y, range(date, date + 1))[0])
    return ours


def rows() -> Iterator[Row]:
    y = autoregressive_series(1_000_000).cumsum()
    yield against_refits(y[:1000])
    yield within(f"exp-LM, T = {len(y):,}", checked_time(y), checked_time(y[:100_000]), at_most=13)
