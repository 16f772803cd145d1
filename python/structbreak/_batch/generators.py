"""Draws the data of `structbreak.designs`, whose functions have checked the parameters."""

from __future__ import annotations

import math
import sys
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any, Generic, TypeVar

import numpy as np

from .._base.errors import InputError
from .._inputs.arrange import FloatArray

Data = TypeVar("Data")
Coefficients = tuple[float, ...]

BURN_IN = 100
# The regressor's AR coefficient, then the noise's AR and MA coefficients.
REGRESSIONS = {"A": (0.5, 0.0, 0.0), "B": (0.8, 0.5, 0.5), "C": (0.9, 0.9, 0.9)}


@dataclass(frozen=True, repr=False)
class Design(Generic[Data]):
    """A function of a random generator that prints as the call that made it."""

    draw: Callable[..., Data]
    parameters: tuple[tuple[str, Any], ...]

    def __call__(self, rng: np.random.Generator) -> Data:
        """Draw one data set."""
        return self.draw(rng, **dict(self.parameters))

    def __reduce__(self) -> tuple[Any, ...]:
        # As the public call that makes it, so that the pickle names no private module.
        make = getattr(sys.modules["structbreak.designs"], self.draw.__name__)
        return partial(make, **dict(self.parameters)), ()

    def __repr__(self) -> str:
        return f"{self.draw.__name__}({', '.join(f'{k}={v!r}' for k, v in self.parameters)})"


def largest_root(ar: Coefficients) -> float:
    """The rate at which the autoregression forgets a shock."""
    return float(np.abs(np.roots([1.0, *np.negative(ar)])).max(initial=0.0))


def first_regime(nobs: int, fraction: float) -> int:
    """The observations before the break. The margin keeps 0.29 * 100 from giving 28."""
    return int(fraction * nobs + 1e-9)


@lru_cache(maxsize=64)
def _impulse_response(ar: Coefficients, ma: Coefficients) -> FloatArray:
    """The ARMA's moving-average weights, until they are negligible."""
    root = largest_root(ar)
    memory = math.ceil(math.log(1e-10) / math.log(root)) + len(ar) if root > 0 else 0
    weights = [1.0, *ma] + [0.0] * memory
    for t in range(1, len(weights)):
        weights[t] += sum(phi * weights[t - lag] for lag, phi in enumerate(ar[:t], start=1))
    return np.array(weights)


def _garch(rng: np.random.Generator, count: int) -> FloatArray:
    variance, values = 1.0, []
    for shock in rng.standard_normal(BURN_IN + count).tolist():
        values.append(shock * math.sqrt(variance))
        variance = 0.1 + 0.1 * values[-1] ** 2 + 0.8 * variance
    return np.array(values[BURN_IN:])


INNOVATIONS: dict[str, Callable[[np.random.Generator, int], FloatArray]] = {
    "normal": lambda rng, count: rng.standard_normal(count),
    "t": lambda rng, count: rng.standard_t(5, count) * math.sqrt(3 / 5),
    "garch": _garch,
}


def _recursion(roots: Iterable[Any], shocks: Iterable[Any], start: float = 0.0) -> FloatArray:
    """x_t = root_t x_{t-1} + shock_t, for numbers or for rows of units."""
    values = [start]
    for root, shock in zip(roots, shocks, strict=True):
        values.append(root * values[-1] + shock)
    return np.array(values[1:])


def _autoregressions(rng: np.random.Generator, roots: FloatArray, nobs: int) -> FloatArray:
    """A column per root: stationary from the start, or a random walk from zero."""
    shocks = rng.standard_normal((nobs, len(roots)))
    shocks[0] /= np.sqrt(np.where(roots == 1, 1, 1 - roots**2))
    return _recursion([roots] * nobs, shocks)


def mean_shift(
    rng: np.random.Generator,
    *,
    nobs: int,
    ar: Coefficients,
    ma: Coefficients,
    shift: float,
    fraction: float,
    innovations: str,
) -> FloatArray:
    """A shift in ARMA noise. The burn-in is as long as the noise's memory."""
    weights = _impulse_response(ar, ma)
    y = np.convolve(INNOVATIONS[innovations](rng, nobs + len(weights) - 1), weights, "valid")
    deviation = abs(1 + sum(ma)) / (1 - sum(ar))
    y[first_regime(nobs, fraction) :] += shift * deviation / math.sqrt(nobs)
    return y


def regression(
    rng: np.random.Generator, *, nobs: int, dgp: str, change: Coefficients, fraction: float
) -> tuple[FloatArray, FloatArray]:
    """The response and the regressor, both started from zero."""
    theta, rho, phi = REGRESSIONS[dgp]
    x, y = (
        np.convolve(rng.standard_normal(nobs), _impulse_response(ar, ma)[:nobs])[:nobs]
        for ar, ma in (((theta,), ()), ((rho,), (phi,)))
    )
    date = first_regime(nobs, fraction)
    y[date:] += change[0] + change[1] * x[date:]
    return y, x


def persistence(
    rng: np.random.Generator,
    *,
    nobs: int,
    before: float,
    after: float,
    fraction: float,
    start: float | None,
) -> FloatArray:
    """An autoregression whose root changes."""
    date, discarded = first_regime(nobs, fraction), BURN_IN if start is None else 0
    roots = [before] * (discarded + date) + [after] * (nobs - date)
    series = _recursion(roots, rng.standard_normal(len(roots)).tolist(), start or 0.0)[discarded:]
    if not math.isfinite(series[-1]):
        raise InputError(
            f"With before = {before:g} and after = {after:g} the series overflows within {nobs} "
            "observations. Use roots nearer to 1, or fewer observations."
        )
    return series


def panel_constancy(
    rng: np.random.Generator, *, nobs: int, units: int, dgp: int, c: float, correlation: float
) -> tuple[FloatArray, FloatArray]:
    """The response, T x N, and the regressor, T x N x 1."""
    fixed = np.random.default_rng(units)
    roots, variances = fixed.uniform(0.3, 0.7, units), fixed.uniform(1, 3, units)
    x = _autoregressions(rng, roots, nobs)
    errors = math.sqrt(1 - correlation) * rng.standard_normal(x.shape)
    errors += math.sqrt(correlation) * rng.standard_normal((nobs, 1))
    intercepts, own_slopes = rng.normal(1, 1, (2, units))
    if dgp in (2, 4):
        drift = c / math.sqrt(nobs) * (np.arange(nobs)[:, None] >= nobs // 2)
    else:
        # The regressors are independent, so Q needs only the diagonal of the errors' precision.
        precision = (1 - correlation / (1 + (units - 1) * correlation)) / (1 - correlation)
        q = precision / variances / (1 - roots**2)
        q = q.sum(keepdims=True) if dgp == 1 else q
        drift = c / nobs / np.sqrt(q) * rng.standard_normal((nobs, len(q))).cumsum(axis=0)
    slopes = (own_slopes if dgp > 2 else 1) + drift
    return intercepts + slopes * x + np.sqrt(variances) * errors, x[..., None]


def trend_break(
    rng: np.random.Generator,
    *,
    nobs: int,
    units: int,
    model: str,
    roots: Coefficients,
    factor_root: float | None,
    scale: float,
    fraction: float,
) -> FloatArray:
    """A T x N panel whose trends break at one date."""

    def by_unit(low: float, high: float) -> FloatArray:
        return rng.uniform(low, high, units) if units > 1 else np.array([(low + high) / 2])

    since = np.maximum(np.arange(1, nobs + 1) - first_regime(nobs, fraction), 0)
    y = _autoregressions(rng, by_unit(*roots), nobs) + scale * np.outer(since, by_unit(0, 0.3))
    if model == "disjoint":
        y += scale * np.outer(since > 0, by_unit(0.1, 0.4))
    if factor_root is not None:
        y += _autoregressions(rng, np.array([factor_root]), nobs) * by_unit(0, 1)
    return y
