"""The likelihood of a regression with breaks and AR errors, by whitening every column."""

import itertools

import numpy as np


def burg(u, order):
    """The partial autocorrelations, and the innovation variance at each order from 1."""
    f, b, partials = u[1:], u[:-1], []
    for _ in range(order):
        partials.append(2 * f @ b / (f @ f + b @ b))
        f, b = (f - partials[-1] * b)[1:], (b - partials[-1] * f)[:-1]
    return np.array(partials), np.mean(u**2) * np.cumprod(1 - np.square(partials))


def chosen(u):
    """The partial autocorrelations of the order that BIC takes, and its criterion."""
    partials, variances = burg(u, 5)
    criteria = len(u) * np.log(variances) + np.arange(1, 6) * np.log(len(u))
    return partials[: criteria.argmin() + 1], criteria.min()


def whitener(partials, nobs):
    rows, phi = np.eye(nobs), np.zeros(0)
    for t in range(nobs):
        rows[t, t - len(phi) : t] = -phi[::-1]
        rows[t] *= np.sqrt(np.prod(1 - partials[t:] ** 2))
        if t < len(partials):
            phi = np.r_[phi - partials[t] * phi[::-1], partials[t]]
    return rows


def columns(x, z, breaks):
    regime = np.searchsorted(breaks, np.arange(len(x)), side="right")
    return np.hstack([x * (regime == j)[:, None] for j in range(len(breaks) + 1)] + [z])


def solve(y, design):
    return np.linalg.lstsq(design, y, rcond=None)[0]


def gls_residuals(y, design, whiten):
    return y - design @ solve(whiten @ y, whiten @ design)


def least_squares_dates(y, x, count, shortest):
    def ssr(start, end):
        return np.sum((y[start:end] - x[start:end] @ solve(y[start:end], x[start:end])) ** 2)

    nobs = len(y)
    cost = {(i, j): ssr(i, j) for i in range(nobs) for j in range(i + shortest, nobs + 1)}
    return min(
        itertools.combinations(range(shortest, nobs - shortest + 1), count),
        key=lambda dates: sum(cost.get(s, np.inf) for s in itertools.pairwise((0, *dates, nobs))),
    )


def fit(y, x, z, count, shortest):
    """The dates, the criterion and the partial autocorrelations with `count` breaks."""
    stable = columns(x, z, [])
    breaks = list(least_squares_dates(y - stable @ solve(y, stable), x, count, shortest))
    beta = solve(y, columns(x, z, breaks))
    whiten = whitener(chosen(y - columns(x, z, breaks) @ beta)[0], len(y))
    for j in range(count):
        moves = [
            [*breaks[:j], date, *breaks[j + 1 :]] for date in room(breaks, j, len(y), shortest)
        ]
        breaks = min(moves, key=lambda b: np.sum((whiten @ (y - columns(x, z, b) @ beta)) ** 2))
    partials, criterion = chosen(gls_residuals(y, columns(x, z, breaks), whiten))
    return breaks, criterion, partials


def room(breaks, j, nobs, shortest):
    edges = [0, *breaks, nobs]
    return range(edges[j] + shortest, edges[j + 2] - shortest + 1)


def date_ratios(y, x, z, breaks, partials, j, shortest):
    whiten, misfits = whitener(partials, len(y)), []
    for date in room(breaks, j, len(y), shortest):
        u = gls_residuals(y, columns(x, z, [*breaks[:j], date, *breaks[j + 1 :]]), whiten)
        misfits.append(len(y) * np.log(burg(u, len(partials))[1][-1]))
    return np.array(misfits) - min(misfits)
