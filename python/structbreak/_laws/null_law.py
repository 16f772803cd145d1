"""The handle on a law that the core builds and caches."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, overload

import numpy as np

from .._base.call import call
from .._base.errors import InputError

if TYPE_CHECKING:
    from collections.abc import Sequence

    import numpy.typing as npt


@dataclass(frozen=True, repr=False)
class NullLaw:
    """The law of a statistic under its null, as the functions of `distributions` return it.

    Attributes
    ----------
    name : str
        The function that made it.
    tail : {"upper", "lower"}
        The side on which the statistic rejects.
    replications : int or None
        The number of draws behind a simulated law; None for an exact one.
    """

    name: str
    tail: Literal["upper", "lower"]
    replications: int | None
    _parameters: tuple[tuple[str, Any], ...]
    _threads: int | None = field(compare=False)
    _progress: bool | None = field(compare=False)

    @overload
    def pvalue(self, statistic: float) -> float: ...
    @overload
    def pvalue(self, statistic: Sequence[float] | npt.NDArray[Any]) -> npt.NDArray[np.float64]: ...
    def pvalue(self, statistic: npt.ArrayLike) -> float | npt.NDArray[np.float64]:
        """Return the probability of a value at least as extreme, for a number or an array."""
        return self._evaluate("statistic", statistic, "pvalues")

    @overload
    def critical_value(self, level: float) -> float: ...
    @overload
    def critical_value(
        self, level: Sequence[float] | npt.NDArray[Any]
    ) -> npt.NDArray[np.float64]: ...
    def critical_value(self, level: npt.ArrayLike) -> float | npt.NDArray[np.float64]:
        """Return the value beyond which a test rejects, for a level such as 0.05 or an array."""
        return self._evaluate("level", level, "critical_values")

    def __repr__(self) -> str:
        """Return the call that makes this law."""
        shown = ", ".join(
            f"{key}={value!r}" if isinstance(value, str) else f"{key}={value}"
            for key, value in self._parameters
            if value is not None
        )
        return f"{self.name}({shown})"

    def _evaluate(
        self, argument: str, given: npt.ArrayLike, answer: str
    ) -> float | npt.NDArray[np.float64]:
        points = real_array(argument, given)
        arguments = {**dict(self._parameters), f"{argument}s": points.ravel()}
        if self._threads is not None:
            arguments["threads"] = self._threads
        values = call(self.name, arguments, progress=self._progress)[answer]
        return float(values[0]) if points.ndim == 0 else np.array(values).reshape(points.shape)


def real_array(name: str, given: npt.ArrayLike) -> npt.NDArray[np.float64]:
    refusal = f"{name} must be a real number or an array of real numbers"
    try:
        array = np.asarray(given)
    except ValueError:
        raise InputError(f"{refusal}; its rows differ in length.") from None
    if array.dtype.kind not in "iuf":
        raise InputError(f"{refusal}, not {given!r:.60}.")
    if np.ma.isMaskedArray(given) and np.ma.is_masked(given):
        raise InputError(f"{refusal}; some of its values are masked.")
    return array.astype(np.float64, copy=False)


def build_law(name: str, given: dict[str, Any]) -> NullLaw:
    """Have the core check and build the law now; it stays in the core's cache."""
    parameters = dict(given)
    progress = parameters.pop("progress", None)
    record = call(name, parameters, progress=progress)
    draws, threads = record["replications"] or None, parameters.pop("threads", None)
    return NullLaw(name, record["tail"], draws, tuple(parameters.items()), threads, progress)
