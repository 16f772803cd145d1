"""Bringing a table to one layout: dates down the rows, and perhaps a column of units."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

from .._base.errors import InputError
from .cells import Column, cell_text, is_value, is_year
from .names import find_name, fold, listing, name_listing
from .numbers import holds_text
from .table import Table
from .time_column import is_part_of_year, part_of_year, split_time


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
    entity = None if request.entity is None else _find(columns, request.entity)
    time, rest = split_time([c for c in columns if c is not entity], request.time, notes)
    if request.columns is None:
        return Layout(time, entity, rest, rest)
    # A column that was taken for the dates or the units can still be a regressor.
    return Layout(time, entity, [_find(columns, name) for name in request.columns], rest)


def _find(columns: Sequence[Column], wanted: str) -> Column:
    name = find_name((column.name for column in columns), wanted)
    return next(column for column in columns if column.name == name)


def _named(columns: list[Column], request: Request) -> list[Column]:
    """Drop what a trailing separator leaves, and give every other column a name of its own."""
    kept = [
        Column(column.name or f"column {position}", column.cells, column.lines)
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
            raise InputError(
                f"The file has two columns named {name!r}. Rename one, or choose others with "
                "--column (column=)."
            )
    return kept


def _rows_where(columns: list[Column], where: Mapping[str, object]) -> list[int]:
    rows = list(range(len(columns[0].cells)))
    for name, value in where.items():
        column = _find(columns, name)
        texts = column.texts()
        found = find_name((texts[i] for i in rows), cell_text(value), f"{column.name} called")
        rows = [i for i in rows if texts[i] == found]
    return rows


def _months_down(columns: list[Column], notes: list[str]) -> list[Column]:
    """Unfold a table with a row for each year and a column for each month or quarter."""
    parts = [column for column in columns if is_part_of_year(column.name)]
    years = next((c for c in columns if c not in parts and all(map(is_year, c.cells))), None)
    dates = {part_of_year("2000", part.name) for part in parts}
    quarters = dates == {f"2000Q{number}" for number in range(1, 5)}
    if years is None or not (len(dates) == 12 or quarters):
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


def _identifiers(table: Table) -> list[Column]:
    """The columns that say what each row is. One headed "unit,geo\\time" holds two."""
    found = []
    for position, column in enumerate(table.columns):
        if position in table.dates or all(cell == "" for cell in column.cells):
            continue
        names = re.sub(r"\s*\\.*", "", column.name).split(",")
        parts = [text.split(",") for text in column.texts()]
        if len(names) == 1 or any(len(part) != len(names) for part in parts):
            names, parts = [",".join(names)], [[text] for text in column.texts()]
        for j, name in enumerate(names):
            cells: list[object] = [part[j].strip() for part in parts]
            found.append(Column(name.strip() or f"column {position + 1}", cells, column.lines))
    return found


def _row_names(identifiers: list[Column], count: int) -> list[str]:
    """Names from the first column that tells all rows apart, or else from as many as it takes."""
    for column in identifiers:
        if len(set(column.cells)) == count and "" not in column.cells:
            return column.texts()
    keys: list[tuple[str, ...]] = [()] * count
    for column in identifiers:
        longer = [(*key, text) for key, text in zip(keys, column.texts(), strict=True)]
        if len(set(longer)) > len(set(keys)):
            keys = longer
    return [",".join(key) or "value" for key in keys]


def _find_row(names: list[str], identifiers: list[Column], wanted: str) -> int:
    """The row with this name, or the only one that has it in an identifying cell."""
    labels = [names, *(column.texts() for column in identifiers)]
    label = find_name((text for texts in labels for text in texts), wanted, "series")
    rows = next([i for i, text in enumerate(ts) if text == label] for ts in labels if label in ts)
    if len(rows) > 1:
        raise InputError(
            f"{len(rows)} rows match {wanted!r}. {_narrow([c.take(rows) for c in identifiers])}"
        )
    return rows[0]


def _narrow(columns: list[Column]) -> str:
    varying = [column for column in columns if len(set(column.cells)) > 1]
    if not varying:
        return "Remove the repeated rows."
    shown = "; ".join(f"{column.name}: {name_listing(column.texts(), 5)}" for column in varying[:6])
    example = f"{varying[0].name}={varying[0].texts()[0]}"
    return f'They differ in {shown}. Choose with --where "{example}" (where=).'


def _from_across(table: Table, request: Request, notes: list[str]) -> Layout:
    if request.time is not None:
        raise InputError("The dates run across this file's columns. Leave out --time (time=).")
    identifiers = _identifiers(table)
    rows = _rows_where([*identifiers, table.columns[min(table.dates)]], request.where)
    identifiers = [column.take(rows) for column in identifiers]
    dates = list(table.dates.values())
    notes.append("The dates run across the columns, so each row was read as a series.")

    def series(name: str, picked: Sequence[int]) -> Column:
        cells = [table.columns[j].cells[rows[i]] for i in picked for j in table.dates]
        return Column(name, cells, [table.columns[0].lines[rows[i]] for i in picked for _ in dates])

    if request.entity is not None:
        units = _find(identifiers, request.entity)
        for unit, count in Counter(units.cells).most_common(1):
            if count > 1:
                same = [i for i, cell in enumerate(units.cells) if cell == unit]
                advice = _narrow([column.take(same) for column in identifiers])
                raise InputError(f"{count} rows belong to {unit}. {advice}")
        values = series("value", range(len(rows)))
        for name in request.columns or ():
            find_name([values.name], name)
        entity = Column(units.name, [unit for unit in units.cells for _ in dates], values.lines)
        time = Column("date", dates * len(rows), [table.header_line] * len(values.cells))
        return Layout(time, entity, [values], [values])
    names = _row_names(identifiers, len(rows))
    every = [series(name, [i]) for i, name in enumerate(names)]
    asked = request.columns or [name for name, count in Counter(names).items() if count > 1]
    chosen = [every[_find_row(names, identifiers, name)] for name in asked]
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
    advice = _narrow([column.take(same) for column in texts])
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
    repeats = 2 * len(set(labels)) <= len(dates) and "" not in labels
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
