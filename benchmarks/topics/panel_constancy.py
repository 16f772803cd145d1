"""One regressor, a slope for each unit and a full error covariance; statistics without p-values.

We know of no other software for these tests. The peer is the same algorithm in NumPy and SciPy,
with no loop in Python, no NT x NT or T x T matrix and no checks of its input. Our time also holds
the checks and the result object.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np
from scipy import linalg, signal

import structbreak as sb
from benchmarks.harness import Row, agree, faster, time_in_turn

TITLE = "Panel constancy"


def standardised_scores(y: np.ndarray, x: np.ndarray) -> np.ndarray:
    nobs, means = len(y), x.mean(axis=0)
    y, centred = y - y.mean(axis=0), x - means
    moments = centred.T @ centred
    residuals = y - centred * (np.einsum("ti,ti->i", centred, y) / moments.diagonal())
    precision = np.linalg.inv(residuals.T @ residuals / nobs)
    normal = moments * precision
    slopes = np.linalg.solve(normal, np.einsum("ti,ti->i", centred, y @ precision))
    scores = x * ((y - centred * slopes) @ precision)
    root = np.linalg.cholesky(normal / nobs + np.outer(means, means) * precision)
    return linalg.solve_triangular(root, scores.T, lower=True, check_finite=False).T


def numpy_lm(y: np.ndarray, x: np.ndarray) -> float:
    sums = standardised_scores(y, x).cumsum(axis=0)
    return np.vdot(sums, sums) / len(y) ** 2


def numpy_qll(y: np.ndarray, x: np.ndarray, c_bar: float) -> float:
    v, a = standardised_scores(y, x), c_bar / len(y)
    r = 1 / (1 + a**2 / 2 + a * np.sqrt(1 + a**2 / 4))
    z = signal.lfilter([1, -1], [1, -r], v, axis=0)
    decay = r ** np.arange(len(y))
    along = decay @ z
    return r * (np.vdot(z, z) - along @ along / (decay @ decay)) - np.vdot(v, v)


def rows() -> Iterator[Row]:
    for nobs, units, target in [(200, 25, 2), (2000, 100, None)]:
        rng = np.random.default_rng(0)
        x = rng.normal(1, 1, size=(nobs, units))
        y = x + rng.normal(size=(nobs, units)) + rng.normal(size=(nobs, 1))
        qll = partial(numpy_qll, c_bar=sb.distributions.optimal_c_bar(units))
        for name, version in [("qLL", qll), ("LM", numpy_lm)]:
            options = {"statistic": name.lower(), "pvalue": "none"}
            call = partial(sb.panel_constancy, y, x[..., None], **options)
            ours, peer = time_in_turn({"structbreak": call, "NumPy": partial(version, y, x)})
            agree(ours.answer.statistic, peer.answer)
            yield faster(f"{name}, T = {nobs:,}, N = {units}", ours, peer, at_least=target)
