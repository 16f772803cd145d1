"""Long-run variance about a mean that shifts."""

import numpy as np

from reference import autoregression, kernels

AUTOREGRESSIVE = ("bias-corrected", "bias-corrected-reciprocal", "ar")


def residuals(y, breaks=()):
    """Deviations from the regime means. Each regime's level goes first, to keep the digits."""
    regimes = [regime - regime[0] for regime in np.split(y, list(breaks))]
    return np.concatenate([regime - regime.mean() for regime in regimes])


def smoothed_residuals(y, smoothing=2.0):
    e, time = residuals(y), np.arange(len(y))
    half_width = smoothing * len(y) ** 0.8
    windows = (np.maximum(1 - ((t - time) / half_width) ** 2, 0) for t in time)
    return e - np.array([window @ e / window.sum() for window in windows])


def autoregressive(u, method, n_breaks, lags=None, max_lags=5):
    p = autoregression.choose_order(u, max_lags) if lags is None else lags
    phi, errors, design = autoregression.fit(u, p)
    n, s2, d = len(errors), np.mean(errors**2), 1 - phi.sum()
    if d <= 0:
        return np.inf
    plain = s2 / d**2
    if method == "ar":
        return plain
    k, b = autoregression.bias_matrices(p, n_breaks)
    g = np.sum(k + b @ phi)
    q = s2 * n * np.sum(np.linalg.pinv(design).sum(axis=0) ** 2)  # 1'(X'X)^-1 1
    lost = p + n_breaks + 1
    if method == "bias-corrected":
        corrected = plain - s2 / (n * d**3) * (3 * q / d - lost * d - 2 * g)
        return corrected if corrected > 0 else plain
    kurtosis = np.mean(errors**4) / s2**2
    r = d**2 / s2 - (2 * d * g + q + lost * d**2 + (kurtosis - 1) * d**2) / (n * s2)
    return 1 / r if r > 0 else np.inf


def hybrid(u, e, kernel="qs", bandwidth=None):
    if bandwidth is None:
        bandwidth = kernels.andrews_bandwidth(u, kernel)
    value = np.mean(u**2) + kernels.weighted_lags(e, kernel, bandwidth)
    return value if value > 0 else kernels.kernel_variance(u, kernel, bandwidth)


def kernel_estimate(u, kernel="qs", bandwidth=None, prewhiten=False):
    if not prewhiten:
        return kernels.kernel_variance(u, kernel, bandwidth)
    rho = np.clip(kernels.first_order_coefficient(u), -0.97, 0.97)
    filtered = u[1:] - rho * u[:-1]
    white = kernels.kernel_variance(filtered, kernel, bandwidth) * len(filtered) / len(u)
    return white / (1 - rho) ** 2


def long_run_variance(y, method="bias-corrected", breaks=(), smoothing=2.0, **tuning):
    u = residuals(y, breaks)
    if method in AUTOREGRESSIVE:
        return autoregressive(u, method, len(breaks), **tuning)
    if method == "hybrid":
        return hybrid(u, residuals(y), **tuning)
    if method == "nonparametric":
        return kernel_estimate(smoothed_residuals(y, smoothing), **tuning)
    if method == "kernel":
        return kernel_estimate(u, **tuning)
    assert method == "iid"
    return np.mean(u**2)
