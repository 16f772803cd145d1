"""Turns the user's data into arrays of doubles and their labels. The input is never changed."""

from __future__ import annotations

import numbers
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, TypeAlias, TypeGuard

import numpy as np
import numpy.typing as npt
import pandas as pd

from .._base.dates import time_order
from .._base.errors import InputError
from .._base.labels import Labels

FloatArray: TypeAlias = npt.NDArray[np.float64]


@dataclass
class Sample:
    """The observations that a method uses, in time order."""

    values: FloatArray
    """A copy, so that a result does not follow later changes to the input. A panel's is
    T x N, and may be the input itself."""
    labels: Labels
    notes: tuple[str, ...] = ()
    dropped: int | None = None
    """The number of missing values left out, if that was asked for."""
    regressors: FloatArray | None = None
    """A column for each of `labels.regressors`, in a regression."""


def as_series(data: object, missing: str, name: str = "y") -> Sample:
    """Read one series. The core finds the values that are not finite."""
    drop = drops_missing(missing)
    labels = Labels()
    if not drop and is_doubles(data) and data.ndim == 1:
        return Sample(data.copy(), labels)
    notes: list[str] = []
    if isinstance(data, pd.DataFrame):
        _check_one_series(data.shape, name)
        data = data.iloc[:, 0]
    if isinstance(data, pd.Series):
        labels.name = None if data.name is None else str(data.name)
        if len(data) > 0 and not is_default_index(data.index):
            labels.calendar = data.index.copy()
            order, notes = time_order(data.index)
        else:
            order = None
        values = as_numbers(data, labels, name)
        if order is not None:
            values, labels.rows = values[order], order
    else:
        values = as_numbers(data, labels, name)
    sample = Sample(values, labels, tuple(notes))
    if drop:
        absent = np.isnan(values)
        if absent.size and absent.all():
            raise InputError(f"All {absent.size} values of {name} are missing.")
        drop_rows(sample, absent, "missing value")
    return sample


def drops_missing(missing: object) -> bool:
    """Check the option `missing`."""
    choice = missing.lower() if isinstance(missing, str) else None
    if choice not in ("raise", "drop"):
        raise InputError(f'missing must be one of "raise", "drop", not {missing!r}.')
    return choice == "drop"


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


def is_default_index(index: pd.Index[Any]) -> bool:
    """Whether an index only counts the rows."""
    return isinstance(index, pd.RangeIndex) and index.start == 0 and index.step == 1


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


def drop_rows(sample: Sample, absent: npt.NDArray[np.bool_], what: str) -> None:
    """Leave rows out, with a note that calls each a `what`. The rest keep their dates."""
    count = sample.dropped = int(absent.sum())
    if count == 0:
        return
    labels = sample.labels
    first = labels.resolve(f"[observation {np.argmax(absent) + 1}]")
    sample.notes += (
        f"1 {what} was dropped, at {first}."
        if count == 1
        else f"{count} {what}s were dropped, the first at {first}.",
    )
    kept = np.flatnonzero(~absent)
    sample.values = sample.values[kept]
    if sample.regressors is not None:
        sample.regressors = sample.regressors[kept]
    labels.rows = kept if labels.rows is None else labels.rows[kept]
