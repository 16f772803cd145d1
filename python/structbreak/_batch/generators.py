"""Gives the core's simulation designs the random numbers of a NumPy generator."""

from __future__ import annotations

import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any, Generic, TypeVar

import numpy as np

from .._base.call import call
from .._inputs.arrange import FloatArray

Data = TypeVar("Data")
Parameters = tuple[tuple[str, Any], ...]


@dataclass(frozen=True, repr=False)
class Design(Generic[Data]):
    """A function of a random generator that prints as the call that made it."""

    draw: Callable[..., Data]
    parameters: Parameters

    def __call__(self, rng: np.random.Generator) -> Data:
        """Draw one data set."""
        return self.draw(rng, **dict(self.parameters))

    def __reduce__(self) -> tuple[Any, ...]:
        # As the public call that makes it, so that the pickle names no private module.
        make = getattr(sys.modules["structbreak.designs"], self.draw.__name__)
        return partial(make, **dict(self.parameters)), ()

    def __repr__(self) -> str:
        return f"{self.draw.__name__}({', '.join(f'{k}={v!r}' for k, v in self.parameters)})"


@lru_cache(maxsize=64)
def needs_of(name: str, parameters: Parameters) -> list[dict[str, Any]]:
    """The kinds and counts of a design's random numbers. The core checks its parameters."""
    return list(call(f"design_{name}", dict(parameters))["needs"])


def _draw(name: str, rng: np.random.Generator, parameters: dict[str, Any]) -> list[FloatArray]:
    sources: dict[str, Callable[[int], FloatArray]] = {
        "normal": rng.standard_normal,
        "uniform": rng.random,
        "t5": lambda count: rng.standard_t(5, count),
        "by-units": lambda count: np.random.default_rng(parameters["units"]).random(count),
    }
    needs = needs_of(name, tuple(parameters.items()))
    draws = np.concatenate([sources[need["kind"]](need["count"]) for need in needs])
    data = call(f"design_{name}", parameters | {"draws": draws})
    return [np.array(values, order="C") for values in data.values()]


# Pickles of release 0.1.0 name these functions.


def mean_shift(rng: np.random.Generator, **parameters: Any) -> FloatArray:
    return _draw("mean_shift", rng, parameters)[0][:, 0]


def regression(rng: np.random.Generator, **parameters: Any) -> tuple[FloatArray, FloatArray]:
    y, x = _draw("regression", rng, parameters)
    return y[:, 0], x[:, 0]


def persistence(rng: np.random.Generator, **parameters: Any) -> FloatArray:
    return _draw("persistence", rng, parameters)[0][:, 0]


def panel_constancy(rng: np.random.Generator, **parameters: Any) -> tuple[FloatArray, FloatArray]:
    y, x = _draw("panel_constancy", rng, parameters)
    return y, x[..., None]


def trend_break(rng: np.random.Generator, **parameters: Any) -> FloatArray:
    return _draw("trend_break", rng, parameters)[0]
