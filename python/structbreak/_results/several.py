"""The parts of a result that has any number of breaks."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

from .._base.checks import number
from .._output.plot import Band
from .base import Result
from .breaks import DateInterval, band_of, date_interval, exported_interval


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
