"""Bai and Perron's (1998, 2003) dates, tests and intervals, with every regime refitted.

`x` holds the columns that break, the constant included, and `z` those that do not.
"""

import itertools
from fractions import Fraction
from functools import cache

import numpy as np
from scipy import linalg, optimize, special

from reference.kernels import weights


def spans(breaks, nobs):
    return list(itertools.pairwise([0, *breaks, nobs]))


def fit(y, x, breaks=(), z=None):
    """The coefficients, regime by regime and then those of z, and the residuals."""
    design = linalg.block_diag(*(x[start:end] for start, end in spans(breaks, len(y))))
    if z is not None:
        design = np.column_stack([design, z])
    coefficients = np.linalg.lstsq(design, y, rcond=None)[0]
    return coefficients, y - design @ coefficients


def ssr(y, x, breaks=(), z=None):
    return np.sum(fit(y, x, breaks, z)[1] ** 2)


def refitted_cost(y, x):
    @cache
    def cost(start, end):
        rows, values = x[start:end], y[start:end]
        return np.sum((values - rows @ np.linalg.lstsq(rows, values, rcond=None)[0]) ** 2)

    return cost


def exact_cost(y, x):
    """Segment SSRs in rational arithmetic, so that a tie is a tie."""
    rows = np.array([[Fraction(value) for value in row] for row in np.c_[x, y].tolist()])
    sums = [0, *itertools.accumulate(np.outer(row, row) for row in rows)]

    @cache
    def cost(start, end):
        moments = sums[end] - sums[start]
        while len(moments) > 1:
            pivot, edge, moments = moments[0, 0], moments[0, 1:], moments[1:, 1:]
            if pivot:
                moments = moments - np.outer(edge, edge) / pivot
        return moments[0, 0]

    return cost


def partitions(nobs, count, min_size):
    """Every admissible set of breaks: earliest last break first, then the one before it."""
    if count == 0:
        yield ()
        return
    for last in range(count * min_size, nobs - min_size + 1):
        for earlier in partitions(last, count - 1, min_size):
            yield (*earlier, last)


def exhaustive_search(cost, nobs, count, min_size):
    def total(breaks):
        return sum(cost(*span) for span in spans(breaks, nobs))

    breaks = min(partitions(nobs, count, min_size), key=total)
    return breaks, total(breaks)


def running_costs(y, x):
    """The SSR of the first 1, 2, ... rows. Those with too few rows to fit mean nothing."""
    y = fit(y, x)[1]
    cross = np.cumsum(x * y[:, None], axis=0)
    if x.shape[1] == 1:
        return np.cumsum(y**2) - cross[:, 0] ** 2 / np.cumsum(x**2)
    moments = np.cumsum(x[:, :, None] * x[:, None, :], axis=0)
    moments[: x.shape[1]] = np.eye(x.shape[1])
    return np.cumsum(y**2) - np.sum(cross * np.linalg.solve(moments, cross[..., None])[..., 0], 1)


def plain_programme(y, x, max_breaks, min_size):
    """The dates for each count, by the unpruned recursion. Every regime must have full rank."""
    nobs = len(y)
    best = np.full((max_breaks + 1, nobs + 1), np.inf)
    last = np.zeros(best.shape, dtype=int)
    best[0, min_size:] = running_costs(y, x)[min_size - 1 :]
    for start in range(min_size, nobs - min_size + 1):
        ends = slice(start + min_size, None)
        totals = best[:-1, [start]] + running_costs(y[start:], x[start:])[min_size - 1 :]
        last[1:, ends][totals < best[1:, ends]] = start
        best[1:, ends] = np.minimum(best[1:, ends], totals)

    def dates(count, end):
        return (*dates(count - 1, last[count, end]), int(last[count, end])) if count else ()

    return {count: dates(count, nobs) for count in range(max_breaks + 1)}


def partial_change(y, x, z, count, min_size):
    """One break by a scan; more by alternating dates and fixed coefficients, from two starts."""

    def joint_ssr(breaks):
        return ssr(y, x, breaks, z)

    def redate(breaks):
        gamma = fit(y, x, breaks, z)[0][-z.shape[1] :]
        return plain_programme(y - z @ gamma, x, count, min_size)[count]

    def descend(breaks):
        while joint_ssr(moved := redate(breaks)) < (1 - 1e-12) * joint_ssr(breaks):
            breaks = moved
        return breaks

    if count == 1:
        return min(partitions(len(y), 1, min_size), key=joint_ssr)
    all_break = plain_programme(y, np.c_[x, z], count, min_size)[count]
    return min(descend(all_break), descend(redate(())), key=joint_ssr)


def criteria(least_ssr, nobs, count, breaking, fixed=0):
    """BIC and LWZ."""
    size = (count + 1) * breaking + count + fixed
    return (
        np.log(least_ssr / nobs) + size * np.log(nobs) / nobs,
        np.log(least_ssr / (nobs - size)) + size * 0.299 * np.log(nobs) ** 2.1 / nobs,
    )


def long_run_covariance(scores, prewhiten):
    width = scores.shape[1]
    slopes, e = np.zeros((width, width)), scores
    if prewhiten:
        slopes = np.linalg.lstsq(scores[:-1], scores[1:], rcond=None)[0].T
        e = scores[1:] - scores[:-1] @ slopes.T
    rho = np.sum(e[1:] * e[:-1], axis=0) / np.sum(e[:-1] ** 2, axis=0)
    weight = np.sum((e[1:] - rho * e[:-1]) ** 2, axis=0) ** 2 / (1 - rho) ** 4
    alpha = np.average(4 * rho**2 / (1 - rho) ** 4, weights=weight)
    window = linalg.toeplitz(weights("qs", np.arange(len(e)) / (1.3221 * (alpha * len(e)) ** 0.2)))
    recolour = np.linalg.inv(np.eye(width) - slopes)
    return recolour @ (e.T @ window @ e / (len(e) - width)) @ recolour.T


def regime_moments(x, residuals, breaks, covariance, prewhiten):
    """Each regime's length, Q and Omega."""
    for start, end in spans(breaks, len(x)):
        rows, u = x[start:end], residuals[start:end]
        q = rows.T @ rows / len(u)
        if covariance == "hac":
            yield len(u), q, long_run_covariance(rows * u[:, None], prewhiten)
        else:
            yield len(u), q, q * np.mean((u if covariance == "regime" else residuals) ** 2)


def f_statistic(y, x, breaks, covariance, prewhiten=True):
    (nobs, width), count = x.shape, len(breaks)
    coefficients, residuals = fit(y, x, breaks)
    blocks = [
        np.linalg.inv(q) @ omega @ np.linalg.inv(q) / length
        for length, q, omega in regime_moments(x, residuals, breaks, covariance, prewhiten)
    ]
    contrast = np.kron(np.diff(np.eye(count + 1), axis=0), np.eye(width))
    change = contrast @ coefficients
    wald = change @ np.linalg.solve(contrast @ linalg.block_diag(*blocks) @ contrast.T, change)
    return (nobs - (count + 1) * width) / (nobs * count) * wald


def one_more_break(y, x, breaks, min_size, covariance, prewhiten=True):
    """supF(l+1|l) and the break that it would add."""
    found = [(0.0, None)]
    for start, end in spans(breaks, len(y)):
        if end - start >= 2 * min_size:
            part = y[start:end], x[start:end]
            split, _ = exhaustive_search(refitted_cost(*part), end - start, 1, min_size)
            found.append((f_statistic(*part, split, covariance, prewhiten), start + split[0]))
    return max(found, key=lambda pair: pair[0])


def argmax_cdf(x, xi, phi):
    """Bai's (1997) law of the error in a date."""
    if x > 0:
        return 1 - argmax_cdf(-x * xi**2 / phi, 1 / xi, 1 / phi)
    a, r = -x, xi / phi
    ratio = (1 + 2 * r) / (r * (1 + r))
    return (
        -np.sqrt(a / (2 * np.pi)) * np.exp(-a / 8)
        - ratio * np.exp(r * (1 + r) * a / 2 + special.log_ndtr(-(0.5 + r) * np.sqrt(a)))
        + (a / 2 - 2 + (1 + 2 * r) * ratio) * special.ndtr(-np.sqrt(a) / 2)
    )


def intervals(y, x, breaks, covariance, prewhiten=True, level=0.95):
    """Each break's lower and upper limit, unrounded and unclipped."""
    coefficients, residuals = fit(y, x, breaks)
    changes = np.diff(coefficients.reshape(-1, x.shape[1]), axis=0)
    sides = itertools.pairwise(regime_moments(x, residuals, breaks, covariance, prewhiten))
    limits = []
    for date, d, (before, after) in zip(breaks, changes, sides, strict=True):
        q1, omega1, q2, omega2 = (d @ matrix @ d for matrix in (*before[1:], *after[1:]))
        errors = [
            optimize.brentq(
                lambda at, p, *shape: argmax_cdf(at, *shape) - p,
                -1e6,
                1e6,
                args=(probability, q2 / q1, omega2 / omega1),
            )
            for probability in ((1 + level) / 2, (1 - level) / 2)
        ]
        limits.append(date - omega1 / q1**2 * np.array(errors))
    return np.array(limits)
