"""Printing dates."""

from __future__ import annotations

import datetime
from collections.abc import Hashable
from typing import Any

import numpy as np
import pandas as pd

TIME_NAMES = ("year", "quarter", "month", "date", "time", "period")
_PER_YEAR = {"Q": 4, "M": 12}
_WRAPPED_KINDS = ("categorical", "period", "datetime", "datetime64", "timedelta", "timedelta64")


def native(index: pd.Index[Any]) -> pd.Index[Any]:
    """Labels that are held as categories, objects or Arrow data, in pandas' own type for them."""
    if isinstance(index, pd.PeriodIndex | pd.DatetimeIndex | pd.TimedeltaIndex):
        return index
    if index.inferred_type in _WRAPPED_KINDS:
        index = pd.Index(index.tolist(), tupleize_cols=False)
    return index


def date_style(index: pd.Index[Any]) -> str | None:
    """The period that timestamps or decimal years stand for ("Y", "Q", "M" or "D"), or None."""
    index = native(index)
    if index.inferred_type == "floating":
        return _decimal_style(index.to_numpy(np.float64, na_value=np.nan))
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


def _decimal_style(years: Any) -> str | None:
    if not ((years >= 1000) & (years < 3000)).all() or (years % 1 == 0).all():
        return None
    # A file may hold twelfths to two decimals.
    for style, count in _PER_YEAR.items():
        periods = np.round(years * count)
        if np.abs(years - periods / count).max() < 0.0051 and len(set(periods)) == len(set(years)):
            return style
    return None


def date_text(date: Hashable, style: str | None) -> str:
    """A date as 1898, 1984Q1, 1985-09 or 1985-09-23."""
    if style is not None and isinstance(date, datetime.datetime | np.datetime64):
        return str(pd.Timestamp(date).tz_localize(None).to_period(style))
    if style in _PER_YEAR and isinstance(date, float):
        year, part = divmod(round(date * _PER_YEAR[style]), _PER_YEAR[style])
        return f"{year}Q{part + 1}" if style == "Q" else f"{year}-{part + 1:02}"
    if isinstance(date, float) and date.is_integer():
        return str(int(date))
    return str(date)
