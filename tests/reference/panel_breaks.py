"""Breaks in a panel's common slopes, by regressions with a dummy for every effect.

y is T x N, and x and z are T x N x k. NaN marks a missing cell.
"""

import itertools

import numpy as np


def _seen(y, regressors):
    return ~np.isnan(y) & ~np.isnan(regressors).any(axis=2)


def _joined(x, z):
    return x if z is None else np.concatenate([x, z], axis=2)


def _averages(regressors, seen):
    values = np.where(seen[:, :, None], regressors, np.nan)
    return np.nanmean(values - np.nanmean(values, axis=0), axis=1) + np.nanmean(values, axis=(0, 1))


def _by_regime(columns, regime):
    return np.hstack([columns * (regime == j)[:, None] for j in range(regime.max() + 1)])


def design(y, x, breaks=(), z=None, time_effects=True, averages=True, breaking=""):
    """By cell: y, the slopes' columns and the effects', with the cells' periods and units.

    `breaking` may name "constants" and "loadings".
    """
    seen = _seen(y, _joined(x, z))
    period, unit = np.nonzero(seen)
    regime = np.searchsorted(breaks, period, side="right")
    slopes = np.hstack([_by_regime(x[seen], regime), *([] if z is None else [z[seen]])])
    units = np.eye(y.shape[1])[unit]
    effects = [_by_regime(units, regime) if "constants" in breaking else units]
    for factor in _averages(_joined(x, z), seen).T if averages else ():
        loadings = units * factor[period, None]
        effects.append(_by_regime(loadings, regime) if "loadings" in breaking else loadings)
    if time_effects:
        effects.append(np.eye(len(y))[period])
    return y[seen], slopes, np.hstack(effects), period, unit


def _residuals(values, columns):
    return values - columns @ np.linalg.lstsq(columns, values, rcond=1e-10)[0]


def ssr(y, x, breaks=(), **model):
    values, slopes, effects, _, _ = design(y, x, breaks, **model)
    return np.sum(_residuals(values, np.hstack([slopes, effects])) ** 2)


def partitions(periods, count, shortest):
    for dates in itertools.combinations(range(shortest, periods - shortest + 1), count):
        if (np.diff(dates) >= shortest).all():
            yield dates


def best_partition(y, x, count, shortest, **model):
    return min((ssr(y, x, dates, **model), dates) for dates in partitions(len(y), count, shortest))


def estimates(y, x, breaks, covariance, **model):
    """The slopes, regime after regime, and their covariance."""
    values, slopes, effects, _, unit = design(y, x, breaks, **model)
    slopes, values = _residuals(slopes, effects), _residuals(values, effects)
    errors = _residuals(values, slopes)
    scores = slopes * errors[:, None]
    if covariance == "cluster":
        scores = np.eye(y.shape[1])[unit].T @ scores
    middle = slopes.T @ slopes * np.mean(errors**2) if covariance == "iid" else scores.T @ scores
    inverse = np.linalg.inv(slopes.T @ slopes)
    return inverse @ slopes.T @ values, inverse @ middle @ inverse


def wald(y, x, breaks, covariance, **model):
    slopes, variance = estimates(y, x, breaks, covariance, breaking="loadings", **model)
    count, width = len(breaks), x.shape[2]
    changes = np.kron(np.diff(np.eye(count + 1), axis=0), np.eye(width))
    return (
        changes @ slopes @ np.linalg.solve(changes @ variance @ changes.T, changes @ slopes) / count
    )


class Gains:
    """The default's statistics and their wild bootstrap, without fixed slopes."""

    def __init__(self, y, x, shortest, **model):
        values, slopes, effects, self.period, self.unit = design(y, x, **model)
        self.x = _residuals(slopes, effects)
        self.errors = _residuals(_residuals(values, effects), self.x)
        self.shape, self.shortest = y.shape, shortest

    def statistic(self, count, signs=None):
        errors = (
            self.errors if signs is None else _residuals(self.errors * signs[self.unit], self.x)
        )
        least = min(
            np.sum(_residuals(errors, self._split(dates)) ** 2)
            for dates in partitions(self.shape[0], count, self.shortest)
        )
        return (np.sum(errors**2) - least) / (count * np.mean(errors**2))

    def _split(self, dates):
        return _by_regime(self.x, np.searchsorted(dates, self.period, side="right"))

    def kappa(self):
        basis, errors = np.zeros((*self.shape, self.x.shape[1])), np.zeros(self.shape)
        basis[self.period, self.unit] = np.linalg.qr(self.x)[0]
        errors[self.period, self.unit] = self.errors
        products = np.einsum("tik,tjk->ij", basis, basis) * (errors.T @ errors)
        return products.sum() / np.trace(products)
