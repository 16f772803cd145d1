"""Lag windows, Andrews' (1991) bandwidth and the kernel estimator."""

import numpy as np

KERNELS = ("bartlett", "parzen", "qs", "daniell")


def weights(kernel, x):
    x = np.abs(np.asarray(x, dtype=float))
    if kernel == "bartlett":
        return np.maximum(1 - x, 0)
    if kernel == "parzen":
        return np.where(x <= 0.5, 1 - 6 * x**2 + 6 * x**3, 2 * np.maximum(1 - x, 0) ** 3)
    if kernel == "daniell":
        return np.sinc(x)
    assert kernel == "qs"
    z = 6 * np.pi * x / 5
    series = 1 - z**2 / 10 + z**4 / 280 - z**6 / 15120 + z**8 / 1330560
    far = np.maximum(z, 0.1)  # the closed form cancels near zero
    return np.where(z < 0.1, series, 3 * (np.sin(far) / far - np.cos(far)) / far**2)


def first_order_coefficient(u):
    denominator = u[:-1] @ u[:-1]
    return u[1:] @ u[:-1] / denominator if denominator else 0.0


def plug_in_bandwidth(kernel, alpha, nobs):
    """The bandwidth for Andrews' alpha(1) (Bartlett) or alpha(2) (the others)."""
    constant = {"bartlett": 1.1447, "parzen": 2.6614, "qs": 1.3221, "daniell": 1.4017}[kernel]
    return constant * (alpha * nobs) ** (1 / 3 if kernel == "bartlett" else 1 / 5)


def andrews_bandwidth(u, kernel="qs"):
    rho = first_order_coefficient(u)
    denominator = (1 - rho**2) ** 2 if kernel == "bartlett" else (1 - rho) ** 4
    return plug_in_bandwidth(kernel, 4 * rho**2 / denominator, len(u))


def autocovariances(u):
    """Lags 0..T-1 about zero, with divisor T, by direct sums."""
    return np.correlate(u, u, "full")[len(u) - 1 :] / len(u)


def weighted_lags(u, kernel, bandwidth):
    """Twice the weighted sum of the autocovariances beyond lag 0."""
    if bandwidth == 0:
        return 0.0
    return 2 * weights(kernel, np.arange(1, len(u)) / bandwidth) @ autocovariances(u)[1:]


def kernel_variance(u, kernel="qs", bandwidth=None):
    if bandwidth is None:
        bandwidth = andrews_bandwidth(u, kernel)
    return np.mean(u**2) + weighted_lags(u, kernel, bandwidth)
