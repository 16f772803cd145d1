"""The null laws by routes that the core does not take."""

import numpy as np
from scipy import integrate, linalg, stats


def sup_wald_pvalue(statistic, df, trim):
    """Solve the diffusion equation of the path's radius by finite volumes, and extrapolate."""
    duration = 2 * np.log((1 - trim) / trim)
    low, high = max(0.0, np.sqrt(df) - 6), np.sqrt(statistic)

    def solve(cells):
        edges, width = np.linspace(low, high, cells + 1, retstep=True)
        mass = np.diff(stats.chi.cdf(edges, df))
        flow = stats.chi.pdf(edges, df) / (2 * width)
        flow[0], flow[-1] = 0.0, 2 * flow[-1]  # Reflected below, absorbed above.
        rates, modes = linalg.eigh_tridiagonal(
            (flow[:-1] + flow[1:]) / mass, -flow[1:-1] / np.sqrt(mass[:-1] * mass[1:])
        )
        return 1 - np.exp(-rates * duration) @ (np.sqrt(mass) @ modes) ** 2

    return (4 * solve(600) - solve(300)) / 3


def wald_correlation(fractions):
    odds = fractions / (1 - fractions)
    return np.sqrt(np.minimum.outer(odds, odds) / np.maximum.outer(odds, odds))


def imhof_pvalue(statistic, weights, df):
    """Imhof's (1961) integral for a weighted sum of chi-squares."""

    def integrand(u):
        angle = df / 2 * np.arctan(weights * u).sum() - statistic * u / 2
        return np.sin(angle) / u * np.exp(-df / 4 * np.log1p((weights * u) ** 2).sum())

    return 0.5 + integrate.quad(integrand, 0, np.inf, limit=2000, epsabs=1e-10)[0] / np.pi


def cusum_pvalue(statistic, trim):
    """The eigenfunction series of Brownian motion between two barriers."""
    nodes, weights = np.polynomial.legendre.leggauss(200)
    odd = np.arange(1, 160, 2)
    density = statistic * weights * stats.norm.pdf(statistic * nodes, scale=np.sqrt(trim))
    loadings = np.cos(np.outer(odd, nodes) * np.pi / 2) @ density
    decay = np.exp(-((odd * np.pi / statistic) ** 2) * (1 - 2 * trim) / 8)
    return 1 - np.sqrt(2 * np.pi) / statistic * decay @ loadings**2


def wald_paths(rng, draws, df, nobs, size):
    """Wald paths of Gaussian noise with a known variance, over the dates size..nobs-size."""
    noise = rng.normal(size=(draws, df, nobs))
    dates = np.arange(size, nobs - size + 1)
    sums = np.cumsum(noise - noise.mean(axis=2, keepdims=True), axis=2)[:, :, dates - 1]
    return (sums**2).sum(axis=1) * nobs / (dates * (nobs - dates))
