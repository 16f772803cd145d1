"""The common trend break, refitted at every date."""

from fractions import Fraction

import numpy as np


def design(nobs, k, model):
    t = np.arange(1, nobs + 1)
    columns = [np.ones_like(t), t, np.maximum(t - k, 0), t > k]
    return np.column_stack(columns[: 3 if model == "joint" else 4])


def fit(y, k, model):
    """The coefficients, a row per unit, and the SSR over all units."""
    x = design(len(y), k, model).astype(float)
    coefficients = np.linalg.lstsq(x, y, rcond=None)[0]
    return coefficients.T, np.sum((y - x @ coefficients) ** 2)


def path(y, model, trim=0.15):
    """The SSR by break index."""
    edge = int(trim * len(y) + 1e-9)
    return {k: fit(y, k, model)[1] for k in range(edge, len(y) - edge + 1)}


def exact_ssr(series, k, model):
    """One unit's SSR in rational arithmetic: the last pivot of the moments of (x, y)."""
    values = np.array([Fraction(value) for value in series])
    columns = np.column_stack([design(len(series), k, model).astype(object), values])
    moments = columns.T @ columns + Fraction(0)
    while len(moments) > 1:
        moments = moments[1:, 1:] - np.outer(moments[1:, 0], moments[0, 1:]) / moments[0, 0]
    return float(moments[0, 0])
