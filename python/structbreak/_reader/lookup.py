"""Finding the column that a user means."""

from __future__ import annotations

from collections.abc import Sequence

from .._base.errors import InputError
from .cells import Column
from .names import find_name, fold, name_listing


def find_column(columns: Sequence[Column], wanted: str) -> Column:
    """By its name or, failing that, by a cell of its header that no other column has."""
    key = fold(wanted)
    by_cell = [column for column in columns if key in map(fold, column.aliases)]
    if by_cell and not any(fold(column.name) == key for column in columns):
        if len(by_cell) == 1:
            return by_cell[0]
        shown = name_listing(column.name for column in by_cell)
        raise InputError(f"The column {wanted!r} could be {shown}. Type the whole name.")
    name = find_name((column.name for column in columns), wanted)
    return next(column for column in columns if column.name == name)


def as_asked(column: Column, wanted: str) -> Column:
    """Under the name by which it was found."""
    if fold(column.name) == fold(wanted):
        return column
    return column.named(next(alias for alias in column.aliases if fold(alias) == fold(wanted)))
