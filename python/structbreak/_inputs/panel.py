"""Reads a panel from arrays, wide frames, a long frame or a formula."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

from .._base.errors import InputError
from .._base.labels import Labels, literal, numbered
from . import formula as formulas
from .arrange import FloatArray, Sample, arrange
from .panel_grid import Grid, column_of, lay_out, stacked_rows, unit_order
from .regression import Variable, as_names, split_fixed
from .series import as_array, as_numbers, calendar_in, is_doubles, is_raise

_PREFIX = {"x": "x", "fixed": "z"}


@dataclass
class _Panel:
    """T x N variables, in the order of the labels."""

    y: FloatArray
    regressors: list[Variable]
    fixed: list[str]
    labels: Labels
    notes: list[str]
    left_out: list[str] = field(default_factory=list)


def as_panel(
    y: object,
    x: object = None,
    data: object = None,
    *,
    entity: Hashable = None,
    time: Hashable = None,
    fixed: object = None,
    missing: str,
    slopes: bool = True,
    unbalanced: bool = False,
) -> tuple[Sample, dict[str, Any]]:
    """The sample, and the core's arguments: y (T x N), and x and fixed (lists of such arrays).

    Labelled units are sorted. Arrays of doubles are borrowed, not copied, and unless units are to
    be dropped it is the core that finds their gaps. An `unbalanced` panel keeps them, as NaN.
    """
    is_bare = data is None and entity is None and time is None and fixed is None
    if is_bare and is_raise(missing) and not unbalanced and (plain := _plain_panel(y, x)):
        return plain
    if isinstance(y, str) and data is None and isinstance(x, pd.DataFrame):
        x, data = None, x
    labelled = isinstance(y, pd.Series | pd.DataFrame)
    stacked = isinstance(getattr(y, "index", None), pd.MultiIndex)
    is_long = stacked or isinstance(y, str) or any(v is not None for v in (data, entity, time))
    panel = (
        _from_long(y, x, data, fixed, entity, time, missing, unbalanced)
        if is_long
        else _from_wide(y, x, fixed)
    )

    names = [variable.name for variable in panel.regressors]
    for name in names:
        if names.count(name) > 1:
            raise InputError(f"Two regressors are named {name!r}. Rename one.")
    if names and not slopes:
        raise InputError(
            f"This method takes no regressors, but the formula has {', '.join(names)}. "
            'Name one variable, or write "log(y) ~ 1".'
        )
    if {"const", "Intercept", "1"}.intersection(panel.fixed).difference(names):
        raise InputError("Each unit's constant is always fixed. Leave it out of fixed.")
    tested, held = split_fixed(panel.regressors, panel.fixed)
    panel.labels.regressors = tuple(variable.name for variable in tested + held)
    variables = [panel.y, *(variable.values for variable in tested + held)]
    if (
        is_long
        or labelled
        or unbalanced
        or not is_raise(missing)
        or panel.labels.calendar is not None
    ):
        left_out = list(map(literal, panel.left_out))
        sample, others = arrange(
            panel.labels, variables, missing, panel=True, left_out=left_out, unbalanced=unbalanced
        )
    else:
        sample, others = Sample(panel.y, panel.labels), variables[1:]
    sample.notes = (*panel.notes, *sample.notes)
    return sample, {"y": sample.values, "x": others[: len(tested)], "fixed": others[len(tested) :]}


def _plain_panel(y: object, x: object) -> tuple[Sample, dict[str, Any]] | None:
    """A shortcut for arrays of doubles that fit each other, as simulations pass many times."""
    if not (is_doubles(y) and y.ndim == 2 and y.size):
        return None
    if x is None:
        tested = []
    elif is_doubles(x) and x.ndim <= 3 and x.shape[:2] == y.shape:
        tested = [x] if x.ndim == 2 else [x[:, :, j] for j in range(x.shape[2])]
    else:
        return None
    labels = _numbered_labels(y.shape[1])
    labels.regressors = numbered("x", len(tested))
    return Sample(y, labels), {"y": y, "x": tested, "fixed": []}


def _from_long(
    y: object,
    x: object,
    data: object,
    fixed: object,
    entity: Hashable,
    time: Hashable,
    missing: str,
    unbalanced: bool,
) -> _Panel:
    if isinstance(y, pd.Series | pd.DataFrame) and data is None:
        frame = pd.DataFrame(y)
    elif isinstance(y, str) and isinstance(data, pd.Series | pd.DataFrame):
        frame = pd.DataFrame(data)
    else:
        raise InputError(
            "For a long panel, give y as a column's name or a formula and data as a DataFrame, as "
            'in ("y ~ x", data=frame, entity="firm", time="year"). Arrays and wide frames take '
            "no data, entity or time."
        )
    grid = lay_out(frame, entity, time, missing, unbalanced)
    if isinstance(y, str) and "~" in y and y not in frame.columns:
        names = [] if fixed is None else as_names(fixed)
        if x is not None or names is None:
            raise InputError("A formula takes its regressors from data. Leave x out; name fixed.")
        return _from_formula(y, frame, names, grid)

    if isinstance(y, str):
        outcome = Variable(y, column_of(frame, y, "y"))
    else:
        outcome = _only_variable(
            frame, [entity, time, *(as_names(x) or []), *(as_names(fixed) or [])]
        )
    tested, names = _long_columns(x, "x", frame), as_names(fixed) or []
    further = [name for name in names if name not in dict(tested)] if names else fixed
    held = _long_columns(further, "fixed", frame)
    names = names or [variable.name for variable in held]
    outcome, *regressors = [
        Variable(name, _on_grid(column, name, grid)) for name, column in [outcome, *tested, *held]
    ]
    grid.labels.name = outcome.name
    return _Panel(outcome.values, regressors, names, grid.labels, grid.notes, grid.left_out)


def _on_grid(column: Any, name: str, grid: Grid) -> FloatArray:
    values = _as_matrix(np.asarray(column)[grid.rows], name, grid.labels)
    return np.where(grid.rows < 0, np.nan, values)


def _only_variable(frame: pd.DataFrame, others: list[Hashable]) -> Variable:
    names = [name for name in frame.columns if name not in others]
    if len(names) != 1:
        raise InputError(
            f"y must hold one variable, but it has {len(names)}: {', '.join(map(str, names))}. "
            "Give the name of one as y, and the frame as data."
        )
    return Variable(names[0] if isinstance(names[0], str) else "y", frame[names[0]])


def _long_columns(value: object, role: str, frame: pd.DataFrame) -> list[Variable]:
    """Columns of the frame by name, or pandas objects whose rows are matched to the frame's."""
    names = [] if value is None else as_names(value)
    if names is not None:
        return [Variable(name, column_of(frame, name, role)) for name in names]
    if not isinstance(value, pd.Series | pd.DataFrame):
        raise InputError(f"In a long panel, {role} must be column names, or indexed as y is.")
    table = pd.DataFrame(value)
    if not table.index.equals(frame.index):
        levels = frame.index.names
        if None not in levels and table.index.names == levels[::-1] != levels:
            table = table.swaplevel()
        table = table.iloc[_matching(frame.index, table.index, role, "row")]
    return [
        Variable(label if isinstance(label, str) else f"{_PREFIX[role]}{j + 1}", column)
        for j, (label, column) in enumerate(table.items())
    ]


def _from_formula(formula: str, frame: pd.DataFrame, fixed: list[str], grid: Grid) -> _Panel:
    levels = [name for name in frame.index.names if name is not None and name not in frame.columns]
    table = frame.reset_index(levels) if levels else frame

    stacked = stacked_rows(table, grid.rows)
    model = formulas.evaluate(formula, stacked, fixed, True, units=grid.rows.shape[1])
    if not model.has_constant:
        raise InputError(f"{formula!r} has no constant, but each unit always gets its own.")
    if model.by_unit:
        grid.notes.append("The formula depends on row order, so it was evaluated unit by unit.")
    columns = pd.concat([model.y, model.x], axis=1)
    values = np.where(grid.rows.T.reshape(-1, 1) < 0, np.nan, columns.to_numpy())
    outcome, *regressors = [
        Variable(str(name), np.ascontiguousarray(column).reshape(grid.rows.shape, order="F"))
        for name, column in zip(columns.columns, values.T, strict=True)
    ]
    grid.labels.name = outcome.name
    return _Panel(outcome.values, regressors, model.fixed, grid.labels, grid.notes, grid.left_out)


def _from_wide(y: object, x: object, fixed: object) -> _Panel:
    names = as_names(fixed)
    held = [] if names is not None else _wide_variables(fixed, "fixed")
    variables = [Variable("y", y), *_wide_variables(x, "x"), *held]
    tables = [v for _, v in variables if isinstance(v, pd.Series | pd.DataFrame)]
    model = pd.DataFrame(tables[0]) if tables else None
    labels = Labels()
    if model is not None:
        if not model.columns.is_unique:
            twice = model.columns[model.columns.duplicated()][0]
            raise InputError(f"Two units are named {twice!r}. Keep one column per unit.")
        labels = Labels(calendar=calendar_in(model)).with_units(model.columns.to_flat_index())

    matrices: list[FloatArray] = []
    for name, value in variables:
        matrices.append(_as_matrix(_aligned(value, name, model), name, labels))
        if matrices[-1].shape != matrices[0].shape:
            raise InputError(
                f"y has shape {matrices[0].shape}, but {name} has {matrices[-1].shape}. Give "
                "each a row per date and a column per unit; several regressors are T x N x k."
            )
    if (units := labels.unit_index) is None:
        labels = _numbered_labels(matrices[0].shape[1])
    elif not units.is_monotonic_increasing:
        order = unit_order(units)
        labels, matrices = (
            labels.with_units(units[order]),
            [matrix[:, order] for matrix in matrices],
        )
    if isinstance(y, pd.Series) and y.name is not None:
        labels.name = str(y.name)
    regressors = [Variable(v.name, m) for v, m in zip(variables[1:], matrices[1:], strict=True)]
    return _Panel(matrices[0], regressors, names or [v.name for v in held], labels, [])


def _numbered_labels(units: int) -> Labels:
    return Labels(units=numbered("", units), unit_index=_unit_numbers(units))


@lru_cache(maxsize=8)
def _unit_numbers(count: int) -> pd.Index[int]:
    """Building an index would take a good part of a call on a small panel."""
    return pd.RangeIndex(1, count + 1)


def _wide_variables(value: object, role: str) -> list[Variable]:
    """An argument's T x N variables. Those without a name are called x1, x2, ... or z1, z2, ..."""
    if value is None:
        return []
    if as_names(value):
        raise InputError(f"{role} holds names, which need a long frame with entity= and time=.")
    if isinstance(value, Mapping):
        return [Variable(str(name), item) for name, item in value.items()]
    parts: list[Any] = [value]
    if isinstance(value, list | tuple) and all(isinstance(v, pd.DataFrame) for v in value):
        parts = list(value)
    elif not isinstance(value, pd.Series | pd.DataFrame):
        array = as_array(value, role)
        if array.ndim == 3:
            parts = [array[:, :, j] for j in range(array.shape[2])]
    return [Variable(f"{_PREFIX[role]}{j + 1}", part) for j, part in enumerate(parts)]


def _aligned(value: Any, name: str, model: pd.DataFrame | None) -> Any:
    """A frame with the rows and columns of the model. A Series is one unit, whatever its name."""
    if model is None or not isinstance(value, pd.Series | pd.DataFrame):
        return value
    if not value.index.equals(model.index):
        value = value.iloc[_matching(model.index, value.index, name, "date")]
    if value.ndim == 2 and model.shape[1] > 1 and not value.columns.equals(model.columns):
        value = value.iloc[:, _matching(model.columns, value.columns, name, "unit")]
    return value


def _matching(ours: pd.Index[Any], theirs: pd.Index[Any], name: str, kind: str) -> Any:
    """Where each of our labels is among theirs, which must be the same labels."""
    for index, owner in ((ours, "y"), (theirs, name)):
        if not index.is_unique:
            twice = index[index.duplicated()].tolist()[0]
            raise InputError(f"{owner} has the {kind} {twice} twice. Keep one.")
    for first, second, owner, other in ((ours, theirs, "y", name), (theirs, ours, name, "y")):
        absent = first[second.get_indexer(first) < 0]
        if len(absent):
            raise InputError(
                f"{owner} has the {kind} {absent.tolist()[0]}, but {other} does not. "
                f"Give both the same {kind}s."
            )
    return theirs.get_indexer(ours)


def _as_matrix(data: object, name: str, labels: Labels) -> FloatArray:
    """T x N doubles, with NaN for every kind of missing value."""
    array = as_array(data, name)
    if array.dtype.kind in "US":
        array = np.array(data, dtype=object)
    if array.ndim == 1:
        array = array[:, None]
    if array.ndim != 2 or array.size == 0:
        raise InputError(
            f"{name} must have a row per date and a column per unit, not the shape {array.shape}."
        )
    expected = (len(array if labels.calendar is None else labels.calendar), len(labels.units))
    if labels.units and array.shape != expected:
        raise InputError(
            f"The panel has {expected[0]} dates and {expected[1]} units, but {name} has shape "
            f"{array.shape}. Give it a row per date and a column per unit."
        )
    if array.dtype.kind in "fiub":
        return array.astype(np.float64, copy=False)
    return np.column_stack(
        [
            as_numbers(column, labels, f"{name} of " + labels.resolve(f"[unit {unit + 1}]"))
            for unit, column in enumerate(array.T)
        ]
    )
