"""Kim's (2009) intervals and the choice of error type, by full sums and dense algebra."""

from types import SimpleNamespace

import numpy as np
from scipy import stats

from . import kernels


def fit(y, model, k):
    t = np.arange(1.0, len(y) + 1)
    x = np.column_stack([t**0, t, np.maximum(t - k, 0), t > k][: 3 if model == "joint" else 4])
    b = np.linalg.lstsq(x, y, rcond=None)[0]
    theta = b[3] if model == "disjoint" else 0 * b[2]
    return SimpleNamespace(k=k, T=len(y), u=y - x @ b, gamma=b[2], theta=theta)


def adf(v):
    most = int(len(v) ** (1 / 3) + 1e-9)
    d = np.diff(v)
    n = len(d) - most
    fits = []
    for p in range(most + 1):
        x = np.column_stack([v[most:-1]] + [d[most - j : -j] for j in range(1, p + 1)])
        b, (ssr,) = np.linalg.lstsq(x, d[most:], rcond=None)[:2]
        error = np.sqrt(ssr / (n - p - 1) * np.linalg.inv(x.T @ x)[0, 0])
        fits.append((np.log(ssr) + p * np.log(n) / n, b[0] / error))
    return min(fits)[1]


def adf_score(f):
    units = np.average([adf(v) for v in f.u.T], weights=(f.u**2).sum(0))
    return max(adf(f.u @ f.gamma), units)


def long_run_covariance(v):
    rho = np.clip([kernels.first_order_coefficient(c) for c in v.T], -0.97, 0.97)
    alpha = np.sum(4 * rho**2 / (1 - rho) ** 8) / np.sum((1 - rho) ** -4.0)
    t = np.arange(len(v))
    lags = (t[:, None] - t) / kernels.plug_in_bandwidth("qs", alpha, len(v))
    return v.T @ kernels.weights("qs", lags) @ v / len(v)


def long_run_variance(v):
    return long_run_covariance(v[:, None]).item()


def joint_limits(f, errors, factors, level):
    v = np.diff(f.u, axis=0) if errors == "integrated" else f.u
    own = np.array([long_run_variance(c) for c in v.T])
    w = long_run_variance(v @ f.gamma) if factors else f.gamma**2 @ own
    a, share, bias = f.gamma @ f.gamma, f.k / f.T, 0
    variance = 4 * w / (f.T * share * (1 - share) * a**2)
    if errors == "integrated":
        variance = 2 * f.T * w / (15 * a**2)
        if not factors:
            bias = (1 - 2 * share) * own.sum() / (5 * share * (1 - share) * a)
    return stats.norm.interval(level, f.k - bias, np.sqrt(variance))


def stationary_draws(f, factors, rng=None, draws=20_000):
    h = int(0.15 * f.T + 1e-9)
    dates = np.arange(h - f.k, f.T - h - f.k + 1)
    j = dates[1:]
    gaps = f.theta + j[:, None] * f.gamma
    if factors:
        w = np.array([(gaps * f.u[(s + j) % f.T]).sum(1) for s in range(f.T)])
    else:
        w = rng.normal(size=(draws, len(j))) * np.sqrt(gaps**2 @ (f.u**2).mean(0))
    cost = (gaps**2).sum(1)
    sums = [
        (cost + 2 * np.sign(m) * w)[:, (j > min(m, 0)) & (j <= max(m, 0))].sum(1) for m in dates
    ]
    return dates[np.argmin(sums, axis=0)]


def factor_count(f):
    v = np.diff(f.u, axis=0)
    s = np.linalg.svd(v, compute_uv=False)
    penalty = sum(v.shape) / v.size * np.log(len(s))
    counts = range(min(8, len(s) // 2) + 1)
    return min(counts, key=lambda r: np.log(np.sum(s[r:] ** 2)) + r * penalty)


def integrated_draws(f, count, rng, draws=20_000):
    """The minimiser is found on a grid, not from the roots of the derivative."""
    v = np.diff(f.u, axis=0)
    h = np.linalg.svd(v)[2][:count].T
    omega = long_run_covariance(v @ h)
    a, b = (
        rng.multivariate_normal(np.zeros(count), 2 * n / 15 * omega, draws)
        for n in (f.k, f.T - f.k)
    )
    own = sum(long_run_variance(e) for e in (v - v @ h @ h.T).T) if count < len(h) else 0
    c = (a**2).sum(1) - (b**2).sum(1) + 2 * (2 * f.k - f.T) / 15 * own
    strength, right, left = f.gamma @ f.gamma, a @ h.T @ f.gamma, b @ h.T @ f.gamma
    reach = 2 * np.maximum(abs(right), abs(left)) / strength + np.sqrt(abs(c) / strength)
    best, lowest = np.zeros(draws), np.zeros(draws)
    for share in np.linspace(-1, 1, 801):
        m = share * reach
        z = m * (c + m * ((right if share > 0 else left) + strength * abs(m) / 3))
        best, lowest = np.where(z < lowest, m, best), np.minimum(z, lowest)
    return best
