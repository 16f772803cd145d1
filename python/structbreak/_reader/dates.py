"""A column of dates in any of the usual spellings, and its frequency."""

from __future__ import annotations

import datetime
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import numpy.typing as npt
import pandas as pd

from .._base.dates import date_style
from .._base.errors import InputError
from .date_spellings import Spelling, plain_text, spelling
from .quick_dates import quick_days

FREQUENCIES = ("annual", "semiannual", "quarterly", "monthly", "weekly", "daily")
_STYLES = {"Y": "annual", "Q": "quarterly", "M": "monthly"}
_MONTHS_IN = {"year": 12, "half": 6, "quarter": 3, "month": 1}
_DECIMAL_YEAR = re.compile(r"[12]\d{3}(?:[.,]\d+)?")
_SERIAL_ORIGIN = datetime.datetime(1899, 12, 30)
_SERIALS = (3000, 80000)
_YEARS_OF_FORECASTS = 5


@dataclass(frozen=True)
class ParsedDates:
    """The dates of the cells that were kept, in the order given."""

    index: pd.Index[Any]
    """Whole numbers for years, periods for quarters and months, and otherwise timestamps."""
    rows: npt.NDArray[np.intp]
    notes: list[str]


class _Column(NamedTuple):
    """The distinct cells, and the notes on how they were read."""

    texts: list[str]
    cite: Callable[[int], str]
    notes: list[str]


def looks_like_date(cell: object) -> bool:
    """Whether a cell could be a date. Serial numbers, which look like any data, do not count."""
    text = plain_text(cell)
    if (found := spelling(text)) is not None:
        swapped = found._replace(part=found.day, day=found.part)
        readings = (found, swapped) if found.kind == "either" else (found,)
        return _spans_two_years(found) or any(_moment(one) is not None for one in readings)
    return bool(_DECIMAL_YEAR.fullmatch(text)) and _decimal_years([text]) is not None


def read_dates(
    cells: Sequence[object],
    *,
    dayfirst: bool | None = None,
    frequency: str | None = None,
    where: Callable[[int], str],
) -> ParsedDates:
    """Read cells that may repeat and be in any order. `where(i)` describes cell i.

    Whole numbers that are no dates, such as 1, 2, 3, are kept as they are.
    """
    if frequency is not None and frequency.lower() not in FREQUENCIES:
        raise InputError(f"--frequency is {frequency!r}. Choose from {', '.join(FREQUENCIES)}.")
    cells = list(cells)
    if frequency is None and (days := quick_days(cells, dayfirst)) is not None:
        notes = []
        if days.proof is not None:
            row, is_day = days.proof
            notes.append(_order_note(is_day, f"as {str(cells[row])!r} ({where(row)}) shows"))
        return ParsedDates(_labels(days.stamps, "day")[1], np.arange(len(cells)), notes)
    plain = {cell: plain_text(cell) for cell in set(cells)}
    codes, texts = pd.factorize(np.array([plain[cell] for cell in cells], dtype=object))

    def cite(code: int) -> str:
        row = int(np.argmax(codes == code))
        return f"{str(cells[row])!r:.40} ({where(row)})"

    column = _Column(list(texts), cite, [])
    found = _spellings(column)
    if found is None:
        if frequency is not None:
            raise InputError("The dates are plain numbers, so leave --frequency out.")
        counts = pd.Index([int(text) for text in texts], dtype="int64")
        return ParsedDates(counts[codes], np.arange(len(cells)), [])
    found = _settle_days(_settle_parts(_with_centuries(found, column), column), dayfirst, column)
    kept, index = _one_frequency(found, frequency and frequency.lower(), column)
    positions = pd.Index(kept).get_indexer(pd.Index(codes))
    rows = np.flatnonzero(positions >= 0)
    if len(rows) < len(cells):
        column.notes.append(
            f"Only the {frequency} dates were kept: {len(rows)} of {len(cells)} in the file."
        )
    return ParsedDates(index[positions[rows]], rows, column.notes)


def _spellings(column: _Column) -> list[Spelling] | None:
    """None for whole numbers that merely count."""
    texts = column.texts
    if all(map(_DECIMAL_YEAR.fullmatch, texts)) and (years := _decimal_years(texts)):
        return years
    found = [spelling(text) for text in texts]
    if None not in found:
        return [one for one in found if one is not None]
    if all(re.fullmatch(r"(?:1[89]|20)\d\d[1-4]", text) for text in texts) and len(texts) > 4:
        return [Spelling("quarter", int(text[:4]), int(text[4])) for text in texts]
    if serials := _serial_days(column):
        return serials
    if all(re.fullmatch(r"-?\d{1,18}", text) for text in texts):
        # A mistyped date must not turn a calendar into a count.
        if texts[found.index(None)] in ("0", "1") or 2 * found.count(None) > len(found):
            return None
        if np.ptp([int(text) for text in texts]) == len(texts) - 1:
            return None
    raise InputError(
        f"Cannot read {column.cite(found.index(None))} as a date. Write dates like 1898, 1984Q1, "
        "1985-09 or 1985-09-23, or name another column with --time."
    )


def _decimal_years(texts: list[str]) -> list[Spelling] | None:
    """1984.25 as a fraction of the year, or 1984.1 and 1984.01 as its first quarter or month."""
    values = np.array([float(text.replace(",", ".")) for text in texts])
    years, fractions = np.divmod(values, 1)
    # The kind, its number of each, the number of the first, and the rounding allowed.
    for kind, parts, count, slack in (
        ("year", fractions + 1, 1, 1e-6),
        ("quarter", 4 * fractions + 1, 4, 1e-6),
        ("quarter", 10 * fractions, 4, 1e-6),
        ("month", 100 * fractions, 13, 1e-6),
        ("month", 12 * fractions + 1, 12, 0.05),
        ("month", 12 * fractions + 0.5, 12, 0.05),
    ):
        whole = np.rint(parts)
        if (abs(parts - whole) < slack).all() and ((whole >= 1) & (whole <= count)).all():
            # A thirteenth month is the year's own row.
            return [
                Spelling("year", int(year)) if part == 13 else Spelling(kind, int(year), int(part))
                for year, part in zip(years, whole, strict=True)
            ]
    return None


def _serial_days(column: _Column) -> list[Spelling] | None:
    if not all(re.fullmatch(r"\d{4,5}(?:\.\d+)?", text) for text in column.texts):
        return None
    numbers = [float(text) for text in column.texts]
    if min(numbers) < _SERIALS[0] or max(numbers) > _SERIALS[1]:
        return None
    days = [_SERIAL_ORIGIN + datetime.timedelta(days=int(number)) for number in numbers]
    column.notes.append(
        f"The dates were read as a spreadsheet's day numbers: {column.texts[0]} is {days[0]:%F}."
    )
    return [
        Spelling("day", day.year, day.month, day.day, round(number % 1 * 86400))
        for day, number in zip(days, numbers, strict=True)
    ]


def _with_centuries(found: list[Spelling], column: _Column) -> list[Spelling]:
    """Two-digit years form the shortest possible span, and the latest that is not in the future."""
    short = sorted({one.year for one in found if one.year < 100})
    if not short:
        return found
    last = short[int(np.argmax(np.diff([*short, short[0] + 100])))]
    limit = datetime.date.today().year + _YEARS_OF_FORECASTS
    end = limit - (limit - last) % 100
    full = {year: end - (end - year) % 100 for year in short}
    column.notes.append(f"Two-digit years were read as {min(full.values())} to {end}.")
    return [one._replace(year=full.get(one.year, one.year)) for one in found]


def _spans_two_years(one: Spelling) -> bool:
    return one.kind == "month" and one.part == (one.year + 1) % 100


def _settle_parts(found: list[Spelling], column: _Column) -> list[Spelling]:
    """Tell 1984:1 the quarter from 1984:1 the month, and both from the financial year 1984/85."""
    if all(map(_spans_two_years, found)) and any(not 1 <= one.part <= 12 for one in found):
        column.notes.append(f"A year such as {column.texts[0]} is named by the year it starts in.")
        return [Spelling("year", one.year) for one in found]
    if any(one.kind == "half" for one in found):
        column.notes.append("Half years are labelled by their first quarter.")
    if any(one.kind == "season" for one in found):
        column.notes.append("Seasons of three months are dated by the middle one.")
        found = [one._replace(kind="month") if one.kind == "season" else one for one in found]
    if not any(one.kind == "part" for one in found):
        return found
    monthly = any(one.part > 4 for one in found if one.kind in ("part", "month"))
    kind = "month" if monthly else "quarter"
    return [one._replace(kind=kind) if one.kind == "part" else one for one in found]


def _settle_days(found: list[Spelling], dayfirst: bool | None, column: _Column) -> list[Spelling]:
    if not any(one.kind == "either" for one in found):
        return found
    _check_not_half_converted(found, column)
    if dayfirst is None:
        dayfirst = _day_comes_first(found, column)
    return [_as_day(one, dayfirst) if one.kind == "either" else one for one in found]


def _as_day(one: Spelling, dayfirst: bool) -> Spelling:
    day, month = (one.day, one.part) if dayfirst else (one.part, one.day)
    return one._replace(kind="day", part=month, day=day)


def _check_not_half_converted(found: list[Spelling], column: _Column) -> None:
    """A spreadsheet set to another country swaps the dates it can, and leaves the rest as text."""
    days = [one for one in found if one.kind == "day"]
    texts = [i for i, one in enumerate(found) if one.kind == "either"]
    left = all(max(found[i].day, found[i].part) > 12 for i in texts)
    if days and left and all(one.day <= 12 for one in days):
        raise InputError(
            f"The dates are written in two ways, as {column.cite(found.index(days[0]))} and "
            f"{column.cite(texts[0])}. A spreadsheet may have swapped the day and month of the "
            "first kind. Import the dates into it again, as text."
        )


def _day_comes_first(found: list[Spelling], column: _Column) -> bool:
    open_ = {i: one for i, one in enumerate(found) if one.kind == "either"}
    day_first = next((i for i, one in open_.items() if one.day > 12), None)
    month_first = next((i for i, one in open_.items() if one.part > 12), None)
    if day_first is not None and month_first is not None:
        raise InputError(
            f"The day comes first in {column.cite(day_first)}, but the month in "
            f"{column.cite(month_first)}. Write all dates in one way."
        )
    if (proof := month_first if day_first is None else day_first) is not None:
        answer, reason = day_first is not None, f"as {column.cite(proof)} shows"
    else:
        (by_month, month_index), (by_day, day_index) = (
            _calendar({i: _as_day(one, first) for i, one in open_.items()}, column)
            for first in (False, True)
        )
        if by_month == by_day and month_index.equals(day_index):
            return True
        regular = [name for name in (by_month, by_day) if name in _STYLES.values()]
        if len(regular) != 1 or len({one.year for one in open_.values()}) == 1:
            example = next(i for i, one in open_.items() if one.day != one.part)
            raise InputError(
                f"The date {column.cite(example)} may have the day or the month first, and the "
                "others do not settle it. Add --dayfirst or --monthfirst."
            )
        answer, reason = by_day in regular, f"which makes them {regular[0]}"
    column.notes.append(_order_note(answer, reason))
    return answer


def _order_note(dayfirst: bool, reason: str) -> str:
    return f"The dates were read with the {'day' if dayfirst else 'month'} first, {reason}."


def _moment(one: Spelling) -> datetime.datetime | None:
    """The local time at which a date starts; None if the calendar has no such date."""
    year = one.year if one.year >= 100 else 2000 + one.year
    try:
        if one.kind == "week":
            return datetime.datetime.fromisocalendar(year, one.part, 1)
        month = (one.part - 1) * _MONTHS_IN.get(one.kind, 1) + 1
        return datetime.datetime(year, month, one.day) + datetime.timedelta(seconds=one.seconds)
    except ValueError:
        return None


def _calendar(group: dict[int, Spelling], column: _Column) -> tuple[str, pd.Index[Any]]:
    """The frequency and the labels of dates of one kind."""
    moments = [_moment(one) for one in group.values()]
    if None in moments:
        code = list(group)[moments.index(None)]
        raise InputError(
            f"The calendar has no date {column.cite(code)}. Correct it, or check --dayfirst and "
            "--monthfirst."
        )
    stamps = pd.DatetimeIndex(np.array(moments, dtype="datetime64[us]"))
    offsets = [one.offset for one in group.values()]
    if any(offsets) and _times_matter(stamps):
        column.notes.append("The times were converted to UTC.")
        stamps -= pd.to_timedelta(offsets, unit="s")
    return _labels(stamps, next(iter(group.values())).kind)


def _times_matter(stamps: pd.DatetimeIndex) -> bool:
    return not stamps.is_normalized and stamps.normalize().nunique() < stamps.nunique()


def _labels(stamps: pd.DatetimeIndex, kind: str) -> tuple[str, pd.Index[Any]]:
    if not _times_matter(stamps):
        stamps = stamps.normalize()
    style = {"year": "Y", "quarter": "Q"}.get(kind) or date_style(stamps)
    if kind == "month" and style == "D":
        style = "M"
    if kind == "half" and style != "Y":
        return "semiannual", stamps.to_period("Q")
    if style == "Y":
        return "annual", stamps.year.astype("int64")
    if style in ("Q", "M"):
        return _STYLES[style], stamps.to_period(style)
    days = stamps.normalize()
    weekly = kind == "week" or (days.min() < days.max() and stamps.day_of_week.nunique() == 1)
    return "weekly" if weekly else "daily", stamps


def _one_frequency(
    found: list[Spelling], frequency: str | None, column: _Column
) -> tuple[list[int], pd.Index[Any]]:
    """The distinct cells of the frequency wanted, and their labels."""
    kinds: dict[str, dict[int, Spelling]] = {}
    for code, one in enumerate(found):
        kinds.setdefault(one.kind, {})[code] = one
    parts: dict[str, tuple[list[int], pd.Index[Any]]] = {}
    for group in kinds.values():
        name, index = _calendar(group, column)
        codes, before = parts.get(name, ([], index[:0]))
        parts[name] = ([*codes, *group], before.append(index))
    if frequency is None and len(parts) == 1:
        return next(iter(parts.values()))
    if frequency == "quarterly" and frequency not in parts and "semiannual" in parts:
        frequency = "semiannual"  # They are labelled as quarters.
    if frequency is not None and frequency in parts:
        return parts[frequency]
    held = "; ".join(f"{name}, as {column.cite(codes[0])}" for name, (codes, _) in parts.items())
    cause = f"No dates are {frequency}" if frequency else "The dates mix frequencies"
    raise InputError(f"{cause}. They are {held}. Add --frequency {' or '.join(parts)}.")
