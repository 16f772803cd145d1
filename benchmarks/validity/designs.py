"""The errors, regressors and shifts that the tables are made of."""

from collections.abc import Callable, Sequence

import numpy as np
from scipy.signal import lfilter

from benchmarks.validity.tables import Sample

Shape = int | tuple[int, int]
Noise = Callable[[np.random.Generator, Shape], np.ndarray]
Regressors = Callable[[np.random.Generator, int], np.ndarray]
START_UP = 200
LENGTHS = (100, 200)


def arma(ar: Sequence[float] = (), ma: Sequence[float] = (), df: int | None = None) -> Noise:
    """Time runs down the rows. Shocks are normal, or Student's t with `df`."""

    def draw(rng: np.random.Generator, shape: Shape) -> np.ndarray:
        nobs, *units = np.atleast_1d(shape)
        size = (START_UP + nobs, *units)
        shocks = rng.normal(size=size) if df is None else rng.standard_t(df, size)
        return lfilter([1, *ma], [1, *np.negative(ar)], shocks, axis=0)[START_UP:]

    return draw


def step(nobs: int, share: float = 0.5) -> np.ndarray:
    return (np.arange(nobs) >= round(share * nobs)).astype(float)


def rescaled(before: float, after: float) -> Noise:
    def draw(rng: np.random.Generator, shape: Shape) -> np.ndarray:
        errors = rng.normal(size=shape)
        return (errors.T * (before + (after - before) * step(len(errors)))).T

    return draw


def garch(rng: np.random.Generator, shape: Shape) -> np.ndarray:
    errors, variance = rng.normal(size=START_UP + np.atleast_1d(shape)[0]), 1.0
    for t in range(len(errors)):
        errors[t] *= variance**0.5
        variance = 0.05 + 0.1 * errors[t] ** 2 + 0.85 * variance
    return errors[START_UP:]


def walk(rng: np.random.Generator, shape: Shape) -> np.ndarray:
    return rng.normal(size=shape).cumsum(axis=0)


def integrated(differences: Noise) -> Noise:
    return lambda rng, shape: differences(rng, shape).cumsum(axis=0)


WHITE, AR5, AR8 = arma(), arma([0.5]), arma([0.8])
TRIPLING = "Deviation triples"
ORDINARY: dict[str, Noise] = {
    "White noise": WHITE,
    "AR(1) 0.5": AR5,
    "AR(1) 0.8": AR8,
    "MA(1) -0.5": arma(ma=[-0.5]),
    "t(3)": arma(df=3),
    TRIPLING: rescaled(1, 3),
}
HARD: dict[str, Noise] = {
    "ARMA(1,1) 0.8, -0.4": arma([0.8], [-0.4]),
    "AR(2) 0.3, 0.3": arma([0.3, 0.3]),
    "AR(1) 0.2": arma([0.2]),
    "AR(1) 0.95": arma([0.95]),
    "MA(1) 0.5": arma(ma=[0.5]),
    "AR(1) 0.8, t(3) shocks": arma([0.8], df=3),
    "0.5 at lag 12": arma([0] * 11 + [0.5]),
    "Deviation falls to a third": rescaled(3, 1),
}


def slopes(count: int, noise: Noise = AR5) -> Regressors:
    return lambda rng, nobs: noise(rng, (nobs, count))


def trend(_: np.random.Generator, nobs: int) -> np.ndarray:
    return np.arange(1.0, nobs + 1)[:, None]


def months(_: object, nobs: int) -> np.ndarray:
    return np.eye(12)[np.arange(nobs) % 12, 1:]


def series(nobs: int, noise: Noise, mean: np.ndarray | float = 0.0) -> Sample:
    return lambda rng: (mean + noise(rng, nobs),)


def regression(
    nobs: int, noise: Noise, regressors: Regressors, change: np.ndarray | float = 0.0
) -> Sample:
    """`change` is added to the intercept and to the first slope."""

    def draw(rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
        x = regressors(rng, nobs)
        return change * (1 + x[:, 0]) + noise(rng, nobs), x

    return draw


def scaled_by_x(nobs: int) -> Sample:
    def draw(rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
        x = AR5(rng, nobs)
        return np.abs(x) * AR5(rng, nobs), x

    return draw


def own_lag(nobs: int) -> Sample:
    def draw(rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
        y = arma([0.7])(rng, nobs + 1)
        return y[1:], y[:-1]

    return draw


def panel(nobs: int, units: int, noise: Noise, change: np.ndarray | float = 0.0) -> Sample:
    """One regressor of mean 1. `change` is added to every unit's slope."""

    def draw(rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
        x = 1 + AR5(rng, (nobs, units))
        return (x.T * (1 + change)).T + noise(rng, (nobs, units)), x

    return draw


def with_factor(own: Noise, common: Noise) -> Noise:
    return lambda rng, shape: own(rng, shape) + common(rng, np.atleast_1d(shape)[0])[:, None]


def pulse(nobs: int) -> np.ndarray:
    return step(nobs, 1 / 3) - step(nobs, 2 / 3)


def staircase(nobs: int) -> np.ndarray:
    return step(nobs, 1 / 3) + step(nobs, 2 / 3)


def alternating(nobs: int) -> np.ndarray:
    return step(nobs, 1 / 4) - step(nobs, 2 / 4) + step(nobs, 3 / 4)


def ramp(nobs: int, dates: int = 10) -> np.ndarray:
    return np.clip((np.arange(nobs) - (nobs - dates) // 2 + 1) / dates, 0, 1)
