"""From a table to the sample: the span of dates, the transform, and the missing ends."""

from __future__ import annotations

import argparse
import re
from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
import numpy.typing as npt
import pandas as pd

from .._base.dates import date_style, date_text
from .._base.errors import InputError
from .._inputs.arrange import drops_missing, holds_dates
from .._reader.date_spellings import plain_text, spelling
from .._reader.dates import looks_like_date, read_dates
from .._reader.names import name_listing

Mask: TypeAlias = npt.NDArray[np.bool_]
_TRANSFORMS = {
    "log": "natural logarithms",
    "diff": "first differences",
    "logdiff": "first differences of natural logarithms",
    "pct": "percentage changes",
}
_LONGEST_WEEKEND = pd.Timedelta(days=5)


def add_sample_flags(group: argparse._ArgumentGroup) -> None:
    group.add_argument(
        "--transform",
        type=str.lower,
        choices=list(_TRANSFORMS),
        help="Use logs, differences, differences of logs, or percentage changes.",
    )
    group.add_argument("--start", metavar="DATE", help="The first date to use, such as 1984Q1.")
    group.add_argument("--end", metavar="DATE", help="The last date to use, such as 2019.")


def prepare(
    table: pd.DataFrame,
    arguments: argparse.Namespace,
    factors: Sequence[str] = (),
    *,
    wide: bool = False,
) -> pd.DataFrame:
    """Cut and transform a sorted table. In a `wide` one, the columns are units."""
    notes = list(table.attrs.get("notes", ()))
    numbered = table.index.names == [None]
    rows = table.set_axis(pd.Index(np.arange(1, len(table) + 1))) if numbered else table
    rows = _without_empty_weekends(rows, notes)
    used = _without_missing_ends(rows, window(_dates(rows), arguments), wide, notes)
    if arguments.transform is None:
        sample = rows[used]
    else:
        names = [name for name in rows.select_dtypes("number") if name not in factors]
        sample = _transformed(rows, names, used, arguments, notes)
        # A difference is also missing just after a missing value.
        sample = sample[_without_missing_ends(sample, np.ones(len(sample), bool), wide, notes)]
    if numbered and len(sample) == len(table):
        sample = sample.set_axis(table.index)
    sample.attrs["notes"] = notes
    return sample


def _dates(table: pd.DataFrame) -> pd.Index[Any]:
    return table.index.get_level_values(-1)


def _text(dates: pd.Index[Any], date: Any) -> str:
    return date_text(date, date_style(dates))


def _span(dates: pd.Index[Any], chosen: pd.Index[Any]) -> str:
    return " to ".join(dict.fromkeys(_text(dates, date) for date in (chosen.min(), chosen.max())))


def _place(table: pd.DataFrame, row: int) -> str:
    dates = _dates(table)
    text = _text(dates, dates[row])
    if table.index.nlevels > 1:
        return f"{text} in unit {table.index[row][0]}"
    return f"observation {text}" if dates.name is None else text


def window(dates: pd.Index[Any], arguments: argparse.Namespace) -> Mask:
    """The dates that overlap the span from --start to --end."""
    inside = np.ones(len(dates), bool)
    for flag, sign in (("start", 1), ("end", -1)):
        if (text := getattr(arguments, flag)) is None:
            continue
        if dates.inferred_type == "integer" and not holds_dates(dates):
            if not re.fullmatch(r"-?\d{1,18}", text):
                raise InputError(f"The rows are numbered, so --{flag} takes a number, not {text}.")
            inside &= sign * (dates.to_numpy() - int(text)) >= 0
        else:
            bound = _days(_bound(text, flag, dates, arguments.dayfirst), last=sign < 0)
            inside &= sign * (_days(dates, last=sign > 0) - bound) >= 0
    if not inside.any():
        raise InputError(f"--start and --end leave no data. The dates are {_span(dates, dates)}.")
    return inside


def _bound(text: str, flag: str, dates: pd.Index[Any], dayfirst: bool | None) -> pd.Index[Any]:
    found = spelling(plain_text(text))
    if found is not None and found.kind == "part" and getattr(dates, "freqstr", None) == "M":
        text = f"{found.year}M{found.part}"
    if not looks_like_date(text) or (found is not None and found.seconds):
        raise InputError(f"--{flag} is {text!r}. Write it like 1984, 1984Q1 or 1984-09-23.")
    if found is not None and found.kind in ("half", "week"):
        first = read_dates([text], where=lambda _: f"--{flag}").index
        length = pd.DateOffset(months=6) if found.kind == "half" else pd.DateOffset(weeks=1)
        return first if flag == "start" else pd.Index([first[0] + length - pd.Timedelta(days=1)])
    return read_dates([text], dayfirst=dayfirst, where=lambda _: f"--{flag}").index


def _days(dates: pd.Index[Any], *, last: bool) -> npt.NDArray[np.int64]:
    """The number of the first or last day of each date."""
    if isinstance(dates, pd.DatetimeIndex):
        periods = dates.to_period("D")
    elif isinstance(dates, pd.PeriodIndex):
        periods = dates
    else:
        periods = pd.PeriodIndex(dates.astype(str), freq="Y")
    return periods.asfreq("D", "E" if last else "S").astype("int64").to_numpy()


def _without_empty_weekends(table: pd.DataFrame, notes: list[str]) -> pd.DataFrame:
    """A file may list every day, with values for working days alone. Its weekends are no gaps."""
    dates = _dates(table)
    if not isinstance(dates, pd.DatetimeIndex) or dates.day_of_week.nunique() < 7:
        return table
    weekend = dates.day_of_week >= 5
    if table[weekend].notna().to_numpy().any() or dates[weekend].normalize().nunique() < 4:
        return table
    notes.append("No Saturday or Sunday has a value, so their rows were left out.")
    return table[~weekend]


def _without_missing_ends(table: pd.DataFrame, used: Mask, wide: bool, notes: list[str]) -> Mask:
    """Leave out the first and last dates at which no unit is complete."""
    dates, present = _dates(table), table.notna().to_numpy()
    complete = dates[used & (present.any(axis=1) if wide else present.all(axis=1))]
    if complete.empty:
        raise InputError(f"No date in the sample has a value for {name_listing(table.columns)}.")
    early, late = used & (dates < complete.min()), used & (dates > complete.max())
    for end, rows in (("start", early), ("end", late)):
        if rows.any():
            notes.append(f"Missing values at the {end} were trimmed: {_span(dates, dates[rows])}.")
    return np.asarray(used & ~early & ~late)


def _transformed(
    table: pd.DataFrame,
    names: list[Any],
    used: Mask,
    arguments: argparse.Namespace,
    notes: list[str],
) -> pd.DataFrame:
    kind, values = arguments.transform, table[names].to_numpy(dtype=np.float64)
    notes.append(f"The data are the {_TRANSFORMS[kind]} of {name_listing(names)}.")
    if kind != "log":
        drop = drops_missing(getattr(arguments, "missing", "raise"))
        used = _with_predecessor(table, used, drop, notes)
    rows = np.flatnonzero(used)
    if kind != "diff":
        needed = rows if kind == "log" else np.union1d(rows - 1, rows)
        if (bad := np.argwhere(values[needed] <= 0)).size:
            row, column = needed[bad[0, 0]], bad[0, 1]
            raise InputError(
                f"--transform {kind} needs positive values, but {names[column]!r} is "
                f"{values[row, column]:g} at {_place(table, row)}. Use --transform diff, or "
                "choose other dates with --start and --end."
            )
    now, before = values[rows], values[rows - 1]
    sample = table.iloc[rows].copy()
    with np.errstate(all="ignore"):  # The method reports what is not finite, by its date.
        if kind in ("log", "logdiff"):
            now, before = np.log(now), np.log(before)
        changes = now if kind == "log" else now - before
        sample[names] = 100 * (changes / before) if kind == "pct" else changes
    return sample


def _with_predecessor(table: pd.DataFrame, used: Mask, drop: bool, notes: list[str]) -> Mask:
    """The rows that directly follow another of their unit, which may lie before --start."""
    follows = np.arange(len(table)) > 0
    if table.index.nlevels > 1:
        follows[1:] = np.diff(pd.factorize(table.index.get_level_values(0))[0]) == 0
    dates = _dates(table)
    used = used & follows
    if not used.any():
        raise InputError("A change needs two dates, but there is only one.")
    gaps = used & _after_gap(dates, notes)
    if not gaps.any():
        return used
    row = int(np.argmax(gaps))
    first = f"from {_text(dates, dates[row - 1])} to {_place(table, row)}"
    if not drop:
        raise InputError(
            f"The dates jump {first}, so that change would span a gap. Add --missing drop to leave "
            "such changes out, or choose other dates with --start and --end."
        )
    notes.append(f"Changes across gaps in the dates were dropped: {gaps.sum()}, the first {first}.")
    return used & ~gaps


def _after_gap(dates: pd.Index[Any], notes: list[str]) -> Mask:
    """Whether each date is more than the calendar's step after the one above it."""
    numbers = dates.astype("int64").to_numpy()
    steps = np.diff(np.unique(numbers))
    longest = steps.min()
    if isinstance(dates, pd.DatetimeIndex):
        numbers = dates.to_numpy().astype("datetime64[s]").astype(np.int64)
        steps = np.diff(np.unique(numbers))
        longest = 1.5 * np.median(steps)
        if np.median(steps) == 86400 and (strays := _days_off(dates.unique())) is not None:
            longest = _LONGEST_WEEKEND.total_seconds()
            notes.append("Changes run from one working day to the next, across weekends.")
            if len(strays):
                days = name_listing([_text(dates, day) for day in strays])
                notes.append(f"These days off have a row, and count as working days: {days}.")
    return np.asarray(np.diff(numbers, prepend=numbers[0]) > longest)


def _days_off(days: pd.DatetimeIndex) -> pd.DatetimeIndex | None:
    """The stray rows on the weekdays that seldom have one. None if all seven are in use."""
    counts = np.bincount(days.day_of_week, minlength=7)
    is_off = 4 * counts < counts.max()
    return days[is_off[days.day_of_week]] if is_off.any() else None
