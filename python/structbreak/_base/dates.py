"""Reading, ordering and printing dates."""

from __future__ import annotations

import datetime
import re
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
import numpy.typing as npt
import pandas as pd

from .errors import InputError

TIME_NAMES = ("year", "quarter", "month", "date", "time", "period")
_PERIOD_PATTERNS = {"Q": r"\d{4}-?[Qq][1-4]", "M": r"\d{4}-\d{2}"}
_ISO_DAY = r"\d{4}-\d{2}-\d{2}([ T].+)?"
_WITH_OFFSET = r".+:\d{2}(\.\d+)? ?(Z|[+-]\d{2}(:?\d{2})?)"
_WRAPPED_KINDS = ("categorical", "period", "datetime", "datetime64", "timedelta", "timedelta64")
_PLAUSIBLE_YEARS = (1000, 2999)


def parse_dates(texts: Sequence[str]) -> pd.Index[Any] | None:
    """Read whole numbers, 1984Q1, 1985-09 or ISO dates; None unless all are of one such kind."""

    def all_match(pattern: str) -> bool:
        return all(re.fullmatch(pattern, text) for text in texts)

    try:
        if all_match(r"-?\d{1,18}"):
            return pd.Index([int(text) for text in texts])
        for frequency, pattern in _PERIOD_PATTERNS.items():
            if all_match(pattern):
                return pd.PeriodIndex(list(texts), freq=frequency)
        if all_match(_ISO_DAY):
            # Offsets, which change with daylight saving, can only be compared in UTC.
            return pd.to_datetime(pd.Index(texts), format="ISO8601", utc=all_match(_WITH_OFFSET))
    except ValueError:
        return None
    return None


def _native(index: pd.Index[Any]) -> pd.Index[Any]:
    """Labels that are held as categories, objects or Arrow data, in pandas' own type for them."""
    if isinstance(index, pd.PeriodIndex | pd.DatetimeIndex | pd.TimedeltaIndex):
        return index
    if index.inferred_type in _WRAPPED_KINDS:
        index = pd.Index(index.tolist(), tupleize_cols=False)
    return index


def as_dates(index: pd.Index[Any]) -> pd.Index[Any] | None:
    """The labels in a form that sorts by time, or None if they are not dates.

    Numbers count only if they could be years. Others are often the row numbers of a frame that
    was sorted by a date column, and sorting by them would undo that.
    """
    index = _native(index)
    if isinstance(index, pd.PeriodIndex | pd.DatetimeIndex | pd.TimedeltaIndex):
        return index
    kind = index.inferred_type
    if kind in ("date", "datetime"):
        return pd.to_datetime(index, utc=True)
    if kind == "string":
        parsed = parse_dates(list(index))
        return None if parsed is None else as_dates(parsed)
    if kind in ("integer", "floating"):
        first, last = _PLAUSIBLE_YEARS
        return index if first <= index.min() and index.max() <= last else None
    return None


def time_order(index: pd.Index[Any]) -> tuple[npt.NDArray[np.intp] | None, list[str]]:
    """Check an index. Returns the rows in time order (None if they are already), and notes."""
    _check_labels(index)
    dates = as_dates(index)
    if dates is None:
        if index.inferred_type in ("integer", "floating") and not index.is_monotonic_increasing:
            return None, ["The index does not increase; the rows were used in the order given."]
        return None, []
    notes = _gap_notes(dates)
    if dates.is_monotonic_increasing:
        return None, notes
    return dates.argsort(), ["The dates were not in order, so the data were sorted.", *notes]


def _check_labels(index: pd.Index[Any]) -> None:
    if isinstance(index, pd.MultiIndex):
        raise InputError(
            f"The index has {index.nlevels} levels, but a series has one date per row. "
            "Select one unit, or keep only the level that holds the dates."
        )
    if index.hasnans:
        row = int(np.argmax(index.isna()))
        raise InputError(f"Row {row + 1} has no date. Give it one, or remove it.", row=row)
    if not index.is_unique:
        row = int(np.argmax(index.duplicated()))
        raise InputError(
            f"The date {date_text(index[row], date_style(index))} is a duplicate: it occurs "
            f"{np.count_nonzero(index == index[row])} times. Keep one row per date.",
            row=row,
        )


def _gap_notes(dates: pd.Index[Any]) -> list[str]:
    """A note if periods or years are skipped, since the methods take the spacing to be even."""
    if isinstance(dates, pd.PeriodIndex):
        numbers = dates.astype("int64").to_numpy()
    elif dates.inferred_type == "integer":
        numbers = dates.to_numpy(dtype=np.int64)
    else:
        return []
    order = np.argsort(numbers)
    steps = np.diff(numbers[order])
    if steps.size == 0 or steps.min() == steps.max():
        return []
    return [
        f"The dates have gaps, the first after {dates[order[np.argmax(steps > steps.min())]]}; "
        "the observations were treated as evenly spaced."
    ]


def date_style(index: pd.Index[Any]) -> str | None:
    """The period that timestamps stand for ("Y", "Q", "M" or "D"), or None."""
    index = _native(index)
    if not isinstance(index, pd.DatetimeIndex):
        return None
    stamps = index.tz_localize(None).unique()
    if not (stamps == stamps.normalize()).all():
        return None
    days = stamps.day.to_numpy()
    steps = np.diff(np.sort(12 * stamps.year.to_numpy() + stamps.month.to_numpy()))
    # Month ends, and first or last business days, move by up to five days.
    if steps.size == 0 or steps.min() == 0 or np.ptp(days) > 5:
        return "D"
    step = np.gcd.reduce(steps)
    return "Y" if step % 12 == 0 else "Q" if step % 3 == 0 else "M"


def date_text(date: Hashable, style: str | None) -> str:
    """A date as 1898, 1984Q1, 1985-09 or 1985-09-23."""
    if style is not None and isinstance(date, datetime.datetime | np.datetime64):
        return str(pd.Timestamp(date).tz_localize(None).to_period(style))
    if isinstance(date, float) and date.is_integer():
        return str(int(date))
    return str(date)
