"""Tests for a shift in mean, with everything refitted at each date."""

import numpy as np

from reference import autoregression
from reference.long_run_variance import long_run_variance, residuals

STATISTICS = ("sup", "mean", "exp", "cusum", "lm", "qll")


def candidates(nobs, trim=0.15):
    h = max(int(trim * nobs + 1e-9), 1)
    return np.arange(h, nobs - h + 1)


def ssr(y, k):
    return np.sum(residuals(y, [k]) ** 2)


def gain(y, k):
    """The fall in the sum of squares from a break at k."""
    return k * (len(y) - k) / len(y) * (np.mean(y[:k] - y[0]) - np.mean(y[k:] - y[0])) ** 2


def least_squares_date(y, trim=0.15):
    return min(candidates(len(y), trim), key=lambda k: ssr(y, k))


def variances(y, dates, variance="bias-corrected", **tuning):
    """The denominator of the tests at each date."""
    if variance in ("null-kernel", "nonparametric"):
        method = variance.removeprefix("null-")
        return np.full(len(dates), long_run_variance(y, method, **tuning))
    method = "bias-corrected-reciprocal" if variance == "bias-corrected" else variance
    return np.array([long_run_variance(y, method, [k], **tuning) for k in dates])


def wald_path(y, dates, variance="bias-corrected", **tuning):
    return np.array([gain(y, k) for k in dates]) / variances(y, dates, variance, **tuning)


def qll_numerator(e):
    a = 1 - 10 / len(e)
    w = e.copy()
    for t in range(1, len(e)):
        w[t] = a * w[t - 1] + e[t] - e[t - 1]
    decay = a ** np.arange(1, len(e) + 1)
    return a * np.sum((w - decay * (decay @ w) / (decay @ decay)) ** 2) - e @ e


def statistics(y, variance="bias-corrected", trim=0.15, **tuning):
    """Each statistic's value and path."""
    nobs, e, dates = len(y), residuals(y), candidates(len(y), trim)
    omega = variances(y, dates, variance, **tuning)
    at_break = omega[least_squares_date(y, trim) - dates[0]]
    wald = np.array([gain(y, k) for k in dates]) / omega
    cusum = np.abs(np.cumsum(e)[dates - 1]) / np.sqrt(nobs * omega)
    lm = np.cumsum(e) ** 2 / (nobs * at_break)
    found = {
        "sup": (wald.max(), wald),
        "mean": (wald.mean(), wald),
        "exp": (np.logaddexp.reduce(wald / 2) - np.log(len(wald)), wald),
        "cusum": (cusum.max(), cusum),
        "lm": (lm.mean(), lm),
    }
    if nobs > 10:
        found["qll"] = (qll_numerator(e) / at_break, None)
    return found


def self_normalized_path(y):
    """Shao and Zhang's (2010) ratio at the dates 1..T-1."""
    normalizer = [np.sum(np.cumsum(residuals(y, [k])) ** 2) for k in range(1, len(y))]
    return len(y) * np.cumsum(residuals(y))[:-1] ** 2 / normalizer


def j_statistic(y, trim):
    """The least relative fall in the sum of squares from adding a trend of degree nine."""
    trend = np.polynomial.legendre.legvander(np.linspace(-1, 1, len(y)), 9)

    def ratio(k):
        u = residuals(y, [k])
        design = np.column_stack([trend, np.arange(len(y)) >= k])
        left = u - design @ np.linalg.lstsq(design, u, rcond=None)[0]
        return u @ u / (left @ left) - 1

    return min(ratio(k) for k in candidates(len(y), trim))


def bootstrap_samples(y, replications, rng, trim=0.15):
    """Rows of series with no shift, from a bias-corrected autoregression of the residuals."""
    u = residuals(y, [least_squares_date(y, trim)])
    p = autoregression.choose_order(u, 5, "aic", min_lags=3)
    phi, errors, _ = autoregression.fit(u, p)
    k, b = autoregression.bias_matrices(p, 3)
    for share in np.linspace(1, 0, 21):
        corrected = phi + share * (k + b @ phi) / (len(y) - p)
        if np.all(np.abs(autoregression.partial_autocorrelations(corrected)) <= 0.98):
            break
    draws = rng.choice(errors - errors.mean(), size=(replications, p + 50 + len(y)))
    draws[:, :p] = 0
    for t in range(p, draws.shape[1]):
        draws[:, t] += draws[:, t - p : t] @ corrected[::-1]
    return draws[:, -len(y) :]
