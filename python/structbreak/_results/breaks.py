"""The parts of a result that concern dates: regimes, a path, a break and its interval."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from .._base.call import call
from .._base.errors import InputError
from .._base.labels import Labels
from .._base.lazy import cached_property
from .._inputs.arrange import FloatArray
from .._output.plot import Band
from .base import Result
from .forecast import ForecastingResult


@dataclass(frozen=True)
class DateInterval:
    """A confidence interval for a break. Both ends belong to it.

    Attributes
    ----------
    low, high : int
        The ends as break indices.
    low_date, high_date
        The ends as dates.
    confidence_level : float
        The nominal coverage.
    clipped : bool
        Whether the interval was cut at an end of the sample, or of the dates searched.
    """

    low: int
    high: int
    low_date: Hashable
    high_date: Hashable
    confidence_level: float
    clipped: bool


def date_interval(law: dict[str, Any], confidence_level: float, labels: Labels) -> DateInterval:
    """The interval from the core's law of a date."""
    ends = call("date_interval", {**law, "confidence_level": confidence_level})
    low, high, date = ends["low"], ends["high"], labels.date
    return DateInterval(
        low, high, date(low - 1), date(high - 1), float(confidence_level), ends["clipped"]
    )


def band_of(interval: DateInterval) -> Band:
    """For a plot."""
    return interval.low, interval.high, interval.confidence_level


def exported_interval(interval: DateInterval, date: Callable[[int], object]) -> dict[str, Any]:
    """An interval's fields, with `date` giving the label of a position."""
    ends = {"low_date": date(interval.low - 1), "high_date": date(interval.high - 1)}
    return vars(interval) | ends


class FittedResult(Result):
    """A result with a fitted value for each observation."""

    @cached_property
    def fitted(self) -> pd.Series[float]:
        """The fitted values in order of time, on the index of the input."""
        return self._by_row(self._fitted_values(), "fitted")

    @cached_property
    def residuals(self) -> pd.Series[float]:
        """The outcome less `fitted`."""
        return self._by_row(self._sample.values - self._fitted_values(), "residuals")

    def _fitted_values(self) -> FloatArray:
        values: FloatArray = self._record["fitted"]
        return values

    def _by_row(self, values: Any, name: Hashable) -> pd.Series[Any]:
        return pd.Series(values, self._sample.labels.own_index(self.nobs), name=name, copy=True)

    def _fitted_between(self, breaks: Sequence[int]) -> list[tuple[slice, FloatArray]]:
        spans = [slice(*ends) for ends in pairwise([0, *breaks, self.nobs])]
        return [(span, self._record["fitted"][span]) for span in spans]


class RegimeTableResult(Result):
    """A result with coefficients for each of any number of regimes."""

    @cached_property
    def regimes(self) -> pd.DataFrame:
        """A row per regime: its first and last date, size, coefficients and robust errors."""
        return self._regime_frame()

    def _regime_frame(self) -> pd.DataFrame:
        labels = self._sample.labels
        rows = []
        for regime in self._record["regimes"]:
            start, end = regime["start"], regime["end"]
            row = {"start": labels.date(start), "end": labels.date(end - 1), "nobs": end - start}
            for term, estimate, error in self._estimates(regime):
                name = term
                while name in row or f"{name}_se" in row:  # A regressor may be called "end".
                    name += "_"
                row |= {name: estimate, f"{name}_se": error}
            rows.append(row)
        frame = pd.DataFrame(rows, index=pd.RangeIndex(1, len(rows) + 1, name="regime"))
        return frame.assign(**self._record.get("regime_columns", {}))

    def _terms(self) -> tuple[str, ...]:
        """The names of the coefficients."""
        return tuple(self._record.get("regime_terms", ["mean"]))

    def _estimates(self, regime: dict[str, Any]) -> list[tuple[str, float, float]]:
        estimates, errors = regime["coefficients"].tolist(), regime["standard_errors"].tolist()
        return list(zip(self._terms(), estimates, errors, strict=True))

    def _fields(self) -> dict[str, Any]:
        further = self._record.get("regime_columns", {})
        regimes = [
            {
                "start": self._exported_date(regime["start"]),
                "end": self._exported_date(regime["end"] - 1),
                "nobs": regime["end"] - regime["start"],
                "coefficients": {term: value for term, value, _ in self._estimates(regime)},
                "standard_errors": {term: error for term, _, error in self._estimates(regime)},
                **{name: column[i] for name, column in further.items()},
            }
            for i, regime in enumerate(self._record["regimes"])
        ]
        return super()._fields() | {"regimes": regimes}


class RegimesResult(RegimeTableResult, FittedResult, ForecastingResult):
    """A result with a fit for each of any number of regimes."""

    @cached_property
    def regime(self) -> pd.Series[int]:
        """The regime of each observation, counted from 1, on the index of the input."""
        sizes = [regime["end"] - regime["start"] for regime in self._record["regimes"]]
        return self._by_row(np.repeat(np.arange(1, len(sizes) + 1), sizes), "regime")

    def _fitted_values(self) -> FloatArray:
        if "fitted" in self._record:
            return super()._fitted_values()
        return np.concatenate([values for _, values in self._fits()])

    def _fits(self) -> list[tuple[slice, FloatArray]]:
        """Each regime's rows and fitted values, here for a mean."""
        spans = [(r["start"], r["end"], r["coefficients"][0]) for r in self._record["regimes"]]
        return [(slice(start, end), np.full(end - start, mean)) for start, end, mean in spans]


class PathResult(Result):
    """A result with a statistic for each candidate date."""

    @cached_property
    def path(self) -> pd.Series[float]:
        """The statistic by break date. Absent for a statistic that has no such path."""
        path = self._record["path"]
        if path is None:
            raise AttributeError(f"This result has no path ({self.method}).")
        start = path["first"] - 1
        dates = self._sample.labels.dates(start, start + len(path["values"]))
        return pd.Series(path["values"], index=dates, name="statistic", copy=True)

    def _fields(self) -> dict[str, Any]:
        fields = super()._fields()
        if (path := self._record["path"]) is not None:
            start = path["first"] - 1
            positions = range(start, start + len(path["values"]))
            dates = [self._exported_date(position) for position in positions]
            fields["path"] = {"dates": dates, "values": path["values"]}
        return fields


class DatedResult(Result):
    """A result with one break date."""

    @property
    def break_index(self) -> int:
        """The number of observations in the first regime: they are ``y[:k]`` and ``y[k:]``."""
        return int(self._record["break_index"])

    @property
    def break_date(self) -> Hashable:
        """The label of the last observation of the first regime."""
        return self._sample.labels.date(self.break_index - 1)

    def _fields(self) -> dict[str, Any]:
        date = self._exported_date(self.break_index - 1)
        return super()._fields() | {"break_index": self.break_index, "break_date": date}


class SometimesDatedResult(Result):
    """A result that has one break date with some options, and otherwise lacks the fields."""

    @property
    def break_index(self) -> int:
        """The number of observations before the break. Absent unless there is one date."""
        if (index := self._record.get("break_index")) is None:
            raise AttributeError(f"This result has no break date of its own ({self.method}).")
        return int(index)

    @property
    def break_date(self) -> Hashable:
        """The label of the last of those observations."""
        return self._sample.labels.date(self.break_index - 1)

    def _fields(self) -> dict[str, Any]:
        if (index := self._record.get("break_index")) is None:
            return super()._fields()
        date = self._exported_date(index - 1)
        return super()._fields() | {"break_index": index, "break_date": date}


class SingleBreakResult(DatedResult):
    """A result with one least-squares break date."""

    def confidence_interval(self, confidence_level: float = 0.95) -> DateInterval:
        """The interval for the break date of Bai (1997). It presumes that there is a break."""
        law = self._record["date_law"]
        if law is None:
            raise InputError("The break date was given, not estimated, so it has no interval.")
        return date_interval(law, confidence_level, self._sample.labels)

    def _shown_interval(self) -> DateInterval:
        return self.confidence_interval(**self._interval_options)

    def _fields(self) -> dict[str, Any]:
        fields = super()._fields()
        if self._record["date_law"] is None:
            return fields
        interval = exported_interval(self._shown_interval(), self._exported_date)
        return fields | {"confidence_interval": interval}
