"""What the rows of a table are called, if each holds a series."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence

from .._base.errors import InputError
from .cells import Column
from .names import find_name, name_listing
from .numbers import holds_text
from .table import Table

_FRACTION = re.compile(r"-?\d+\.\d{3,}")


def identifiers_of(table: Table) -> list[Column]:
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


def row_names(identifiers: list[Column], lines: Sequence[int]) -> list[str]:
    """Names from the first column that tells all rows apart, or else from as many as it takes."""
    count = len(lines)
    # Weights and latitudes may differ in every row, but they name nothing.
    labels = [c for c in identifiers if not any(map(_FRACTION.fullmatch, c.texts()))]
    whole = [column for column in labels if "" not in column.cells]
    apart = [column for column in whole if len(set(column.cells)) == count]
    worded = [c for c in whole if holds_text(c) and 2 * len(set(c.cells)) > count]
    if apart and not holds_text(apart[0]) and worded:
        return _told_apart(worded[0].texts(), apart[0].texts())
    if apart:
        return apart[0].texts()
    keys: list[tuple[str, ...]] = [()] * count
    for column in labels:
        longer = [(*key, text) for key, text in zip(keys, column.texts(), strict=True)]
        if len(set(longer)) > len(set(keys)):
            keys = longer
    names = [",".join(key).strip(",") or "value" for key in keys]
    return _told_apart(names, [f"line {line}" for line in lines])


def _told_apart(names: list[str], marks: list[str]) -> list[str]:
    counts = Counter(names)
    return [
        name if counts[name] == 1 else f"{name} ({mark})"
        for name, mark in zip(names, marks, strict=True)
    ]


def find_row(names: list[str], identifiers: list[Column], wanted: str) -> int:
    """The row with this name, or the only one that has it in an identifying cell."""
    labels = [names, *(column.texts() for column in identifiers)]
    label = find_name((text for texts in labels for text in texts), wanted, "series")
    rows = next([i for i, text in enumerate(ts) if text == label] for ts in labels if label in ts)
    if len(rows) > 1:
        own = [column.take(rows) for column in identifiers]
        whole = f"Type the whole name: {name_listing(names[i] for i in rows)}."
        advice = how_to_narrow(own) if any(column.varies() for column in own) else whole
        raise InputError(f"{len(rows)} rows match {wanted!r}. {advice}")
    return rows[0]


def how_to_narrow(columns: list[Column]) -> str:
    varying = [column for column in columns if len(set(column.cells)) > 1]
    if not varying:
        return "Remove the repeated rows."
    shown = "; ".join(f"{column.name}: {name_listing(column.texts(), 5)}" for column in varying[:6])
    example = f"{varying[0].name}={varying[0].texts()[0]}"
    return f'They differ in {shown}. Choose with --where "{example}" (where=).'
