"""What one cell says about a date. What only the whole column can settle is left open."""

from __future__ import annotations

import datetime
import re
import unicodedata
from functools import lru_cache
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
_SHORT_MONTHS = "jfmamjjasond"
# Three months' initials, such as DJF, stand for the middle one.
SEASONS = {(_SHORT_MONTHS * 3)[month + 10 : month + 13]: month for month in range(1, 13)}
_ERAS = {"明治m": 1867, "大正t": 1911, "昭和s": 1925, "平成h": 1988, "令和r": 2018}
_ERA = re.compile(
    r"(明治|大正|昭和|平成|令和) ?(\d\d?|元)(?= ?[年./])"
    r"|([mtshr])(\d\d?|元)(?= ?年|([./])\d\d?(\5\d\d?)?$)"
)
_FOOTNOTE = re.compile(
    r"(?<=[\d\w])(\s*\*+|\s*[(\[][epr][)\]]|\s+\(?\d[)/]|\s*\[note \d+\]|(?<=\d)\s?[pr]"
    r"|(?:(?<=[a-z] \d\d)|(?<=[a-z] \d{4})) \d)$"
)
_ROMAN = {"i": 1, "ii": 2, "iii": 3, "iv": 4}

# Most cells that are no dates fail one of these two, which spares trying every pattern.
_LONGEST = 80
_DIGIT_PAIR = re.compile(r"\d\d")
_YEAR = r"(?P<year>[12]\d{3})"
_ANY_YEAR = r"'?(?P<year>[12]\d{3}|\d\d)"
_GAP = r"[-\s/.:_,]*"
_QUARTER = r"(?:q|t|k|kv|kw|qtr|quarter|quartal|trim|trimestre|kvartal|kwartaal)"
_HALF = r"(?:h|s|half|halbjahr|semester|semestre)"
_SEASON = rf"(?P<season>{'|'.join(SEASONS)})"
_NAME = r"(?P<name>[a-z]{3,10})"
_NTH = r"(?:st|nd|rd|th|er|e|o|°)?"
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
        # Labour statistics file the annual average as a fifth quarter, a third half or month 13.
        ("year", rf"{_YEAR}{_GAP}(?:q05|s03|m13)"),
        ("quarter", rf"{_QUARTER}{_GAP}(?P<part>[1-4]){_GAP}{_ANY_YEAR}"),
        ("quarter", rf"(?P<part>[1-4]){_NTH}{_GAP}{_QUARTER}{_GAP}{_ANY_YEAR}"),
        ("quarter", rf"{_YEAR}{_GAP}(?P<part>[1-4]){_NTH}{_GAP}{_QUARTER}\.?"),
        ("quarter", rf"{_YEAR}{_GAP}q?(?P<roman>i{{1,3}}|iv)"),
        ("half", rf"{_YEAR}{_GAP}{_HALF}{_GAP}0?(?P<part>[12])"),
        ("half", rf"{_HALF}{_GAP}0?(?P<part>[12])[-\s/.]+{_YEAR}"),
        ("half", rf"(?P<part>[12]){_NTH}{_GAP}{_HALF}{_GAP}{_YEAR}"),
        ("year", rf"{_YEAR} ?年度?"),
        ("month", rf"{_YEAR} ?年 ?{_PART} ?月"),
        ("day", rf"{_YEAR} ?年 ?{_PART} ?月 ?{_DAY} ?日"),
        ("quarter", rf"{_YEAR} ?年 ?第?(?P<part>[1-4]) ?(?:四半期|季度)"),
        ("season", rf"{_YEAR}{_GAP}{_SEASON}"),
        ("season", rf"{_SEASON}{_GAP}{_YEAR}"),
        ("months", rf"{_NAME}(?: ?- ?| to )(?P<last>[a-z]{{3,10}}) {_YEAR}"),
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
    """year, half, quarter, month, week or day; season: the middle of three months; part: a quarter
    or a month; either: a day whose `day` and `part` are as written, and may have to be swapped."""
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
    if len(text) > _LONGEST:
        return None
    if era := _ERA.match(text):
        year = (era[2] or era[4]).replace("元", "1")
        first = next(first for names, first in _ERAS.items() if (era[1] or era[3]) in names)
        text = f"{first + int(year)}{text[era.end() :]}"
        text = text.replace(".", "m") if re.fullmatch(r"\d+\.\d+", text) else text
    if _DIGIT_PAIR.search(text) is None:
        return None
    return _matched(text) or (
        _matched(text[: mark.start()]) if (mark := _FOOTNOTE.search(text)) else None
    )


def _matched(text: str) -> Spelling | None:
    text, seconds, offset = _without_clock(_WEEKDAY.sub("", text))
    for kind, pattern in _PATTERNS:
        if match := pattern.fullmatch(text):
            found = match.groupdict()
            year = int(found["year"])
            if kind == "season":
                return Spelling("season", year, SEASONS[found["season"]])
            if kind == "months":
                return _three_months(_month(found["name"]), _month(found["last"]), year)
            if "name" in found:
                part = _month(found["name"])
                if part is None:
                    continue
            else:
                part = _ROMAN[found["roman"]] if "roman" in found else int(found.get("part", 1))
            return Spelling(kind, year, part, int(found.get("day", 1)), seconds, offset)
    return None


def _three_months(first: int | None, last: int | None, year: int) -> Spelling | None:
    """Nov-Jan 2020 ends in 2020."""
    if first is None or last is None or (last - first) % 12 != 2:
        return None
    return Spelling("season", year - (last == 1), first % 12 + 1)


@lru_cache(maxsize=256)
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
