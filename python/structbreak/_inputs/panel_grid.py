"""Finds the unit and date of each row of a long frame, and lays the rows out as T x N."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np
import numpy.typing as npt
import pandas as pd

from .._base.dates import TIME_NAMES, as_dates, parse_dates, time_order
from .._base.errors import InputError
from .._base.labels import Labels

BALANCE = (
    'Fill the gaps, keep only the dates that all units share, or pass missing="drop" to leave '
    "out the incomplete units."
)


class Grid(NamedTuple):
    """A balanced panel's rows."""

    rows: npt.NDArray[np.intp]
    """T x N positions in the frame."""
    labels: Labels
    notes: list[str]
    left_out: list[str]
    """The units that lack a row."""


def unit_labels(units: pd.Index[Any], calendar: pd.Index[Any] | None) -> Labels:
    """Labels for these units and dates."""
    return Labels(calendar=calendar, units=tuple(map(str, units)), unit_index=units)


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


def lay_out(frame: pd.DataFrame, entity: Hashable, time: Hashable, drop: bool) -> Grid:
    """Sort units by label and dates by time. With `drop`, units that lack a row are left out."""
    if len(frame) == 0:
        raise InputError("The panel has no rows.")
    owners, stamps, notes = _keys(frame, entity, time)
    unit, units = _coded(owners, "unit")
    date, dates = _coded(stamps, "date")
    by_label, by_time = unit_order(units), _date_order(dates)
    unit, units = np.argsort(by_label)[unit], units[by_label]
    date, dates = np.argsort(by_time)[date], dates[by_time]
    labels = unit_labels(units, dates)
    cells = unit * len(dates) + date
    order = np.argsort(cells, kind="stable")
    _refuse_duplicates(cells, order, len(dates), labels)

    complete = np.bincount(unit) == len(dates)
    if not complete.all() and not (drop and complete.any()):
        first = int(np.argmin(complete))
        lacking = np.setdiff1d(np.arange(len(dates)), date[unit == first])[0]
        place = labels.resolve(f"[unit {first + 1}] has no row for [observation {lacking + 1}]")
        remedy = BALANCE if complete.any() else "Keep only the dates that all units share."
        raise InputError(
            f"The panel is unbalanced: {place}, and {np.sum(~complete)} of {len(units)} units "
            f"lack some of the {len(dates)} dates. {remedy}",
            unit=first,
        )
    rows = order[complete[unit[order]]].reshape(-1, len(dates)).T
    left_out = [str(label) for label in units[~complete]]
    return Grid(rows, unit_labels(units[complete], dates), notes + time_order(dates)[1], left_out)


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
        dated, numeric = as_dates(values) is not None, pd.api.types.is_numeric_dtype(values)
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


def _coded(keys: pd.Index[Any], kind: str) -> tuple[npt.NDArray[np.intp], pd.Index[Any]]:
    codes, values = keys.factorize()
    if (codes < 0).any():
        row = int(np.argmin(codes))
        raise InputError(f"Row {row + 1} has no {kind}. Give it one, or remove it.", row=row)
    if isinstance(values, pd.CategoricalIndex) and not (kind == "date" and values.dtype.ordered):  # type: ignore[union-attr]
        values = pd.Index(values.tolist())
    return codes, pd.Index(values).rename(keys.name)


def _date_order(dates: pd.Index[Any]) -> npt.NDArray[np.intp]:
    """Rows may come in any order, so the dates themselves must say which is first."""
    is_ranked = isinstance(dates, pd.CategoricalIndex) and as_dates(dates) is None
    if is_ranked or dates.inferred_type in ("integer", "floating"):
        return dates.argsort()
    ordered = parse_dates(list(dates)) if dates.inferred_type == "string" else as_dates(dates)
    if ordered is None:
        raise InputError(
            f"The dates, such as {dates[0]!r}, cannot be put in order. Use numbers, pandas dates "
            "or periods, or text of one of the forms 1898, 1984Q1, 1985-09 or 1985-09-23."
        )
    return ordered.argsort()


def _refuse_duplicates(
    cells: npt.NDArray[np.intp], order: npt.NDArray[np.intp], nobs: int, labels: Labels
) -> None:
    repeats = np.flatnonzero(np.diff(cells[order]) == 0)
    if repeats.size:
        first, second = order[repeats[0] : repeats[0] + 2].tolist()
        unit, date = divmod(int(cells[first]), nobs)
        pair = labels.resolve(f"[unit {unit + 1}] at [observation {date + 1}]")
        raise InputError(
            f"The panel has a duplicate: {pair} is in rows {first + 1} and {second + 1} "
            f"({repeats.size} surplus in all). Keep one row per unit and date.",
            row=second,
            unit=unit,
        )
