"""Finding the column, or the pair of columns, that holds a table's dates."""

from __future__ import annotations

import re
from itertools import pairwise

from .._base.errors import InputError
from .cells import Column, cell_text, is_date, is_number, is_year
from .dates import looks_like_date
from .names import YEAR_NAMES, find_name, fold, is_time_name, listing

_PART_NAMES = {"month": "M", "monat": "M", "mois": "M", "quarter": "Q", "qtr": "Q", "quartal": "Q"}


def split_time(
    columns: list[Column], time: str | None, notes: list[str]
) -> tuple[Column | None, list[Column]]:
    """The dates, if there are any, and the other columns."""
    by_name = {column.name: column for column in columns}
    chosen = _detect(columns) if time is None else by_name[find_name(by_name, time)]
    if chosen is None:
        return None, columns
    others = [column for column in columns if column is not chosen]
    joined = _join_parts(chosen, others)
    if joined is None:
        return chosen, others
    dates, part = joined
    notes.append(f"The dates were put together from {chosen.name!r} and {part.name!r}.")
    return dates, [column for column in others if column is not part]


def _sample(column: Column) -> list[object]:
    cells = [cell for cell in column.cells if cell != ""]
    return cells[:: len(cells) // 30 + 1]


def _mostly(column: Column, *, years: bool) -> bool:
    cells = _sample(column)
    return 2 * sum(is_date(c) or (years and is_year(c)) for c in cells) > len(cells)


def _has_dates(column: Column) -> bool:
    # Years that come before quarters in one column do not make it a column of numbers.
    return _mostly(column, years=True) and any(map(is_date, _sample(column)))


def _counts_evenly(column: Column) -> bool:
    """Whole numbers may be data, so without a telling name they need an even step."""
    texts = set(column.texts()) - {""}
    if not all(re.fullmatch(r"-?\d{1,18}", text) for text in texts) or len(texts) < 3:
        return False
    steps = [later - earlier for earlier, later in pairwise(sorted(map(int, texts)))]
    if all(map(is_year, texts)):
        return steps.count(1) >= 0.8 * len(steps) or len(set(steps)) == 1
    numbers = [int(text) for text in column.texts() if text]
    return len({later - earlier for earlier, later in pairwise(numbers)}) == 1


def _spells_dates_in_digits(column: Column) -> bool:
    """Dates such as 198401 or 1984.25, which only their order tells from data."""
    texts = column.texts()
    if not all(map(looks_like_date, texts)) or all(map(is_year, texts)) or len(texts) < 4:
        return False
    keys = [text[3:] + text[:2] if text[2] == "." else text for text in texts]
    return sorted(set(keys)) in (keys, keys[::-1])


def _detect(columns: list[Column]) -> Column | None:
    # A column that never changes, such as the day of the download, dates nothing.
    varying = [c for c in columns if len(set(c.cells)) > 1 or len(c.cells) == 1]
    dated = [column for column in varying if _has_dates(column)]
    named = [c for c in varying if is_time_name(c.name) and any(map(is_number, _sample(c)))]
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
    """One date from a year and a month or quarter; `kind` says which a bare number is."""
    text = cell_text(part)
    coded = re.fullmatch(r"(?i)([MQ]?)0?(\d{1,2})", text)
    if coded is None:
        quarter = re.fullmatch(r"(?i)([1-4])\. ?quartal|qtr ?([1-4])", text)
        return f"{year}Q{quarter[1] or quarter[2]}" if quarter else f"{text} {year}".strip()
    letter = coded[1].upper() or kind
    return f"{year}M{coded[2]:0>2}" if letter == "M" else f"{year}{letter or '?'}{coded[2]}"


def is_part_of_year(cell: object, kind: str = "") -> bool:
    date = part_of_year("2000", cell, kind)
    return cell != "" and not is_date(cell) and is_date(date)


def _without_decimals(column: Column) -> Column:
    """A file that held its years and quarters as doubles writes 2000.0 and 1.0."""
    if not any(str(cell).endswith("0") and "." in str(cell) for cell in _sample(column)):
        return column
    cells: list[object] = [re.sub(r"^(\d+)\.0+$", r"\1", text) for text in column.texts()]
    return Column(column.name, cells, column.lines)


def _join_parts(years: Column, others: list[Column]) -> tuple[Column, Column] | None:
    """Dates from repeated years and a column of months or quarters."""
    years = _without_decimals(years)
    if len(set(years.cells)) == len(years.cells) or not _mostly(years, years=True):
        return None
    if any(map(is_date, _sample(years))):
        return None
    for part in others:
        kind, cells = (
            _PART_NAMES.get(fold(part.name), ""),
            _sample(whole := _without_decimals(part)),
        )
        are_parts = 2 * sum(is_part_of_year(cell, kind) for cell in cells) > len(cells)
        if are_parts and len(set(part.cells)) > 1:
            year = ""
            dates: list[object] = []
            for text, cell in zip(years.texts(), whole.cells, strict=True):
                year = text or year  # printed tables give the year once
                dates.append(part_of_year(year, cell, kind))
            name = "date" if fold(years.name) in YEAR_NAMES else years.name
            return Column(name, dates, years.lines), part
    return None
