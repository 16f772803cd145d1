"""The parts of a result that has any number of breaks."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

import pandas as pd

from .._base.checks import number
from .._base.lazy import cached_property
from .._output.plot import Band
from .base import LEVELS, Result
from .breaks import DateInterval, band_of, date_interval, exported_interval

_CRITICAL = [f"critical_{level:.0%}".removesuffix("%") for level in LEVELS]


class SeveralDatesResult(Result):
    """A result with any number of break dates."""

    @property
    def n_breaks(self) -> int:
        """The number of breaks, as chosen or given. It may be 0."""
        return len(self.break_indices)

    @property
    def break_indices(self) -> tuple[int, ...]:
        """The number of observations before each break, as `numpy.split` takes them."""
        return tuple(self._record["break_indices"])

    @property
    def break_dates(self) -> tuple[Hashable, ...]:
        """The label of the last observation before each break."""
        return tuple(self._sample.labels.date(index - 1) for index in self.break_indices)

    def _fields(self) -> dict[str, Any]:
        return super()._fields() | {
            "n_breaks": self.n_breaks,
            "break_indices": self.break_indices,
            "break_dates": [self._exported_date(index - 1) for index in self.break_indices],
        }


class SeveralBreaksResult(SeveralDatesResult):
    """The same, with an interval for each."""

    def confidence_interval(self, confidence_level: float = 0.95) -> list[DateInterval]:
        """An interval for each break date. They presume that the count is right."""
        laws = self._record["date_laws"]
        if not laws:
            number("confidence_level", confidence_level, 0, 1)
        return [date_interval(law, confidence_level, self._sample.labels) for law in laws]

    def _shown_intervals(self) -> list[DateInterval]:
        return self.confidence_interval(**self._interval_options)

    def _bands(self) -> dict[int, Band | None]:
        """For a plot: each break's interval."""
        return dict(zip(self.break_indices, map(band_of, self._shown_intervals()), strict=True))

    def _fields(self) -> dict[str, Any]:
        intervals = [exported_interval(i, self._exported_date) for i in self._shown_intervals()]
        return super()._fields() | {"confidence_intervals": intervals}


class CountedBreaksResult(SeveralBreaksResult):
    """The same, with the best fit for each number of breaks, and the tests that counted them."""

    @property
    def partitions(self) -> dict[int, tuple[int, ...]]:
        """The least-squares break indices for each number of breaks."""
        dates = [tuple(fit["break_indices"]) for fit in self._record["fits"]]
        return {len(indices): indices for indices in dates}

    @cached_property
    def ssr(self) -> pd.Series[float]:
        """The least sum of squared residuals, by number of breaks."""
        return self._by_count(["ssr"])["ssr"]

    @cached_property
    def tests(self) -> pd.DataFrame:
        """A row per test: `statistic`, `pvalue`, `critical_10`, `critical_5` and `critical_1`."""
        tests = self._record["tests"]
        rows = [
            test | dict(zip(_CRITICAL, test["critical_values"], strict=False)) for test in tests
        ]
        index = pd.Index([test["name"] for test in tests], name="test")
        return pd.DataFrame(rows, index, ["statistic", "pvalue", *_CRITICAL]).astype(float)

    def _by_count(self, columns: list[str]) -> pd.DataFrame:
        fits = self._record["fits"]
        # A penalty has only the fit with no break and its own.
        most = len(fits[-1]["break_indices"])
        counts = pd.RangeIndex(0, most + 1, 1 if len(fits) > most else most, name="n_breaks")
        return pd.DataFrame(fits, counts, columns)

    def _fields(self) -> dict[str, Any]:
        tests = {
            test["name"]: {
                **{key: test[key] for key in ("statistic", "pvalue", "pvalue_is_bound")},
                "critical_values": dict(zip(LEVELS, test["critical_values"], strict=False)),
            }
            for test in self._record["tests"]
        }
        ssr = [fit["ssr"] for fit in self._record["fits"]]
        return super()._fields() | {"partitions": self.partitions, "ssr": ssr, "tests": tests}
