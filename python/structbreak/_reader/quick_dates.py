"""A whole column of days in digits, read at once. Any doubt is left to the general way."""

from __future__ import annotations

import re
from itertools import islice
from typing import NamedTuple

import numpy as np
import pandas as pd

FEWEST_DATES = 1000
MOST_SHAPES = 200
_SHAPE = str.maketrans("123456789", "0" * 9)
_SPACED = str.maketrans("./-:", "    ")
_ISO = re.compile(r"0000-00-00(?:[ T]00:00(?::00(?:\.0{1,6})?)?Z?)?")
_YEAR_FIRST = re.compile(r"0000/00?/00?( 00?:00(:00)?)?")
_YEAR_LAST = re.compile(r"00?([./-])00?(?:\1)0000( 00?:00(:00)?)?")


class QuickDays(NamedTuple):
    stamps: pd.DatetimeIndex
    proof: tuple[int, bool] | None = None
    """The row that settled the order of day and month, and whether the day comes first."""


def shapes(texts: list[str]) -> dict[str, int]:
    """Each way in which the texts are written, with 0 for every digit, and a place where it is."""
    joined, first = "\0".join(texts).translate(_SHAPE), texts[0].translate(_SHAPE)
    is_as_long = len(joined) == len(texts) * (len(first) + 1) - 1
    if is_as_long and joined == (first + "\0") * (len(texts) - 1) + first:
        return {first: 0}
    found = joined.split("\0")
    return {shape: found.index(shape) for shape in islice(set(found), MOST_SHAPES)}


def quick_days(cells: list[object], dayfirst: bool | None) -> QuickDays | None:
    texts = list(map(str, cells))
    first = texts[0].translate(_SHAPE)
    forms = (_ISO, _YEAR_FIRST, _YEAR_LAST) if len(texts) >= FEWEST_DATES else (_ISO,)
    form = next((form for form in forms if form.fullmatch(first)), None)
    if form is None or not all(map(form.fullmatch, written := shapes(texts))):
        return None
    try:
        if form is _ISO:
            is_utc = any(shape.endswith("Z") for shape in written)
            plain = [text.rstrip("Z") for text in texts] if is_utc else texts
            days = QuickDays(pd.DatetimeIndex(np.array(plain, dtype="datetime64[us]")))
        elif len({shape.count(":") for shape in written}) == 1:
            days = _from_fields(texts, form is _YEAR_FIRST, dayfirst)
        else:
            return None
    except ValueError:
        return None
    return days if days.stamps.min().year >= 1000 and days.stamps.max().year < 3000 else None


def _from_fields(texts: list[str], year_first: bool, dayfirst: bool | None) -> QuickDays:
    spaced = " ".join(texts).translate(_SPACED)
    fields = np.fromstring(spaced, np.int64, sep=" ").reshape(len(texts), -1).T
    year, month, day, *clock = fields if year_first else [fields[2], *fields[:2], *fields[3:]]
    proof = None
    if not year_first and dayfirst is None:
        dayfirst = bool(month.max() > 12)
        proof = (int(np.argmax((month if dayfirst else day) > 12)), dayfirst)
        if dayfirst == (day.max() > 12):
            raise ValueError("The order of day and month is not settled.")
    if dayfirst and not year_first:
        month, day = day, month
    months = ((year - 1970) * 12 + month - 1).astype("datetime64[M]")
    days = months.astype("datetime64[D]") + (day - 1)
    is_real = (month >= 1) & (month <= 12) & (days.astype("datetime64[M]") == months)
    if not is_real.all() or any(p.max() >= n for p, n in zip(clock, (24, 60, 60), strict=False)):
        raise ValueError("The calendar has no such date.")
    seconds = sum(part * unit for part, unit in zip(clock, (3600, 60, 1), strict=False))
    stamps = days.astype("datetime64[us]") + seconds * np.timedelta64(1, "s")
    return QuickDays(pd.DatetimeIndex(stamps), proof)
