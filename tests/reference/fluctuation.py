"""Recursive residuals by a refit at every date, and the fluctuation processes by their formulas."""

import numpy as np

from .kernels import weights


def recursive_residuals(y, design):
    """By date, counted from 1."""
    residuals, rank = {}, 0
    for t in range(len(y)):
        if np.linalg.matrix_rank(design[: t + 1]) > rank:
            rank += 1
            continue
        loadings = design[t] @ np.linalg.pinv(design[:t], 1e-12) if t else np.empty(0)
        residuals[t + 1] = (y[t] - loadings @ y[:t]) / np.sqrt(1 + loadings @ loadings)
    return residuals


def ols_residuals(y, design):
    return y - design @ np.linalg.lstsq(design, y, rcond=None)[0]


def path(y, design, process, variance=None, window=0.15):
    """`variance` gives the variance of one summed term; by default that of the sample."""
    if process.startswith("ols"):
        terms, lost = ols_residuals(y, design), design.shape[1]
    else:
        terms, lost = np.array(list(recursive_residuals(y, design).values())), 1
    if process == "cusum-squares":
        terms = terms**2 - np.mean(terms**2)
    scale = np.sqrt(len(terms) * (variance(terms) if variance else terms.var(ddof=lost)))
    if process == "ols-mosum":
        return np.convolve(terms, np.ones(int(window * len(y))), "valid") / scale
    return np.cumsum(terms) / scale


def nyblom_path(y, design, bandwidth=None):
    errors = ols_residuals(y, design)
    scores = np.column_stack([design * errors[:, None], errors**2 - np.mean(errors**2)])
    lags = np.subtract.outer(np.arange(len(y)), np.arange(len(y)))
    window = weights("qs", lags / bandwidth) if bandwidth else np.eye(len(y))
    sums = np.cumsum(scores, axis=0)
    return np.sum(sums @ np.linalg.inv(scores.T @ window @ scores) * sums, axis=1)
