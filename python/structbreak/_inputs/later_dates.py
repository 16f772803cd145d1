"""The dates of observations that join a sample, and dates as a saved state spells them."""

from __future__ import annotations

import contextlib
import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from .._base.call import call
from .._base.dates import date_style, date_text, native
from .._base.errors import InputError
from .._base.labels import Labels
from .arrange import Sample, holds_dates, local_calendar
from .future import later_labels

_FORMS = {r"\d{4}Q[1-4]": "Q", r"\d{4}-\d\d": "M"}


def stored_texts(dates: pd.Index[Any]) -> list[str]:
    """As every language reads them. Timestamps stay whole, whatever period they stand for."""
    index: Any = native(dates)
    if isinstance(index, pd.PeriodIndex) and not re.fullmatch(r"[AYQ]-DEC|M", index.freqstr):
        index = index.to_timestamp()
    if isinstance(index, pd.DatetimeIndex) and index.tz is None and index.is_normalized:
        return list(map(str, index.date))
    style = date_style(index) if index.inferred_type == "floating" else None
    return [date_text(date, style) for date in index]


def dates_of_texts(texts: Sequence[str]) -> pd.Index[Any]:
    def all_match(pattern: str) -> bool:
        return all(re.fullmatch(pattern, text) for text in texts)

    with contextlib.suppress(ValueError):
        for pattern, frequency in _FORMS.items():
            if all_match(pattern):
                return pd.PeriodIndex(list(texts), freq=frequency)
        if all_match(r"0|-?[1-9]\d{0,17}"):
            return pd.Index(list(map(int, texts)))
        if all_match(r"-?(0|[1-9]\d*)(\.\d+)?"):
            return pd.Index(list(map(float, texts)))
        if all_match(r"\d{4}-\d\d-\d\d([ T].*)?"):
            has_zone = all_match(r".{11,}(Z|[-+]\d\d:?\d\d)")
            return pd.to_datetime(list(texts), format="ISO8601", utc=has_zone)
    return pd.Index(list(texts))


def conformed(dates: pd.Index[Any], last: pd.Index[Any]) -> pd.Index[Any]:
    """`dates` in the type of `last`, a sample's last dates. Quarters may come as timestamps."""
    new: Any = native(dates)
    if new.dtype == last.dtype:
        return dates if dates.dtype == last.dtype else new
    if last.inferred_type == "string":
        return pd.Index(stored_texts(new))
    if new.inferred_type == "string":
        new = dates_of_texts(new)
    try:
        converted: pd.Index[Any] = _converted(
            pd.to_datetime(new) if new.inferred_type == "date" else new, last
        )
    except (AttributeError, TypeError, ValueError):
        raise InputError(
            f"The new dates, such as {dates[0]}, are of another kind than the last one, {last[-1]}."
        ) from None
    return converted


def _converted(new: Any, last: Any) -> Any:
    is_number = new.inferred_type in ("integer", "floating")
    if isinstance(last, pd.PeriodIndex):
        if is_number and last.freqstr[0] in "AY":
            return pd.PeriodIndex(new.astype(str), dtype=last.dtype)
        return new if new.dtype == last.dtype else new.tz_localize(None).to_period(last.freq)
    if isinstance(last, pd.DatetimeIndex):
        if isinstance(new, pd.PeriodIndex):
            new = new.to_timestamp(how="end" if last[-1].day > 15 else "start").normalize()
        is_alike = new.tz is not None and last.tz is not None
        return new.tz_convert(last.tz) if is_alike else new.tz_localize(last.tz)
    if last.inferred_type == "date":
        return pd.Index(new.date)
    if is_number or last.inferred_type not in ("integer", "floating"):
        return new
    if last.inferred_type == "integer":
        if isinstance(new, pd.PeriodIndex) and new.freqstr[0] not in "AY":
            raise TypeError
        return new.year.astype(np.int64)
    months = new.asfreq("M", "S").month if isinstance(new, pd.PeriodIndex) else new.month
    return new.year + (months - 1) / 12


def check_later(dates: pd.Index[Any], last: pd.Index[Any]) -> None:
    """Labels that are no dates have no order to check."""
    if dates.hasnans:
        raise InputError("A new observation has no date. Give it one, or leave it out.")
    if last.dtype.kind == "O" and not isinstance(last, pd.PeriodIndex) and not holds_dates(last):
        return
    if dates[0] > last[-1] and dates.is_monotonic_increasing and dates.is_unique:
        return
    both = last.append(dates)
    at = next(t for t in range(len(last), len(both)) if not both[t] > both[t - 1])
    late, early = (date_text(both[t], date_style(both)) for t in (at, at - 1))
    raise InputError(
        f"The date {late} does not come after {early}. Give only new observations, in order."
    )


def continued(dates: pd.Index[Any], steps: int) -> pd.Index[Any]:
    """The dates that follow."""
    times = call("later_times", {"calendar": local_calendar(dates), "steps": steps})["times"]
    later = later_labels(Sample(np.empty(len(dates)), Labels(calendar=dates)), times, steps)
    if later.name == "step":
        raise InputError(
            f"The dates after {dates[-1]} cannot be told from those before it. Give the new "
            "observations with their dates, as a Series or a DataFrame."
        )
    return later
