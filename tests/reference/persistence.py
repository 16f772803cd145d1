"""Tests for a change in persistence, by a fresh regression at each date."""

import numpy as np
from scipy.special import logsumexp

THETAS = {True: ([27.5, 26, 24.75], [18.5, 13.25, 9.5]), False: ([45, 41, 35], [50, 40, 26])}


def regress(response, columns, correct_df):
    """Least-squares coefficients and their standard errors."""
    inverse = np.linalg.pinv(np.column_stack(columns))
    coefficients = inverse @ response
    residuals = response - np.column_stack(columns) @ coefficients
    variance = residuals @ residuals / (len(response) - correct_df * len(coefficients))
    return coefficients, np.sqrt(variance * (inverse**2).sum(axis=1))


def t_ratios(response, columns, correct_df):
    return np.divide(*regress(response, columns, correct_df))


def deterministics(nobs, trend):
    return np.vander(np.arange(1.0, nobs + 1), 1 + trend, increasing=True)


def candidates(nobs, trim):
    edge = int(trim * nobs + 1e-9)
    return np.arange(edge, nobs - edge + 1)


def schwert(nobs):
    return int(12 * (nobs / 100) ** 0.25 + 1e-9)


def default_max_lags(nobs, shortest):
    return max(0, min(schwert(nobs), shortest // 2 - 1, shortest - 4))


def select_lags(y, trend, max_lags):
    """The last significant lag, from general to specific on a common sample."""
    rows = np.arange(max_lags + 1, len(y))
    for lags in range(max_lags, 0, -1):
        columns = [deterministics(len(y), trend)[rows], *(y[rows - j] for j in range(1, lags + 2))]
        if abs(t_ratios(y[rows], columns, True)[-1]) > 1.959963984540054:
            return lags
    return 0


def bic_lags(y, trend, max_lags):
    rows = np.arange(max_lags + 1, len(y))

    def criterion(lags):
        columns = [deterministics(len(y), trend)[rows], *(y[rows - j] for j in range(1, lags + 2))]
        ssr = np.linalg.lstsq(np.column_stack(columns), y[rows], rcond=None)[1][0]
        return np.log(ssr) + lags * np.log(len(rows)) / len(rows)

    return min(range(max_lags + 1), key=criterion)


def quasi_detrend(y, trend, roots):
    """Remove the fit to the quasi-differences; `roots` are those of observations 2..T."""
    data = np.column_stack([y, deterministics(len(y), trend)])
    differenced = np.vstack([data[0], data[1:] - np.reshape(roots, (-1, 1)) * data[:-1]])
    return y - data[:, 1:] @ np.linalg.lstsq(differenced[:, 1:], differenced[:, 0], rcond=None)[0]


def dickey_fuller_parts(x, lags):
    """The dates (from 1), difference, lagged level and lagged differences of each row."""
    rows, change = np.arange(lags + 1, len(x)), np.diff(x, prepend=np.nan)
    return rows + 1, change[rows], x[rows - 1], [change[rows - j] for j in range(1, lags + 1)]


def interpolated_thetas(fraction, demeaned):
    return [np.interp(fraction, [0.3, 0.5, 0.7], values) for values in THETAS[demeaned]]


def lm_fit(y, date, lags, trend=False, demeaned=True, thetas=None):
    """The regimes' roots less one, and their errors. `thetas` asks for quasi-differencing."""
    nobs = len(y)
    if thetas is None:
        x = y - y[0] - trend * np.arange(nobs) * (y[-1] - y[0]) / (nobs - 1)
    else:
        first = np.arange(2, nobs + 1) <= date
        x = quasi_detrend(y, True, 1 - np.where(first, thetas[0] / date, thetas[1] / (nobs - date)))
    dates, change, level, lagged = dickey_fuller_parts(x, lags)
    regimes = [1.0 * (dates <= date), 1.0 * (dates > date)]
    columns = [level * regime for regime in regimes] + lagged + (regimes if demeaned else [])
    return np.array(regress(change, columns, False))[:, :2]


def lm_t_ratios(y, date, lags, trend=False, demeaned=True, thetas=None):
    return np.divide(*lm_fit(y, date, lags, trend, demeaned, thetas))


def lm(y, lags, trend=False, demeaned=True, thetas=None, trim=0.2):
    """The three statistics, the path, the date, its t ratios and the direction."""
    dates = candidates(len(y), trim)
    ratios = np.array([lm_t_ratios(y, date, lags, trend, demeaned, thetas) for date in dates])
    path, wald = ratios.sum(axis=1), (ratios**2).sum(axis=1)
    return {
        "inf": path.min(),
        "avg": wald.mean(),
        "exp": logsumexp(wald) - np.log(len(wald)),
        "path": path,
        "date": dates[path.argmin()],
        "t_ratios": ratios[path.argmin()],
        "direction": "1to0" if ratios[:, 1].min() < ratios[:, 0].min() else "0to1",
    }


def gls_t_ratio(y, lags, trend, root):
    _, change, level, lagged = dickey_fuller_parts(quasi_detrend(y, trend, root), lags)
    return t_ratios(change, [level, *lagged], True)[0]


def adf_gls(y, lags, trend=False):
    return gls_t_ratio(y, lags, trend, 1 - (13.5 if trend else 7) / len(y))


def lksn_t_ratio(y, date, lags, trend, recursive):
    root = 1 - 25 / len(y)
    if recursive:
        return gls_t_ratio(y[:date], lags, trend, root)
    x = quasi_detrend(y, trend, np.where(np.arange(2, len(y) + 1) <= date, root, 1))
    dates, change, level, lagged = dickey_fuller_parts(x, lags)
    return t_ratios(change, [level * (dates <= date), *lagged], False)[0]


def lksn_paths(y, lags, trend=False, recursive=False, trim=0.2):
    dates = candidates(len(y), trim)
    return {
        "0to1": np.array([lksn_t_ratio(y, k, lags, trend, recursive) for k in dates]),
        "1to0": np.array(
            [lksn_t_ratio(y[::-1], len(y) - k, lags, trend, recursive) for k in dates]
        ),
    }


def residuals(y, trend):
    return quasi_detrend(y, trend, 0)


def bartlett_variance(e, lags):
    orders = range(1, min(lags, len(e) - 1) + 1)
    return (e @ e + 2 * sum((1 - j / (lags + 1)) * (e[j:] @ e[:-j]) for j in orders)) / len(e)


def ratio_paths(y, lags, trend=False, studentize=True, trim=0.2):
    def kpss(part):
        e = residuals(part, trend)
        return (e.cumsum() ** 2).sum() / len(e) ** 2 / (bartlett_variance(e, lags) ** studentize)

    path = np.array([kpss(y[k:]) / kpss(y[:k]) for k in candidates(len(y), trim)])
    return {"0to1": path, "1to0": 1 / path}


def busetti_taylor_paths(y, lags, trend=False, trim=0.2):
    e, nobs, dates = residuals(y, trend), len(y), candidates(len(y), trim)
    squares = np.array([e[t:].sum() ** 2 for t in range(nobs)]) / bartlett_variance(e, lags)
    return {
        "0to1": np.array([squares[k:].sum() / (nobs - k) ** 2 for k in dates]),
        "1to0": np.array([squares[:k].sum() / k**2 for k in dates]),
    }


FUNCTIONALS = {
    "inf": np.min,
    "sup": np.max,
    "mean": np.mean,
    "exp": lambda path: logsumexp(path / 2) - np.log(len(path)),
}
