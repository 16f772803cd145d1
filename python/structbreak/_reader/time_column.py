"""Finding the column, or the pair of columns, that holds a table's dates."""

from __future__ import annotations

import re
from itertools import pairwise

from .._base.errors import InputError
from .cells import Column, cell_text, is_date, is_number, is_year
from .dates import looks_like_date
from .lookup import find_column
from .names import YEAR_NAMES, fold, is_time_name, listing

_PART_NAMES = {
    **dict.fromkeys(("month", "mon", "mo", "mm", "mth", "monat", "mois", "mes", "mese", "月"), "M"),
    **dict.fromkeys(("quarter", "qtr", "quartal", "trimestre"), "Q"),
    **dict.fromkeys(("half", "halbjahr", "semester", "semestre"), "H"),
}
_DAY_NAMES = ("day", "dd", "dy", "tag", "jour", "dia", "día", "日")
_ANNUAL = re.compile(r"(?i)annual( av(era)?ge?)?\.?|year|total|jahr|a01")
_UNNAMED = re.compile(r"column \d+")


def split_time(
    columns: list[Column], time: str | None, notes: list[str]
) -> tuple[Column | None, list[Column]]:
    """The dates, if there are any, and the other columns."""
    columns = [*map(_with_year_carried, columns[:2]), *columns[2:]]
    chosen = _detect(columns) if time is None else find_column(columns, time)
    if chosen is None:
        return None, columns
    others = [column for column in columns if column is not chosen]
    joined = _join_parts(chosen, others)
    if joined is None:
        return chosen, others
    dates, parts = joined
    names = [repr(column.name) for column in (chosen, *parts)]
    notes.append(f"The dates were put together from {', '.join(names[:-1])} and {names[-1]}.")
    return dates, [column for column in others if column not in parts]


def _mostly(column: Column, *, years: bool) -> bool:
    cells = column.sample()
    return 2 * sum(is_date(c) or (years and is_year(c)) for c in cells) > len(cells)


def _has_dates(column: Column) -> bool:
    # Years that come before quarters in one column do not make it a column of numbers.
    if column.parsed is not None:
        return False
    return _mostly(column, years=True) and any(map(is_date, column.sample()))


def _counts_evenly(column: Column) -> bool:
    """Whole numbers may be data, so without a telling name they need an even step."""
    if not all(cell_text(cell).lstrip("-").isdigit() for cell in column.sample()):
        return False
    texts = set(column.texts()) - {""}
    if not all(re.fullmatch(r"-?\d{1,18}", text) for text in texts) or len(texts) < 3:
        return False
    steps = [later - earlier for earlier, later in pairwise(sorted(map(int, texts)))]
    if all(map(is_year, texts)):
        return steps.count(1) >= 0.8 * len(steps) or len(set(steps)) == 1
    numbers = [int(text) for text in column.texts() if text]
    return len({later - earlier for earlier, later in pairwise(numbers)}) == 1


def _spells_dates_in_digits(column: Column) -> bool:
    """Dates such as 198401 or 1984.25, which only their order tells from data.

    The order may start again, at the next unit or the next table.
    """
    if 10 * sum(map(looks_like_date, sample := column.sample())) < 9 * len(sample):
        return False
    texts = [text for text in column.texts() if len(text) > 2]
    if len(set(texts)) < 4 or 2 * sum(map(is_year, texts)) > len(texts):
        return False
    keys = [text[3:] + text[:2] if text[2] == "." else text for text in texts]
    rises = [earlier < later for earlier, later in pairwise(keys) if earlier != later]
    return 10 * max(rises.count(True), rises.count(False)) >= 8 * len(rises)


def _with_year_carried(column: Column) -> Column:
    """Printed tables write "2020 Jan", and then "Feb"."""
    if column.parsed is not None or not any(map(is_part_of_year, column.cells[1:3])):
        return column
    year, cells = "", list[object]()
    for text in column.texts():
        if found := re.fullmatch(r"([12]\d{3})\*?[-:. ]+(.+)", text):
            year, text = found.groups()
        elif not year:
            return column
        cells.append(part_of_year(year, text) if is_part_of_year(text) else text)
    return Column(column.name, cells, column.lines, column.aliases)


def _detect(columns: list[Column]) -> Column | None:
    # A column that never changes, such as the day of the download, dates nothing.
    varying = [c for c in columns if c.varies()]
    dated = [column for column in varying if _has_dates(column)]
    named = [c for c in varying if is_time_name(c.name) and any(map(is_number, c.sample()))]
    for column in [] if dated else columns:
        could_date = fold(column.name) in YEAR_NAMES or column in named or column is columns[0]
        if could_date and _join_parts(column, columns):
            return column
    whole = [c for c in named if _mostly(c, years=True)] or named
    if dated and not any(is_time_name(column.name) for column in dated):
        dated += [c for c in whole if c not in dated and len(set(c.cells)) == len(c.cells)]
    candidates = dated or whole
    if any(column.cells != candidates[0].cells for column in candidates[1:]):
        shown = listing(f"{c.name!r} ({c.texts()[0]} on line {c.lines[0]})" for c in candidates)
        raise InputError(f"Several columns hold dates: {shown}. Choose with --time (time=).")
    if candidates:
        return candidates[0]
    if len(columns) > 1 and _spells_dates_in_digits(columns[0]):
        return columns[0]
    counters = [column for column in columns[:-1][:2] if _counts_evenly(column)]
    years = [column for column in counters if _mostly(column, years=True)]
    return next(iter(years or [c for c in counters if c is columns[0]]), None)


def part_of_year(year: str, part: object, kind: str = "") -> str:
    """One date from a year and a period within it; `kind` says which a bare number is."""
    text = cell_text(part)
    if coded := re.fullmatch(r"(?i)([MQSH]?)0?(\d{1,2})(月?)", text):
        letter = coded[1].upper() or ("M" if coded[3] else kind)
        is_padded = letter == "M" or text[1:2] == "0"
        return f"{year}{letter or '?'}{coded[2].zfill(2) if is_padded else coded[2]}"
    if quarter := re.fullmatch(r"(?i)([1-4])\. ?quartal|qtr ?([1-4])", text):
        return f"{year}Q{quarter[1] or quarter[2]}"
    if re.fullmatch(r"I{1,3}|IV", text):
        return f"{year} {text}"
    return year if _ANNUAL.fullmatch(text) else f"{text} {year}".strip()


def is_part_of_year(cell: object, kind: str = "") -> bool:
    date = part_of_year("2000", cell, kind)
    return cell != "" and not is_date(cell) and is_date(date)


def _without_decimals(column: Column) -> Column:
    """A file that held its years and quarters as doubles writes 2000.0 and 1.0."""
    if not any(str(cell).endswith("0") and "." in str(cell) for cell in column.sample()):
        return column
    cells: list[object] = [re.sub(r"^(\d+)\.0+$", r"\1", text) for text in column.texts()]
    return Column(column.name, cells, column.lines)


def _kind_of(part: Column, follows_year: bool) -> str:
    """What bare numbers count. Without a name, they must follow the year and fill it."""
    if fold(part.name) in _PART_NAMES:
        return _PART_NAMES[fold(part.name)]
    if not (follows_year and (_UNNAMED.fullmatch(part.name) or is_time_name(part.name))):
        return ""
    numbers = {text.lstrip("0") for text in part.texts()}
    return next(
        (
            kind
            for kind, count in (("M", 12), ("Q", 4))
            if numbers == set(map(str, range(1, count + 1)))
        ),
        "",
    )


def _join_parts(years: Column, others: list[Column]) -> tuple[Column, list[Column]] | None:
    """Dates from repeated years and a column of periods, and perhaps one of days."""
    if not _mostly(years := _without_decimals(years), years=True) or any(
        map(is_date, years.sample())
    ):
        return None
    if len(set(years.cells)) == len(years.cells):
        return None
    others = [column for column in others if column.name != years.name]
    has_days = any(fold(column.name) in _DAY_NAMES for column in others)
    for place, part in enumerate(others):
        whole = _without_decimals(part)
        kind, cells = _kind_of(whole, place == 0), whole.sample()
        are_parts = 2 * sum(is_part_of_year(cell, kind) for cell in cells) > len(cells)
        if not are_parts or not (has_days or part.varies()):
            continue
        year, dates = "", list[object]()
        for text, cell in zip(years.texts(), whole.cells, strict=True):
            year = text or year  # printed tables give the year once
            dates.append(part_of_year(year, cell, kind))
        is_plain = fold(years.name) in YEAR_NAMES or _UNNAMED.fullmatch(years.name)
        name = "date" if is_plain else years.name
        days = _day_column(others, place) if len(set(dates)) < len(dates) else None
        if days is not None:
            dates = [
                _with_day(str(date), day)
                for date, day in zip(dates, _without_decimals(days).texts(), strict=True)
            ]
        return Column(name, dates, years.lines), [part, *filter(None, [days])]
    return None


def _day_column(columns: list[Column], month: int) -> Column | None:
    for place, column in enumerate(columns):
        could_be = fold(column.name) in _DAY_NAMES or (
            place == month + 1 and _UNNAMED.fullmatch(column.name)
        )
        if could_be and all(
            re.fullmatch(r"([0-2]?\d|3[01])(\.0+)?", text) for text in set(column.texts())
        ):
            return column
    return None


def _with_day(month: str, day: str) -> str:
    return f"{month.replace('M', '-')}-{day:0>2}" if month[:1].isdigit() else f"{day} {month}"
