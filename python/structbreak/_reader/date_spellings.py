"""What one cell says about a date. What only the whole column can settle is left open."""

from __future__ import annotations

import datetime
import re
import unicodedata
from typing import NamedTuple

import numpy as np
import pandas as pd

# English, German, French, Spanish, Italian, Portuguese, Dutch and Nordic, without accents.
_MONTHS = (
    "january januar janner janvier enero gennaio janeiro januari",
    "february februar fevrier febrero febbraio fevereiro februari",
    "march marz maerz mrz mars marzo marco maart mrt marts",
    "april avril abril aprile",
    "may mai mayo maggio maio mei maj",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august aout agosto augustus augusti",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dicembre dezembro desember",
)
_ROMAN = {"i": 1, "ii": 2, "iii": 3, "iv": 4}

# Most cells that are no dates fail one of these two, which spares trying every pattern.
_LONGEST = 80
_DIGIT_PAIR = re.compile(r"\d\d")
_YEAR = r"(?P<year>[12]\d{3})"
_ANY_YEAR = r"'?(?P<year>[12]\d{3}|\d\d)"
_GAP = r"[-\s/.:_,]*"
_QUARTER = r"(?:q|t|k|kv|kw|qtr|quarter|quartal|trim|trimestre|kvartal|kwartaal)"
_NAME = r"(?P<name>[a-z]{3,10})"
_NTH = r"(?:st|nd|rd|th|er|e|o)?"
_DAY = r"(?P<day>\d\d?)"
_PART = r"(?P<part>\d\d?)"
_CLOCK = re.compile(
    r"(?<=\d)(?:t|,?\s+|:(?=\d\d:\d\d:\d\d$))(\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))?\s*([ap]m)?"
    r"\s*(z|utc|gmt|[+-]\d\d(?::?\d\d)?)?$"
)
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*[.,\s]+")
_PATTERNS = [
    (kind, re.compile(pattern))
    for kind, pattern in (
        ("day", rf"{_YEAR}[-/.]\s?{_PART}[-/.]\s?{_DAY}\.?"),
        ("day", rf"{_YEAR}m?(?P<part>0[1-9]|1[0-2])d?(?P<day>[0-2]\d|3[01])"),
        ("either", rf"{_DAY}[-/.]\s?{_PART}[-/.]\s?{_ANY_YEAR}"),
        ("year", rf"(?:yr|fy|y)?\s?{_YEAR}(?:{_GAP}(?:a1?|jj00)|\s*\[yr\d{{4}}\])?"),
        ("quarter", rf"{_ANY_YEAR}{_GAP}{_QUARTER}{_GAP}0?(?P<part>[1-4])"),
        ("quarter", rf"{_QUARTER}{_GAP}(?P<part>[1-4]){_GAP}{_ANY_YEAR}"),
        ("quarter", rf"(?P<part>[1-4]){_NTH}{_GAP}{_QUARTER}{_GAP}{_ANY_YEAR}"),
        ("quarter", rf"{_YEAR}{_GAP}(?P<part>[1-4]){_NTH}{_GAP}{_QUARTER}\.?"),
        ("quarter", rf"{_YEAR}{_GAP}q?(?P<roman>i{{1,3}}|iv)"),
        ("half", rf"{_YEAR}{_GAP}[hs](?P<part>[12])"),
        ("week", rf"{_YEAR}{_GAP}w{_PART}"),
        ("month", rf"{_YEAR}{_GAP}mm?{_PART}"),
        ("month", rf"{_YEAR}(?P<part>0[1-9]|1[0-2])"),
        ("month", rf"{_YEAR}[-/](?P<part>\d\d)"),
        ("part", rf"{_YEAR}[-/:\s]\s?{_PART}"),
        ("part", rf"(?P<part>[1-9])[-/]{_YEAR}"),
        ("month", rf"m?{_PART}[-/.\s]{_YEAR}"),
        ("month", rf"{_YEAR}{_GAP}{_NAME}\.?"),
        ("month", rf"{_NAME}{_GAP}(?:de )?{_ANY_YEAR}"),
        ("day", rf"{_DAY}{_NTH}{_GAP}(?:de )?{_NAME}{_GAP}(?:de )?{_ANY_YEAR}"),
        ("day", rf"{_NAME}{_GAP}{_DAY}{_NTH}[-\s/.,]+{_ANY_YEAR}"),
        ("day", rf"{_YEAR}{_GAP}{_NAME}{_GAP}{_DAY}"),
    )
]


class Spelling(NamedTuple):
    """The numbers in a date."""

    kind: str
    """year, half, quarter, month, week or day; part: a quarter or a month; either: a day whose
    `day` and `part` are as written, and may have to be swapped."""
    year: int
    """Below 100 if the century was left out."""
    part: int = 1
    day: int = 1
    seconds: float = 0.0
    """Since midnight."""
    offset: float = 0.0
    """Seconds ahead of UTC."""


def plain_text(cell: object) -> str:
    """A cell in lower case without accents. A whole number loses its decimals."""
    if isinstance(cell, pd.Period) and cell.freqstr[0] not in "YQM":
        cell = cell.start_time
    elif isinstance(cell, np.datetime64):
        cell = pd.Timestamp(cell)
    text = cell.isoformat() if isinstance(cell, datetime.date) else str(cell)
    if not text.isascii():
        letters = unicodedata.normalize("NFKD", re.sub("[\u2010-\u2015]", "-", text))
        text = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return re.sub(r"^(-?\d+)[.,]0+$", r"\1", " ".join(text.lower().split()))


def spelling(text: str) -> Spelling | None:
    """Read the `plain_text` of a cell; None if it is not a date."""
    if len(text) > _LONGEST or _DIGIT_PAIR.search(text) is None:
        return None
    text, seconds, offset = _without_clock(_WEEKDAY.sub("", text))
    for kind, pattern in _PATTERNS:
        if match := pattern.fullmatch(text):
            found = match.groupdict()
            if "name" in found:
                part = _month(found["name"])
                if part is None:
                    continue
            else:
                part = _ROMAN[found["roman"]] if "roman" in found else int(found.get("part", 1))
            if kind == "month" and part == 13 and "m" in text:
                # Labour statistics file the annual average as a thirteenth month.
                return Spelling("year", int(found["year"]))
            day = int(found.get("day", 1))
            return Spelling(kind, int(found["year"]), part, day, seconds, offset)
    return None


def _month(name: str) -> int | None:
    months = [
        month
        for month, names in enumerate(_MONTHS, start=1)
        if any(full.startswith(name) for full in names.split())
    ]
    return months[0] if len(months) == 1 else None


def _without_clock(text: str) -> tuple[str, float, float]:
    clock = _CLOCK.search(text) if ":" in text else None
    if clock is None or int(clock[1]) > 23 or int(clock[2]) > 59:
        return text, 0.0, 0.0
    hour = int(clock[1]) % 12 + 12 * (clock[4] == "pm") if clock[4] else int(clock[1])
    offset = 0
    if clock[5] and clock[5][0] in "+-":
        digits = clock[5][1:].replace(":", "")
        offset = int(clock[5][0] + "1") * (3600 * int(digits[:2]) + 60 * int(digits[2:] or 0))
    return text[: clock.start()], 3600 * hour + 60 * int(clock[2]) + float(clock[3] or 0), offset
