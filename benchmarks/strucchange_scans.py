"""strucchange's sup-F test for a mean, quick enough for a size study.

`Fstats` with `kernHAC` takes seconds for one series, so the study uses these NumPy versions.
`checked_critical_value` compares them with R itself before they are trusted.
"""

import numpy as np

import structbreak as sb
from benchmarks.harness import agree, run_r


def plain_path(y: np.ndarray) -> np.ndarray:
    wald = sb.mean_shift(y, statistic="sup", variance="iid", pvalue="none").path.to_numpy()
    return wald * (len(y) - 2) / len(y)


def andrews_bandwidth(series: np.ndarray) -> np.ndarray:
    """For each row, from an AR(1) with an intercept."""
    now, before = (part - part.mean(1, keepdims=True) for part in (series[:, 1:], series[:, :-1]))
    rho = (now * before).sum(1) / (before**2).sum(1)
    return 1.3221 * (series.shape[1] * 4 * rho**2 / (1 - rho) ** 4) ** 0.2


def kernel_path(y: np.ndarray) -> np.ndarray:
    """With sandwich's defaults: VAR(1) prewhitening, the QS kernel and a small-sample factor."""
    nobs = len(y)
    edge = int(0.15 * nobs)
    dates = np.arange(edge, nobs - edge + 1)
    later = np.arange(nobs) >= dates[:, None]
    first = np.cumsum(y)[dates - 1] / dates
    shift = (y.sum() - first * dates) / (nobs - dates) - first
    residuals = y - first[:, None] - shift[:, None] * later
    scores = np.stack([residuals, residuals * later], axis=2)
    past = scores[:, :-1].transpose(0, 2, 1)
    var = np.linalg.solve(past @ scores[:, :-1], past @ scores[:, 1:])
    white = scores[:, 1:] - scores[:, :-1] @ var

    # The shift's row of (X'X)^-1, recoloured, turns the two whitened scores into one.
    row = np.column_stack([-1 / dates, 1 / dates + 1 / (nobs - dates)])
    single = (white @ np.linalg.solve(np.eye(2) - var, row[..., None]))[..., 0]
    products = np.fft.irfft(np.abs(np.fft.rfft(single, 2 * nobs)) ** 2)[:, : nobs - 1]
    z = 1.2 * np.pi * np.arange(1, nobs - 1) / andrews_bandwidth(white[..., 1])[:, None]
    weights = 3 * (np.sin(z) / z - np.cos(z)) / z**2
    variance = products[:, 0] + 2 * (weights * products[:, 1:]).sum(1)
    return shift**2 / (variance * nobs / (nobs - 2))


def checked_critical_value(y: np.ndarray) -> float:
    """strucchange's 5% point, once both paths have agreed with R's on `y`."""
    answer = run_r(
        "library(strucchange); plain <- Fstats(y ~ 1)\n"
        "c(boundary(plain)[1], plain$Fstats, Fstats(y ~ 1, vcov. = kernHAC)$Fstats)",
        y=y,
    )
    agree(np.r_[plain_path(y), kernel_path(y)], answer[1:], rtol=1e-5)
    return float(answer[0])
