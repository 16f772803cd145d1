"""Finds the unit and date of each row of a long frame, for the core to lay out as T x N."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np
import numpy.typing as npt
import pandas as pd

from .._base.call import call
from .._base.dates import TIME_NAMES
from .._base.errors import InputError
from .._base.labels import Labels
from .arrange import calendar_of, holds_dates


class Grid(NamedTuple):
    """A panel's rows."""

    rows: npt.NDArray[np.intp]
    """T x N positions in the frame, or -1 where a unit lacks a date."""
    labels: Labels
    notes: list[str]
    left_out: list[str]
    """The units that lack a row."""


def stacked_rows(table: pd.DataFrame, rows: npt.NDArray[np.intp]) -> pd.DataFrame:
    """A unit after another. A date that it lacks is an empty row, which no lag reaches across."""
    order, table = rows.T.ravel(), table.reset_index(drop=True)
    if order.min() >= 0:
        return table.iloc[order].reset_index(drop=True)
    # Whole numbers name a factor's dummies, so they stay whole.
    holders = {"i": "Int64", "u": "Int64", "b": "float64"}
    kinds = {name: holders[d.kind] for name, d in table.dtypes.items() if d.kind in holders}
    return table.astype(kinds).reindex(order).reset_index(drop=True)


def unit_order(units: pd.Index[Any]) -> npt.NDArray[np.intp]:
    """Sort units by label, as text if the labels are of mixed types."""
    try:
        return units.argsort()
    except TypeError:
        return units.map(repr).argsort()


def column_of(frame: pd.DataFrame, name: Hashable, role: str) -> pd.Series[Any]:
    """A column or an index level, by name."""
    known = [*frame.columns, *(level for level in frame.index.names if level is not None)]
    if not isinstance(name, Hashable):
        raise InputError(f"{role} must be a column's name, not {type(name).__name__}.")
    if name not in known:
        choices = ", ".join(map(str, known))
        raise InputError(f"{role} names {name!r}, which is not a column. Choose from {choices}.")
    if name not in frame.columns:
        return pd.Series(frame.index.get_level_values(frame.index.names.index(name)))
    column = frame[name]
    if isinstance(column, pd.DataFrame):
        raise InputError(f"data has two columns named {name!r}. Rename one.")
    return column


def lay_out(
    frame: pd.DataFrame, entity: Hashable, time: Hashable, missing: str, unbalanced: bool = False
) -> Grid:
    """Sort units by label and dates by time."""
    owners, stamps, notes = _keys(frame, entity, time)
    codes, distinct = _uncategorised(owners).factorize()
    units = pd.Index(distinct)
    by_label = unit_order(units)
    units, ranks = units[by_label].rename(owners.name), np.append(np.argsort(by_label), np.nan)
    arguments: dict[str, Any] = {
        "calendar": calendar_of(stamps),
        "units": ranks[codes],
        "missing": missing,
    }
    arguments["unbalanced"] = unbalanced
    found = call("lay_out", arguments, Labels(calendar=stamps).with_units(units))
    rows = found["rows"].astype(np.intp)
    dates = stamps[found["dates"]]
    dates = dates if getattr(dates, "ordered", False) else _uncategorised(dates)
    labels = Labels(calendar=dates).with_units(units[found["units"]])
    return Grid(rows, labels, notes, [str(units[unit]) for unit in found["left_out"]])


def _uncategorised(keys: pd.Index[Any]) -> pd.Index[Any]:
    is_categorical = isinstance(keys, pd.CategoricalIndex)
    return pd.Index(keys.tolist(), name=keys.name) if is_categorical else keys


def _keys(
    frame: pd.DataFrame, entity: Hashable, time: Hashable
) -> tuple[pd.Index[Any], pd.Index[Any], list[str]]:
    """Each row's unit and date, and a note if they could only be told apart by convention."""
    if entity is not None and entity == time:
        raise InputError(f"entity and time both name {entity!r}. They must be different columns.")
    owners = None if entity is None else pd.Index(column_of(frame, entity, "entity"))
    stamps = None if time is None else pd.Index(column_of(frame, time, "time"))
    if owners is not None and stamps is not None:
        return owners, stamps, []
    index = frame.index
    levels = [index.get_level_values(level) for level in range(index.nlevels)]
    spare = [level for level in levels if level.name is None or level.name not in (entity, time)]
    if len(spare) == 1:
        is_key = index.nlevels == 2 or not spare[0].is_unique
        if is_key and owners is not None:
            return owners, spare[0], []
        if is_key and stamps is not None:
            return spare[0], stamps, []
    if len(spare) != 2 or entity is not None or time is not None:
        raise InputError(
            "A long frame needs entity= and time=, the columns that hold its units and dates, or "
            f"an index of those two levels. The columns are {', '.join(map(str, frame.columns))}."
        )
    return _tell_apart(spare)


def _tell_apart(levels: Sequence[pd.Index[Any]]) -> tuple[pd.Index[Any], pd.Index[Any], list[str]]:
    def evidence(level: pd.Index[Any]) -> tuple[bool, ...]:
        values = level.dropna().unique()
        dated, numeric = holds_dates(values), pd.api.types.is_numeric_dtype(values)
        return dated and not numeric, str(level.name).lower() in TIME_NAMES, dated, numeric

    first, second = levels
    if evidence(first) > evidence(second):
        return second, first, []
    if evidence(first) < evidence(second):
        return first, second, []
    note = (
        "The first level of the index was taken as the units and the second as the dates. "
        "Name them with entity= and time= to choose."
    )
    return first, second, [note]
