"""The statistics for series that trend or wander, by a regression at every date."""

import itertools

import numpy as np
from scipy.signal import lfilter
from scipy.stats import rankdata

ROOTS = (0, 0.2, 0.4, 0.6, 0.8, 0.9, 0.95, 0.975, 1)


def short_lags(nobs):
    return int(4 * (nobs / 100) ** 0.25 + 1e-9)


def bartlett(e, lags):
    products = [e[j:] @ e[:-j] * (1 - j / (lags + 1)) for j in range(1, lags + 1)]
    return (e @ e + 2 * sum(products)) / len(e)


def regress(y, x):
    """The coefficients, the residuals, and the last diagonal element of the inverse of x'x."""
    b = np.linalg.lstsq(x, y, rcond=None)[0]
    return b, y - x @ b, np.linalg.inv(x.T @ x)[-1, -1]


def trend_columns(nobs, model, dates):
    t = np.arange(1.0, nobs + 1)
    steps = [1.0 * (t > k) for k in dates] * (model != "joint")
    ramps = [np.maximum(t - k, 0) for k in dates] * (model != "level")
    return np.column_stack([np.ones(nobs), t, *steps, *ramps])


def quasi_differences(z, root):
    return lfilter([1, -root], 1, z, axis=0)


def date_sets(nobs, shortest, count):
    every = itertools.combinations(range(shortest, nobs - shortest + 1), count)
    return [dates for dates in every if (np.diff(dates) >= shortest).all()]


def slope_statistic(y, model, shortest):
    """Harvey, Leybourne and Taylor (2009): the statistic, and its path."""
    nobs, lags = len(y), short_lags(len(y))

    def scan(differenced):
        ratios, residuals = [], []
        for dates in date_sets(nobs, shortest, 1):
            x = trend_columns(nobs, model, dates)
            b, e, v = (
                regress(np.diff(y), np.diff(x, axis=0)[:, 1:]) if differenced else regress(y, x)
            )
            ratios.append(abs(b[-1]) / np.sqrt(bartlett(e, lags) * v))
            residuals.append(e)
        e = residuals[np.argmax(ratios)]
        return np.array(ratios), np.sum(e.cumsum() ** 2) / (len(e) ** 2 * bartlett(e, lags))

    (t0, s0), (t1, s1) = scan(False), scan(True)
    w, m = np.exp(-((500 * s0 * s1) ** 2)), {"joint": 0.853, "disjoint": 1.052}[model]
    return w * t0.max() + m * (1 - w) * t1.max(), w * t0 + m * (1 - w) * t1


def trend_date(y, model, shortest):
    def ssr(dates, root):
        x = trend_columns(len(y), model, dates)
        return np.sum(regress(quasi_differences(y, root), quasi_differences(x, root))[1] ** 2)

    return min(date_sets(len(y), shortest, 1), key=lambda d: min(ssr(d, r) for r in ROOTS))[0]


def adf_fit(y, lags, terms=None, start=None):
    """The t ratios of the lagged differences and, last, of the level; and the residuals."""
    start = lags if start is None else start
    dy = np.diff(y)
    columns = [dy[start - j : len(dy) - j] for j in range(1, lags + 1)] + [y[start:-1]]
    x = np.column_stack(columns if terms is None else [terms[start + 1 :], *columns])
    b, e, _ = regress(dy[start:], x)
    errors = np.sqrt(np.diag(np.linalg.inv(x.T @ x)) * (e @ e) / (len(e) - x.shape[1]))
    return (b / errors)[-lags - 1 :], e


def adf(y, lags, terms=None):
    return adf_fit(y, lags, terms)[0][-1]


def chosen_lags(y, rule, most, terms=None):
    fits = [adf_fit(y, lags, terms, most) for lags in range(most + 1)]
    if rule == "t":
        return max([0] + [p for p in range(1, most + 1) if abs(fits[p][0][-2]) > 1.6448536])
    rows = len(fits[0][1])
    penalty = 2 if rule == "aic" else np.log(rows)
    return int(np.argmin([rows * np.log(e @ e) + p * penalty for p, (_, e) in enumerate(fits)]))


def gls_residuals(y, model, dates):
    root = 1 - (13.5, 17.6, 21.5)[0 if model == "level" else len(dates)] / len(y)
    x = trend_columns(len(y), model, dates)
    return y - x @ regress(quasi_differences(y, root), quasi_differences(x, root))[0]


def long_run_residuals(y, x, model, date):
    t = np.arange(1.0, len(y) + 1)[:, None]
    common = np.hstack([t**0, x, t] if "trend" in model else [t**0, x])
    shifting = common if "regime" in model else t**0
    return regress(y, np.hstack([common, shifting * (t > date)]))[1]


def residual_statistic(e, statistic, lags):
    """Gregory and Hansen's statistics at one date."""
    if statistic == "adf":
        return adf(e, lags)
    q = e[:-1] @ e[:-1]
    root = e[1:] @ e[:-1] / q
    v = e[1:] - root * e[:-1]
    long_run = bartlett(v, lags) * len(v)
    a = root - 1 - (long_run - v @ v) / (2 * q)
    return len(e) * a if statistic == "za" else a / np.sqrt(long_run / (len(v) * q))


def innovations(u):
    """Of the Yule-Walker autoregression that BIC chooses."""
    nobs, most = len(u), short_lags(len(u))
    c = np.array([u[j:] @ u[: nobs - j] for j in range(most + 1)]) / nobs
    gaps = np.abs(np.subtract.outer(range(most), range(most)))
    fits = [np.linalg.solve(c[gaps[:p, :p]], c[1 : p + 1]) for p in range(most + 1)]
    phi = min(
        fits, key=lambda f: nobs * np.log(c[0] - f @ c[1 : len(f) + 1]) + len(f) * np.log(nobs)
    )
    return lfilter(np.r_[1, -phi], 1, u)[most:]


def spread_statistic(e, method):
    scores = rankdata(np.abs(e)) if method == "rank" else e**2
    z, n = scores - scores.mean(), len(e)
    lags = np.arange(1, int(4 * (n / 100) ** (2 / 9) + 1e-9) + 1)
    c = np.array([z[j:] @ z[:-j] for j in lags])
    a = 2 * (lags @ c) / (z @ z + 2 * c.sum())
    bandwidth = 0 if method == "kappa1" else min(int(1.1447 * (a * a * n) ** (1 / 3)), n - 1)
    variance = 2 * scores.mean() ** 2 if method == "inclan-tiao" else bartlett(z, bandwidth)
    return np.abs(z.cumsum()).max() / np.sqrt(n * variance)


def spread_date(e, shortest):
    def cost(k):
        return sum(len(part) * np.log(np.abs(part).mean()) for part in np.split(e, [k]))

    return min(range(shortest, len(e) - shortest + 1), key=cost)
