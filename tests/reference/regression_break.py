"""Cho and Vogelsang's (2017) Wald statistic, by a refit and a T x T kernel matrix at each date.

`x` holds the breaking columns, with the constant if there is one, and `z` the fixed ones.
"""

import numpy as np

from reference.kernels import first_order_coefficient, plug_in_bandwidth, weights
from reference.mean_shift import candidates


def fit(y, x, z, k):
    """The coefficients (before, after, fixed), the residuals and (W'W)^-1 W'."""
    first = (np.arange(len(y)) < k)[:, None]
    w = np.hstack([x * first, x * ~first, z])
    q, r = np.linalg.qr(w)
    influence = np.linalg.solve(r, q.T)
    return influence @ y, y - q @ (q.T @ y), influence


def least_squares_date(y, x, z, trim):
    return min(candidates(len(y), trim), key=lambda k: np.sum(fit(y, x, z, k)[1] ** 2))


def plug_in(x, u, kernel):
    """M*, from the pooled scores of the centred slopes."""
    constant = np.ptp(x, axis=0) == 0
    if constant.any() and not constant.all():
        x = x[:, ~constant] - x[:, ~constant].mean(axis=0)
    rho = np.clip([first_order_coefficient(column * u) for column in x.T], -0.999, 0.999)
    denominator = (1 - rho**2) ** 2 if kernel == "bartlett" else (1 - rho) ** 4
    alpha = np.average(4 * rho**2 / denominator, weights=(1 - rho) ** -4)
    return plug_in_bandwidth(kernel, alpha, len(u))


def data_dependent_b(x, u, kernel):
    return np.clip(np.ceil(50 * plug_in(x, u, kernel) / len(u) - 1e-9), 1, 50) / 50


def sandwich(influence, u, x, covariance, kernel, b=None):
    """The covariance of the estimates `influence @ y`. For "iid" it lacks the T / (T - k)."""
    nobs, scores = len(u), influence * u
    if covariance == "iid":
        return influence @ influence.T * np.mean(u**2)
    if covariance == "white":
        return scores @ scores.T
    bandwidth = b * nobs if covariance == "fixed-b" else min(plug_in(x, u, kernel), nobs)
    time = np.arange(nobs)
    return scores @ weights(kernel, time / bandwidth)[abs(time[:, None] - time)] @ scores.T


def contrast_covariance(y, x, z, k, contrast, covariance, kernel, b=None):
    """The estimate of `contrast @ coefficients`, and its covariance."""
    theta, u, influence = fit(y, x, z, k)
    factor = len(y) / (len(y) - len(theta)) if covariance == "iid" else 1
    return contrast @ theta, factor * sandwich(contrast @ influence, u, x, covariance, kernel, b)


def change(restrictions, z):
    """The contrast R (after - before)."""
    return np.hstack([-restrictions, restrictions, np.zeros((len(restrictions), z.shape[1]))])


def wald_path(y, x, z, dates, restrictions=None, covariance="fixed-b", kernel="qs", b=None):
    contrast = change(np.eye(x.shape[1]) if restrictions is None else np.array(restrictions), z)
    fits = (contrast_covariance(y, x, z, k, contrast, covariance, kernel, b) for k in dates)
    return np.array([d @ np.linalg.solve(v, d) for d, v in fits])


def estimates(y, x, z, k, covariance, kernel):
    """The coefficients followed by the differences, and their standard errors."""
    p = x.shape[1]
    contrast = np.vstack([np.eye(2 * p + z.shape[1]), change(np.eye(p), z)])
    consistent = "hac" if covariance == "fixed-b" else covariance
    values, v = contrast_covariance(y, x, z, k, contrast, consistent, kernel)
    return values, np.sqrt(np.diag(v))
