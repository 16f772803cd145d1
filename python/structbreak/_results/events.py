"""The part of a result that takes a series apart into its events, its season and its noise."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from typing import Any

import pandas as pd

from .._base.lazy import cached_property
from .base import Result

_COLUMNS = ("kind", "date", "index", "size", "std_error", "low_date", "high_date")


class EventsResult(Result):
    """A result that lists what happened to a series."""

    @cached_property
    def events(self) -> pd.DataFrame:
        """A row per event: `kind`, `date`, `index`, `size`, `std_error`, `low_date`, `high_date`.

        A break is dated by the last observation before it, and an outlier by its own; `index`
        counts the observations up to that date. Sizes are in logarithms if the form is.
        """
        return pd.DataFrame(self._event_rows(self._sample.labels.date), columns=list(_COLUMNS))

    @property
    def form(self) -> str:
        """What the data do when nothing happens to them, in words."""
        return str(self._record.get("form", ""))

    @property
    def season_dates(self) -> tuple[Hashable, ...]:
        """The last date before each change in the seasonal pattern."""
        return self._dates_before("season_indices")

    def _dates_before(self, field: str) -> tuple[Hashable, ...]:
        return tuple(self._sample.labels.date(k - 1) for k in self._record.get(field, ()))

    def _exported_dates(self, field: str) -> list[int | str]:
        return [self._exported_date(k - 1) for k in self._record.get(field, ())]

    def _event_rows(self, date: Callable[[int], object]) -> list[dict[str, Any]]:
        return [
            {
                "kind": event["kind"],
                "date": date(event["index"] - 1),
                "index": event["index"],
                "size": event["size"],
                "std_error": event["standard_error"],
                "low_date": date(event["low"] - 1),
                "high_date": date(event["high"] - 1),
            }
            for event in self._record.get("events", ())
        ]

    def _fields(self) -> dict[str, Any]:
        return super()._fields() | {
            "form": self.form,
            "events": self._event_rows(self._exported_date),
            "season_dates": self._exported_dates("season_indices"),
        }
