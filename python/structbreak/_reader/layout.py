"""Bringing a table to one layout: dates down the rows, and perhaps a column of units."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

from .._base.errors import InputError
from .cells import Column, cell_text, is_number, is_value, is_year
from .date_spellings import plain_text, spelling
from .lookup import as_asked, find_column
from .names import find_name, fold, listing, without_footnotes
from .numbers import holds_text
from .row_names import find_row, how_to_narrow, identifiers_of, row_names
from .table import Table
from .time_column import is_part_of_year, part_of_year, split_time

_MOST_YEAR_COLUMNS = 60
_SEASON_WORDS = {"spring", "summer", "autumn", "fall", "winter"}


@dataclass
class Request:
    """What the user asked for."""

    columns: list[str] | None
    time: str | None
    entity: str | None
    where: Mapping[str, object]


@dataclass
class Layout:
    """The columns asked for, and the rest, which may yet tell units apart."""

    time: Column | None
    entity: Column | None
    chosen: list[Column]
    others: list[Column]


def arrange(table: Table, request: Request, notes: list[str]) -> Layout:
    if table.dates:
        return _from_across(table, request, notes)
    columns = _named(table.columns, request)
    if request.where:
        first, keys = columns[0], map(fold, (*request.where, request.entity))
        if fold(first.name) in keys or not is_value(first.cells[0]):
            columns[0] = _filled_down(first, notes)  # while the rows that name units are there
        rows = _rows_where(columns, request.where)
        columns = [column.take(rows) for column in columns]
    columns = _months_down(columns, notes)
    entity = None if request.entity is None else find_column(columns, request.entity)
    time, rest = split_time([c for c in columns if c is not entity], request.time, notes)
    if request.columns is None:
        return Layout(time, entity, rest, rest)
    # A column that was taken for the dates or the units can still be a regressor.
    return Layout(
        time, entity, [as_asked(find_column(columns, name), name) for name in request.columns], rest
    )


def _named(columns: list[Column], request: Request) -> list[Column]:
    """Drop what a trailing separator leaves, and give every other column a name of its own."""
    kept = [
        column if column.name else column.named(f"column {position}")
        for position, column in enumerate(columns, start=1)
        if column.name or any(cell != "" for cell in column.cells)
    ]
    asked = {
        fold(n) for n in (*(request.columns or ()), request.time, request.entity, *request.where)
    }
    for name, count in Counter(column.name for column in kept).items():
        if count > 1 and (request.columns is None or fold(name) in asked):
            twins = [column for column in kept if column.name == name]
            if any(map(holds_text, twins)) and sum(not holds_text(c) for c in twins) <= 1:
                best = min(twins, key=holds_text)
                kept = [c for c in kept if c.name != name or c is best]
                continue
            counts = Counter(column.name for column in kept[1:])
            others = ", or choose others with --column (column=)" * (1 in counts.values())
            raise InputError(f"The file has two columns named {name!r}. Rename one{others}.")
    return kept


def _rows_where(columns: list[Column], where: Mapping[str, object]) -> list[int]:
    rows = list(range(len(columns[0].cells)))
    for name, value in where.items():
        column = find_column(columns, name)
        texts = column.texts()
        found = find_name((texts[i] for i in rows), cell_text(value), f"{column.name} called")
        rows = [i for i in rows if texts[i] == found]
    return rows


def _whole_year(parts: list[Column]) -> list[Column]:
    """The finest periods that fill a year. Tables add seasons and halves to their months."""
    kinds: dict[str, list[Column]] = {}
    for part in parts:
        found = spelling(plain_text(part_of_year("2000", part.name)))
        kinds.setdefault("" if found is None else found.kind, []).append(part)
    for kind, count in (("month", 12), ("season", 12), ("quarter", 4), ("season", 4), ("half", 2)):
        if len({fold(part.name) for part in kinds.get(kind, ())}) == count:
            return kinds[kind]
    return []


def _are_numbered_series(parts: list[Column], columns: list[Column]) -> bool:
    """As s1 and s2 are, or q1 to q4 beside q0 or q6. A period one past the last is the average."""
    coded = re.fullmatch(r"([A-Za-z])0?1", parts[0].name) if parts else None
    if coded is None:
        return False
    siblings = (re.fullmatch(rf"{coded[1]}(\d{{1,9}})", column.name) for column in columns)
    numbers = [int(found[1]) for found in siblings if found]
    return coded[0] in ("s1", "S1", "h1") or min(numbers) == 0 or max(numbers) > len(parts) + 1


def _holds_years(column: Column) -> bool:
    return all(map(is_year, column.sample())) and all(map(is_year, column.cells))


def _months_down(columns: list[Column], notes: list[str]) -> list[Column]:
    """Unfold a table with a row for each year and a column for each month or quarter."""
    if len(columns) > _MOST_YEAR_COLUMNS:
        return columns
    parts = _whole_year([column for column in columns if is_part_of_year(column.name)])
    years = (
        next((c for c in columns if c not in parts and _holds_years(c)), None) if parts else None
    )
    if years is None or _are_numbered_series(parts, columns):
        return columns
    places = [(row, part) for row in range(len(years.cells)) for part in parts]
    lines = [years.lines[row] for row, _ in places]
    unused = [c.name for c in columns if c is not years and c not in parts]
    notes.append(
        f"The columns {parts[0].name} to {parts[-1].name} were read as one series, 'value'"
        + (f"; {listing(unused)} were left out." if unused else ".")
    )
    texts = years.texts()
    return [
        Column("date", [part_of_year(texts[row], part.name) for row, part in places], lines),
        Column("value", [part.cells[row] for row, part in places], lines),
    ]


def _from_across(table: Table, request: Request, notes: list[str]) -> Layout:
    if request.time is not None:
        raise InputError("The dates run across this file's columns. Leave out --time (time=).")
    identifiers = identifiers_of(table)
    rows = _rows_where([*identifiers, table.columns[min(table.dates)]], request.where)
    identifiers = [column.take(rows) for column in identifiers]
    dates = list(table.dates.values())
    notes.append("The dates run across the columns, so each row was read as a series.")
    between = [j for j in range(min(table.dates), max(table.dates)) if j not in table.dates]
    if undated := [j + 1 for j in between if any(map(is_number, table.columns[j].cells))]:
        notes.append(f"Columns of numbers with no date above were left out: {listing(undated)}.")

    def series(name: str, picked: Sequence[int]) -> Column:
        cells = [table.columns[j].cells[rows[i]] for i in picked for j in table.dates]
        return Column(name, cells, [table.columns[0].lines[rows[i]] for i in picked for _ in dates])

    if request.entity is not None:
        units = find_column(identifiers, request.entity)
        for unit, count in Counter(units.cells).most_common(1):
            if count > 1:
                same = [i for i, cell in enumerate(units.cells) if cell == unit]
                advice = how_to_narrow([column.take(same) for column in identifiers])
                raise InputError(f"{count} rows belong to {unit}. {advice}")
        values = series("value", range(len(rows)))
        for name in request.columns or ():
            find_name([values.name], name)
        entity = Column(units.name, [unit for unit in units.cells for _ in dates], values.lines)
        time = Column("date", dates * len(rows), [table.header_line] * len(values.cells))
        return Layout(time, entity, [values], [values])
    written = row_names(identifiers, [table.columns[0].lines[row] for row in rows])
    names = without_footnotes(written, table.footnotes)
    every = [series(name, [i]) for i, name in enumerate(names)]
    asked = request.columns or [name for name, count in Counter(names).items() if count > 1]
    found = [(find_row(names, identifiers, name), fold(name)) for name in asked]
    chosen = [
        every[i].named(written[i]) if fold(written[i]) == key else every[i] for i, key in found
    ]
    time = Column("date", dates, [table.header_line] * len(dates))
    return Layout(time, None, chosen or every, every)


def find_units(layout: Layout, dates: pd.Index[Any], notes: list[str]) -> Column | None:
    """The column of units, which a table needs if its dates repeat."""
    assert layout.time is not None
    units = None if layout.entity is None else _filled_down(layout.entity, notes)
    if units is not None and "" in (labels := units.texts()):
        raise InputError(f"Line {units.lines[labels.index('')]} has no {units.name!r}. Fill it in.")
    codes = dates.factorize()[0].tolist()
    keys = codes if units is None else list(zip(units.texts(), codes, strict=True))
    key, count = Counter(keys).most_common(1)[0]
    if count == 1:
        return units
    texts = [column for column in layout.others if holds_text(column)]
    same = [row for row, other in enumerate(keys) if other == key]
    advice = how_to_narrow([column.take(same) for column in texts])
    if units is None:
        if found := next((column for column in texts if _tells_apart(column, codes)), None):
            notes.append(f"The dates repeat, so {found.name!r} was taken for a panel's units.")
            return _filled_down(found, notes)
        # Numbers may be data, so they are only suggested.
        if found := next((c for c in layout.others if _tells_apart(c, codes)), None):
            advice = f'If this is a panel of {found.name!r}, add --entity "{found.name}" (entity=).'
        else:
            advice += " If this is a panel, name its units with --entity (entity=)."
    raise InputError(
        f"The date {dates[same[0]]} is a duplicate: it occurs on lines "
        f"{listing((layout.time.lines[row] for row in same), 5)}. {advice}"
    )


def _tells_apart(column: Column, dates: list[int]) -> bool:
    labels = _filled_down(column, []).texts()
    distinct = set(labels)
    if len(distinct) <= 12 and all(
        is_part_of_year(text) or fold(text) in _SEASON_WORDS for text in distinct
    ):
        return False
    repeats = 2 * len(distinct) <= len(dates) and "" not in labels
    return repeats and len(set(zip(labels, dates, strict=True))) == len(dates)


def _filled_down(units: Column, notes: list[str]) -> Column:
    """Merged cells and printed tables name each unit once, in the first of its rows."""
    if "" not in units.cells or units.cells[0] == "":
        return units
    named = [text for text in units.texts() if text]
    if len(set(named)) < len(named):
        return units
    notes.append(f"{units.name!r} names each unit once, so its empty cells repeat the one above.")
    cells: list[object] = []
    for cell in units.cells:
        cells.append(cells[-1] if cell == "" else cell)
    return Column(units.name, cells, units.lines)
