"""Autoregressions with no intercept, and their bias after demeaning (Yamazaki 2016)."""

from functools import cache
from typing import NamedTuple

import numpy as np


class Fit(NamedTuple):
    phi: np.ndarray
    errors: np.ndarray
    design: np.ndarray


def fit(u, order, start=None):
    """Regress u[start:] on its first `order` lags."""
    start = order if start is None else start
    design = np.empty((len(u) - start, order))
    for lag in range(1, order + 1):
        design[:, lag - 1] = u[start - lag : len(u) - lag]
    phi = np.linalg.lstsq(design, u[start:], rcond=None)[0]
    return Fit(phi, u[start:] - design @ phi, design)


def choose_order(u, max_lags=5, criterion="bic", min_lags=0):
    """The best order on the sample that all orders share."""
    n = len(u) - max_lags
    penalty = {"bic": np.log(n), "aic": 2}[criterion] / n
    return min(
        range(min_lags, max_lags + 1),
        key=lambda p: np.log(np.mean(fit(u, p, max_lags).errors ** 2)) + p * penalty,
    )


@cache
def bias_matrices(p, n_breaks):
    """K and B of E(estimate) = phi - (K + B phi) / (T - p), as in the thesis's Table 3.1."""
    rows = np.arange(1, p + 2)

    def alternate(first, last):
        return np.isin(rows, np.arange(first, last + 1, 2)).astype(float)

    if p % 2 == 0:
        left = right = [alternate(j + 3, p + 1 - j) for j in range(p // 2)]
    else:
        right = [alternate(j + 2, p + 1 - j) for j in range((p + 1) // 2)]
        left = right[1:]
    second = np.column_stack([*(-column for column in left), np.zeros(p + 1), *right[::-1]])
    i, j = rows[:, None], rows[None, :]
    third = 1.0 * ((p - j + 2 < i) & (i <= j)) - 1.0 * ((j < i) & (i <= p - j + 2))
    d = np.diag(rows - 1) + second + (n_breaks + 1) * third
    return -d[1:, 0], d[1:, 1:]


def partial_autocorrelations(phi):
    """By the Levinson recursion run backwards, from the last lag to the first."""
    partials = []
    while len(phi):
        partials.append(phi[-1])
        phi = (phi[:-1] + phi[-1] * phi[-2::-1]) / (1 - phi[-1] ** 2)
    return np.array(partials[::-1])
