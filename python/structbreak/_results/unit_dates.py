"""The interval of a common break in trend, and each unit's own date beside it."""

from __future__ import annotations

from collections.abc import Callable
from copy import copy
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

import pandas as pd

from .._base.checks import number
from .._base.labels import Labels
from .._base.lazy import cached_property
from .._output.unit_figure import unit_dates_figure
from .breaks import DatedResult, DateInterval, exported_interval

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_DATED = {"break_date": "break_index", "low_date": "low", "high_date": "high"}
_OTHERS = ("disagrees", "slope_change", "errors", "clipped", *_DATED.values())


@dataclass(frozen=True)
class TrendBreakInterval(DateInterval):
    """A `DateInterval` for a break in trend, with how it was found.

    Attributes
    ----------
    lower, upper : float
        The ends as break indices, before rounding outward and clipping.
    method : str
        "bootstrap" or "asymptotic".
    errors : str
        The type of errors that was used: "stationary" or "integrated".
    settings : dict
        All else that was given or chosen.
    notes : tuple of str
        Plain sentences about anything doubtful.
    """

    lower: float
    upper: float
    method: Literal["bootstrap", "asymptotic"]
    errors: Literal["stationary", "integrated"]
    settings: dict[str, Any] = field(hash=False)
    notes: tuple[str, ...]


def trend_interval(record: dict[str, Any], level: float, labels: Labels) -> TrendBreakInterval:
    """From the core's record."""
    ends = record["interval"]
    return TrendBreakInterval(
        **ends,
        low_date=labels.date(ends["low"] - 1),
        high_date=labels.date(ends["high"] - 1),
        confidence_level=number("confidence_level", level, 0, 1),
        method=record["method"],
        errors=record["errors"],
        settings=dict(record["settings"]),
        notes=tuple(record["notes"]),
    )


class UnitDatesResult(DatedResult):
    """Each unit's own date and interval. `break_date` is the common date."""

    _entry = "unit_dates"

    @cached_property
    def units(self) -> pd.DataFrame:
        """A row per unit, with what the method gives for it alone.

        `break_date`, `low_date` and `high_date` are also there as `break_index`, `low` and `high`.
        A unit `disagrees` if its interval shares no date with the common one. `slope_change` is at
        its own date. A unit with no turn has missing values.
        """
        columns = self._columns(self._sample.labels.date)
        whole = [*_DATED.values(), *(n for n in _DATED if isinstance(self.break_date, int))]
        frame = pd.DataFrame(columns, index=copy(self._sample.labels.unit_index))
        return frame.astype({name: "Int64" for name in whole if None in columns[name]})

    @property
    def common(self) -> TrendBreakInterval:
        """The interval of the common date."""
        record = self._record
        return trend_interval(record["common"], record["confidence_level"], self._sample.labels)

    @property
    def verdict(self) -> str:
        """The units that disagree, in one sentence."""
        return str(self._record["verdict"])

    def to_frame(self) -> pd.DataFrame:
        """A copy of `units`."""
        return self.units.copy()

    def plot(self) -> Figure:
        """Draw each unit's date and interval over the common ones, marking those that disagree."""
        common = self.common
        ends = (common.low, common.high, common.confidence_level)
        units = self._record["units"]
        return unit_dates_figure(self.method, self._sample, units, self.break_index, ends)

    def _columns(self, date: Callable[[int], object]) -> dict[str, list[Any]]:
        units = self._record["units"]
        dates = {
            name: [date(unit[index] - 1) if index in unit else None for unit in units]
            for name, index in _DATED.items()
        }
        return dates | {name: [unit.get(name) for unit in units] for name in _OTHERS}

    def _fields(self) -> dict[str, Any]:
        return super()._fields() | {
            "confidence_interval": exported_interval(self.common, self._exported_date),
            "units": {"unit": self.units.index.tolist(), **self._columns(self._exported_date)},
            "verdict": self.verdict,
        }
