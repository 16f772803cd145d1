"""The observations that update a monitor."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from .._base.dates import native
from .._base.errors import InputError
from .._base.labels import Labels, numbered
from . import formula as formulas
from .arrange import FloatArray, Sample, holds_dates
from .frames import make_native, only_date_column
from .future import as_table
from .series import as_array, as_numbers, calendar_in


class NewRows(NamedTuple):
    y: FloatArray
    x: FloatArray
    dates: pd.Index[Any] | None = None


def as_arguments(y: Any, x: Any, data: Any) -> tuple[Any, Any, Any]:
    """With a frame of all the variables as `data`, under whichever name it came."""
    if isinstance(y, float) and data is None and (x is None or type(x) is np.ndarray):
        return y, x, data
    given = {"y": as_table(y), "x": as_table(x), "data": as_table(data)}
    make_native(given)
    y, x, data = given.values()
    if data is None and isinstance(y, str):
        x, data = None, x
    elif data is None and x is None and isinstance(y, pd.DataFrame) and y.shape[1] > 1:
        y, data = None, y
    if isinstance(data, pd.Series):
        data = data.to_frame()
    is_frame = isinstance(data, pd.DataFrame) and x is None and isinstance(y, str | None)
    if not (is_frame or (data is None and not isinstance(y, str | None))):
        raise InputError("Give the new values as y and any x, or a frame of them as data.")
    return y, x, data.rename(columns=str) if is_frame else None


def from_values(y: Any, x: Any, sample: Sample) -> NewRows:
    values = np.array([y]) if isinstance(y, float) else _numbers(y, "y")
    if x is None:
        return NewRows(values, np.empty((len(values), 0)), _dates_in(y, sample))
    names = sample.labels.regressors
    if isinstance(x, pd.Series) and names and set(names) == set(map(str, x.index)):
        x = x.to_frame().T
        x = x.reset_index(drop=True) if x.index[0] == 0 else x
    dates, others = _dates_in(y, sample), _dates_in(x, sample)
    if dates is not None and others is not None and not dates.equals(others):
        raise InputError("The new y and x have different dates. Align them.")
    return NewRows(values, _regressors(x, names, len(values)), others if dates is None else dates)


def _numbers(given: Any, name: str) -> FloatArray:
    return as_numbers([given] if np.ndim(given) == 0 else given, Labels(), name)


def _regressors(x: Any, names: tuple[str, ...], rows: int) -> FloatArray:
    is_named = isinstance(x, pd.DataFrame) and not x.columns.equals(pd.RangeIndex(x.shape[1]))
    if is_named and (names != numbered("x", len(names)) or set(names) == set(x.columns)):
        if sorted(map(str, x.columns)) != sorted(names):
            raise InputError(
                f"The new x has the columns {', '.join(map(str, x.columns))}, but the history has "
                f"{', '.join(names) or 'none'}. Give the same ones."
            )
        return _columns(x.rename(columns=str), names)
    array = x if type(x) is np.ndarray else as_array([x] if np.ndim(x) == 0 else x, "x")
    if array.ndim > 2:
        raise InputError(f"x must have a column per regressor, not {array.ndim} dimensions.")
    if array.ndim < 2:
        array = array.reshape((1, -1) if rows == 1 else (-1, 1))
    if array.dtype.kind in "fiub":
        return array.astype(np.float64)
    return np.column_stack([_numbers(column, "x") for column in array.T])


def _columns(frame: pd.DataFrame, names: tuple[str, ...]) -> FloatArray:
    columns = [_numbers(frame[name], name) for name in names]
    return np.array(columns).reshape(len(names), len(frame)).T


def has_terms(frame: pd.DataFrame, sample: Sample) -> bool:
    """Whether y and the regressors are columns, so that no formula need be evaluated."""
    return all(name in frame.columns for name in _names(sample))


def _names(sample: Sample) -> list[str]:
    return [sample.labels.name or "y", *sample.labels.regressors]


def from_frame(frame: pd.DataFrame, sample: Sample, terms: pd.DataFrame | None = None) -> NewRows:
    """`terms` are what a formula made of the frame."""
    terms = frame if terms is None else terms
    outcome, *regressors = names = _names(sample)
    if absent := [name for name in names if name not in terms.columns]:
        raise InputError(
            f"The new data lack {absent[0]}. Give the columns {', '.join(names)}, or the formula "
            "that makes them as y."
        )
    x = _columns(terms, tuple(regressors))
    return NewRows(_numbers(terms[outcome], outcome), x, _dates_in(frame, sample))


def terms_of(formula: str, frame: pd.DataFrame) -> pd.DataFrame:
    """From these rows alone, for a monitor that does not know its formula."""
    model = formulas.evaluate(formula, frame, [], True)
    return pd.concat([model.y, model.x], axis=1)


def _dates_in(given: Any, sample: Sample) -> pd.Index[Any] | None:
    """Beside a history that has dates, the numbers of rows are none."""
    known = sample.labels.calendar
    if known is None or not isinstance(given, pd.Series | pd.DataFrame) or given.empty:
        return None
    own = calendar_in(given)
    if isinstance(given, pd.DataFrame):
        named = [name for name in (known.name, only_date_column(given)) if name in given.columns]
        own = pd.Index(given[named[0]]) if named else own
    if own is None or own.inferred_type != "integer":
        return own
    last = native(known[-1:])
    counts_rows = last.inferred_type == "integer" and not holds_dates(last)
    return own if counts_rows or holds_dates(own) else None
