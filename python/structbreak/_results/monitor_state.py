"""The state of a monitor."""

from __future__ import annotations

import os
from collections.abc import Hashable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np
import numpy.typing as npt
import pandas as pd

from .._base.call import call
from .._base.dates import native
from .._base.errors import InputError
from .._base.labels import Labels, literal
from .._base.lazy import cached_property
from .._inputs import new_rows
from .._inputs.arrange import Sample
from .._inputs.future import by_formula
from .._inputs.later_dates import check_later, conformed, continued, stored_texts
from .._inputs.new_rows import NewRows
from .._output import figures
from .._output.files import write_atomically
from .base import Result
from .watched import Batch, extended, in_order, with_variables

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class _Start:
    """A whole state, which later ones share and add batches to."""

    def __init__(self, record: dict[str, Any], sample: Sample) -> None:
        self.record, self.sample = record, sample

    @cached_property
    def next_date(self) -> pd.Index[Any] | None:
        """Raises if observations that come without dates cannot be given any."""
        dates = self.sample.labels.calendar
        return None if dates is None else continued(dates, 1)


class MonitorResult(Result):
    """The state of a monitor. It is frozen: `update` returns a new one.

    It has no p-value. `nobs` counts the history and the new observations, and so do the indices.
    """

    _entry = "monitor"
    _start: _Start
    _sums: dict[str, Any]
    _batch: Batch | None

    def __init__(self, record: dict[str, Any], sample: Sample) -> None:
        self.__dict__.update(_start=_Start(record, sample), _sums=record["sums"], _batch=None)

    def update(
        self,
        y: npt.ArrayLike | str | None = None,
        x: npt.ArrayLike | None = None,
        data: pd.DataFrame | None = None,
    ) -> MonitorResult:
        """Take one new observation or many, and return the new state.

        Parameters
        ----------
        y : float or array_like, optional
            The new values. Without dates of their own, they take those that follow in the calendar.
        x : array_like, optional
            Their regressors, with the history's columns.
        data : DataFrame, optional
            In place of both, new rows of the history's frame. The lags of a formula reach back
            into the earlier rows.

        Raises
        ------
        InputError
            Past the horizon, or for a missing value, other columns, or a date that is not after
            the last.
        """
        rows, variables = self._new_rows(*new_rows.as_arguments(y, x, data))
        if not len(rows.y):
            return self
        rows = self._dated(rows)
        given = {"rule": self._start.record["rule"], "sums": self._sums, "y": rows.y, "x": rows.x}
        try:
            steps = call("monitor_update", given)
        except InputError:
            # Only an error needs all the labels.
            blank = rows._replace(
                x=np.empty((len(rows.y), len(self._start.sample.labels.regressors)))
            )
            steps = call("monitor_update", given, extended(self._sample, [blank]).labels)
        later = object.__new__(MonitorResult)
        batch = Batch(self._batch, rows, steps["path"], steps["boundary"], variables)
        later.__dict__.update(_start=self._start, _sums=steps["sums"], _batch=batch)
        return later

    @property
    def alarm(self) -> bool:
        """Whether the path has crossed its boundary. An alarm stays."""
        return self._sums["alarm_index"] is not None

    @property
    def alarm_index(self) -> int | None:
        """The number of observations up to and including the first crossing."""
        index: int | None = self._sums["alarm_index"]
        return index

    @property
    def alarm_date(self) -> Hashable:
        """The date of that crossing, or None. The change came earlier: see `break_date`."""
        return self._date_of(self.alarm_index)

    @property
    def break_index(self) -> int | None:
        """The number of observations before the change, as estimated at the alarm."""
        index: int | None = self._sums["break_index"]
        return index

    @property
    def break_date(self) -> Hashable:
        """The last date before the change, or None if there is no alarm."""
        return self._date_of(self.break_index)

    @property
    def critical_value(self) -> float:
        """The constant in the boundary."""
        return float(self._start.record["rule"]["critical_value"])

    @property
    def remaining(self) -> int:
        """The observations that the horizon has left."""
        return int(self._start.record["rule"]["horizon"] - self._sums["count"])

    @cached_property
    def path(self) -> pd.Series[float]:
        """The sum of prediction errors that is watched, by date."""
        return self._by_date("path", "statistic")

    @cached_property
    def boundary(self) -> pd.Series[float]:
        """By date, the value that the absolute path must exceed for an alarm."""
        return self._by_date("boundary", "boundary")

    def plot(self) -> Figure:
        """Draw the data, and the path with its boundary and any alarm."""
        return figures.monitor_figure(self.method, self._sample, self._record)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the state as JSON, in one step. `load_monitor` reads it, as do R and C++."""
        sample, labels = self._sample, self._sample.labels
        state = {
            **{key: self._record[key] for key in ("rule", "settings")},
            "notes": list(map(literal, self.notes)),
            "name": labels.name,
            "regressors": list(labels.regressors),
            "dates": None if labels.calendar is None else stored_texts(labels.calendar),
        }
        given = {"state": state, "y": sample.values, "x": sample.regressors}
        write_atomically(path, call("monitor_to_json", given)["json"])

    @cached_property
    def _record(self) -> dict[str, Any]:  # type: ignore[override]
        record, batches = self._start.record, in_order(self._batch)
        series = {
            name: np.concatenate([record[name], *(getattr(batch, name) for batch in batches)])
            for name in ("path", "boundary")
        }
        nobs = record["rule"]["history"] + self._sums["count"]
        return record | series | {"sums": self._sums, "nobs": nobs}

    @cached_property
    def _sample(self) -> Sample:  # type: ignore[override]
        batches = in_order(self._batch)
        sample = extended(self._start.sample, [batch.rows for batch in batches])
        frames = [batch.variables for batch in batches if batch.variables is not None]
        return replace(sample, formula=sample.formula and with_variables(sample.formula, frames))

    def _new_rows(self, y: Any, x: Any, frame: Any) -> tuple[NewRows, pd.DataFrame | None]:
        start = self._start.sample
        if frame is None:
            return new_rows.from_values(y, x, start), None
        if new_rows.has_terms(frame, start):
            return new_rows.from_frame(frame, start), None
        if start.formula is None:
            terms = None if y is None else new_rows.terms_of(y, frame)
            return new_rows.from_frame(frame, start, terms), None
        variables = frame[[name for name in start.formula["data"] if name in frame.columns]]
        recipe = with_variables(self._sample.formula or {}, [variables])
        later = pd.DataFrame(recipe["later"])
        if len(later) != self._sums["count"] + len(frame):
            raise InputError(
                "Earlier updates gave the formula's terms, not its columns, so a lag could not "
                "reach back. Give the terms again, as y and x."
            )
        terms = pd.concat(by_formula(recipe, later), axis=1).iloc[self._sums["count"] :]
        return new_rows.from_frame(frame, start, terms), variables

    def _dated(self, rows: NewRows) -> NewRows:
        if rows.dates is None:
            _ = self._start.next_date
            return rows
        known = self._batch and self._batch.rows.dates
        last = native((self._sample.labels.dates(0, self.nobs) if known is None else known)[-1:])
        dates = conformed(rows.dates, last)
        check_later(dates, last)
        return rows._replace(dates=dates)

    def _date_of(self, index: int | None) -> Hashable:
        return None if index is None else self._sample.labels.date(index - 1)

    def _by_date(self, field: str, name: str) -> pd.Series[float]:
        dates = self._sample.labels.dates(self._record["rule"]["history"], self.nobs)
        return pd.Series(self._record[field], dates, name=name, copy=True)

    def _fields(self) -> dict[str, Any]:
        def date(index: int | None) -> int | str | None:
            return None if index is None else self._exported_date(index - 1)

        watched = range(self._record["rule"]["history"], self.nobs)
        return super()._fields() | {
            "alarm": self.alarm,
            **{"alarm_index": self.alarm_index, "alarm_date": date(self.alarm_index)},
            **{"break_index": self.break_index, "break_date": date(self.break_index)},
            "critical_value": self.critical_value,
            "remaining": self.remaining,
            "path": {
                "dates": list(map(self._exported_date, watched)),
                "values": self._record["path"],
                "boundary": self._record["boundary"],
            },
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__(state)
        MonitorResult.__init__(self, self._record, self._sample)


def history_of(sample: Sample) -> Sample:
    """With a label for each observation and no others, so that new ones can follow."""
    labels = sample.labels
    is_counted = labels.calendar is None and labels.rows is None
    dates = None if is_counted else native(labels.dates(0, len(sample.values)))
    return replace(sample, labels=Labels(labels.name, dates, regressors=labels.regressors))
