"""Turns the user's data into arrays of doubles and their labels. The input is never changed."""

from __future__ import annotations

import numbers
from decimal import Decimal
from typing import Any, TypeGuard

import numpy as np
import numpy.typing as npt
import pandas as pd

from .._base.errors import InputError
from .._base.labels import Labels
from .arrange import FloatArray, Sample, arrange


def as_series(data: object, missing: str) -> Sample:
    """Read one series. The core finds the values that are not finite."""
    if is_doubles(data) and data.ndim == 1 and is_raise(missing):
        return Sample(data.copy(), Labels())
    values, labels = labelled_values(data)
    return arrange(labels, [values], missing)[0]


def is_raise(missing: object) -> bool:
    """Whether plain arrays can go to a method as they are."""
    return isinstance(missing, str) and missing == "raise"


def labelled_values(data: object) -> tuple[FloatArray, Labels]:
    """A series in the order given."""
    labels = Labels()
    if isinstance(data, pd.DataFrame):
        _check_one_series(data.shape, "y")
        data = data.iloc[:, 0]
    if isinstance(data, pd.Series):
        labels.name = None if data.name is None else str(data.name)
        labels.calendar = calendar_in(data)
    return as_numbers(data, labels, "y"), labels


def as_numbers(data: object, labels: Labels, name: str) -> FloatArray:
    """A new one-dimensional array of doubles, with NaN for every kind of missing value."""
    array = as_array(data, name)
    if array.ndim != 1:
        _check_one_series(array.shape, name)
        array = array[:, 0]
    if array.dtype.kind in "fiub":
        values = array.astype(np.float64)
    elif array.dtype.kind in "mM":
        raise InputError(f"{name} holds dates or durations. Pass the values, indexed by the dates.")
    else:
        # NumPy turns a whole list into text for one string, which would hide the culprit.
        is_list = isinstance(data, list | tuple) and not has_masks(data)
        items = np.array(data, dtype=object).ravel() if is_list else array
        values = np.array(
            [_number(item, row, labels, name) for row, item in enumerate(items.tolist())],
            dtype=np.float64,
        )
    return values


def as_array(data: object, name: str) -> npt.NDArray[Any]:
    """An array of one or more dimensions, not copied if possible. What was masked is missing."""
    try:
        array = np.asarray(_unmasked(data) if has_masks(data) else data)
    except ValueError:
        raise InputError(
            f"{name} must be a series or a table, but its rows differ in length."
        ) from None
    if array.ndim == 0:
        raise InputError(
            f"{name} must be a list, an array or a pandas Series, not {type(data).__name__}."
        )
    return array


def is_doubles(data: object) -> TypeGuard[FloatArray]:
    """Whether this is a plain array that needs no conversion."""
    return type(data) is np.ndarray and data.dtype == np.float64


def has_masks(data: object) -> bool:
    """Whether this is a masked array or a list that holds some. NumPy would drop the masks."""
    if isinstance(data, (list, tuple)):
        return any(issubclass(kind, np.ma.MaskedArray) for kind in set(map(type, data)))
    return isinstance(data, np.ma.MaskedArray)


def _unmasked(data: Any) -> Any:
    if isinstance(data, list | tuple):
        return [_unmasked(item) for item in data]
    if not has_masks(data) or data.dtype.names or not np.ma.is_masked(data):
        return data
    gap: Any = np.nan if data.dtype.kind in "fiub" else None
    return np.where(data.mask, gap, data.data)


def _check_one_series(shape: tuple[int, ...], name: str) -> None:
    if len(shape) != 2:
        raise InputError(f"{name} must be one series, but it has {len(shape)} dimensions.")
    if shape[1] != 1:
        raise InputError(
            f"{name} must be one series, but it has {shape[1]} columns (shape {shape}). "
            "Pass one column, with a row per date."
        )


def calendar_in(data: pd.Series[Any] | pd.DataFrame) -> pd.Index[Any] | None:
    """The index, unless it only counts the rows."""
    index = data.index
    counts = isinstance(index, pd.RangeIndex) and index.start == 0 and index.step == 1
    return None if counts or index.empty else index.copy()


def _number(item: Any, row: int, labels: Labels, name: str) -> float:
    if item is None or item is pd.NA or item is np.ma.masked:
        return np.nan
    if isinstance(item, numbers.Real | Decimal | np.bool_):
        try:
            return float(item)
        except OverflowError:
            return np.inf
    kinds = {str: "text", bytes: "text", complex: "a complex number"}
    found = kinds.get(type(item), f"a value of type {type(item).__name__}")
    place = labels.resolve(f"[observation {row + 1}]")
    raise InputError(
        f"{name} holds {found} at {place}: {item!r:.40}. Convert it to real numbers first.", row=row
    )
