"""Yamazaki's (2016) panel statistics with NT rows, Kronecker products and T x T matrices.

y is T x N; x and w are T x N x k and T x N x p. Rows are stacked by date, then by unit.
"""

import numpy as np
from scipy.linalg import block_diag, sqrtm

from .kernels import plug_in_bandwidth, weights


def design(x, homogeneous):
    return np.vstack([rows if homogeneous else block_diag(*rows[:, None, :]) for rows in x])


def intercepts(y):
    return np.kron(np.ones((len(y), 1)), np.eye(y.shape[1]))


def precision(y, regressors, diagonal, pooled):
    """I kron V^-1, from least squares unit by unit or pooled."""
    z = np.hstack([intercepts(y), design(regressors, pooled)])
    residuals = (y.ravel() - z @ np.linalg.lstsq(z, y.ravel(), rcond=None)[0]).reshape(y.shape)
    v = residuals.T @ residuals / len(y)
    return np.kron(np.eye(len(y)), np.linalg.inv(np.diag(np.diag(v)) if diagonal else v))


def gls(y, z, weight):
    inverse = np.linalg.inv(z.T @ weight @ z)
    return inverse @ z.T @ weight @ y.ravel(), inverse


def scores(y, x, w, homogeneous, diagonal, pooled):
    """The scores g (T x J) and their variance Q."""
    regressors = np.concatenate([x, w], axis=2)
    weight = precision(y, regressors, diagonal, pooled)
    z = np.hstack([intercepts(y), design(regressors, homogeneous)])
    residuals = y.ravel() - z @ gls(y, z, weight)[0]
    d = design(x, homogeneous)
    g = block_diag(*np.split(d, len(y))).T @ weight @ residuals
    return g.reshape(len(y), -1), d.T @ weight @ d / len(y)


def default_bandwidth(g):
    rho = np.clip((g[1:] * g[:-1]).sum(0) / (g[:-1] ** 2).sum(0), -0.97, 0.97)
    alpha = np.sum(4 * rho**2 / (1 - rho) ** 8) / np.sum(1 / (1 - rho) ** 4)
    return plug_in_bandwidth("qs", alpha, len(g))


def hac(g, bandwidth):
    bandwidth = default_bandwidth(g) if bandwidth is None else bandwidth
    lags = np.subtract.outer(np.arange(len(g)), np.arange(len(g)))
    window = weights("qs", lags / bandwidth) if bandwidth else np.eye(len(g))
    return g.T @ window @ g / len(g)


def default_c_bar(df):
    powers = float(df) ** np.array([0, 0.5, 1, -0.5, -1, -1.5, -2])
    return powers @ [1.125146, -0.025592, 0.000385, 8.888338, -4.209289, 12.564858, -8.443815]


def lm(v):
    sums = np.tri(len(v))
    return np.trace(v.T @ sums.T @ sums @ v) / len(v) ** 2


def qll(v, c_bar):
    """The sum of v'(G_c - M_e)v, with H = I + (c/T)^2 FF' the alternative's covariance."""
    nobs = len(v)
    ones, sums = np.ones((nobs, 1)), np.tri(nobs)
    inverse = np.linalg.inv(np.eye(nobs) + (c_bar / nobs) ** 2 * sums @ sums.T)
    g_c = inverse - inverse @ ones @ ones.T @ inverse / (ones.T @ inverse @ ones)
    return np.trace(v.T @ (g_c - np.eye(nobs) + 1 / nobs) @ v)


def candidates(nobs, trim):
    edge = int(trim * nobs + 1e-9)
    return range(edge, nobs - edge + 1)


def score_path(v, trim):
    nobs = len(v)
    return {k: np.sum(v[:k].sum(0) ** 2) * nobs / (k * (nobs - k)) for k in candidates(nobs, trim)}


def wald(y, x, w, k, homogeneous, diagonal, pooled):
    late = x * (np.arange(len(y)) >= k)[:, None, None]
    stable = np.concatenate([x, w], axis=2)
    weight = precision(y, np.concatenate([stable, late], axis=2), diagonal, pooled)
    added = design(late, homogeneous)
    z = np.hstack([intercepts(y), design(stable, homogeneous), added])
    coefficients, inverse = gls(y, z, weight)
    df = added.shape[1]
    return coefficients[-df:] @ np.linalg.solve(inverse[-df:, -df:], coefficients[-df:])


def panel_constancy(
    y,
    x,
    fixed=None,
    *,
    statistic="qll",
    slopes="heterogeneous",
    sup_form="score",
    trim=0.15,
    covariance=None,
    bandwidth=None,
    diagonal=False,
    pooled_residuals=False,
    center=False,
    c_bar=None,
):
    """The statistic or, for "sup", its path by break index."""
    w = x[:, :, :0] if fixed is None else fixed
    x = x - x.mean(axis=0) if center else x
    model = (slopes == "homogeneous", diagonal, pooled_residuals)
    if sup_form == "wald":
        return {k: wald(y, x, w, k, *model) for k in candidates(len(y), trim)}
    g, variance = scores(y, x, w, *model)
    v = g @ np.linalg.inv(sqrtm(hac(g, bandwidth) if covariance == "hac" else variance))
    if statistic == "sup":
        return score_path(v, trim)
    return lm(v) if statistic == "lm" else qll(v, c_bar or default_c_bar(v.shape[1]))
