"""Brings the frames and models that people hold into the one form that the readers know."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from .._base.dates import TIME_NAMES, native
from .._base.errors import InputError
from .arrange import Sample, holds_dates
from .known_date import is_several
from .panel_grid import column_of
from .series import calendar_in

_FOREIGN = ("polars", "pyarrow")
_DATA = ("y", "x", "data", "fixed", "weights")


def make_native(given: dict[str, Any]) -> None:
    """Replace polars and Arrow data, and a statsmodels model, among a call's arguments."""
    for name in _DATA:
        if _library(given.get(name)) in _FOREIGN:
            given[name] = _as_pandas(given[name])
    if _library(given.get("y")) == "statsmodels":
        _unpack_model(given)


def _library(thing: object) -> str:
    return type(thing).__module__.partition(".")[0]


def _as_pandas(foreign: Any) -> Any:
    import narwhals

    held = narwhals.from_native(foreign, allow_series=True, pass_through=True)
    if isinstance(held, narwhals.LazyFrame):
        raise InputError("A lazy frame holds no values yet. Call its collect() first.")
    if isinstance(held, narwhals.Series):
        return _column(held).rename(held.name or None)
    if isinstance(held, narwhals.DataFrame):
        return pd.DataFrame({name: _column(held[name]) for name in held.columns})
    return foreign


def _column(series: Any) -> pd.Series[Any]:
    values = pd.Series(series.to_numpy())
    if zone := getattr(series.dtype, "time_zone", None):
        return values.dt.tz_localize("UTC").dt.tz_convert(zone)
    return values


def _unpack_model(given: dict[str, Any]) -> None:
    model = getattr(given["y"], "model", given["y"])
    kinds = ("OLS", "WLS") if "weights" in given else ("OLS",)
    if (kind := type(model).__name__) not in kinds:
        raise InputError(
            f"Of statsmodels' models only {' and '.join(kinds)} can be read here, not {kind}. "
            "Pass its data."
        )
    if "x" not in given:
        raise InputError("This method takes no regression. Pass a series, such as the residuals.")
    if given["x"] is not None or given["data"] is not None:
        raise InputError("A model brings its own data. Leave x and data out.")
    if kind == "WLS":
        if given["weights"] is not None:
            raise InputError("A weighted model brings its own weights. Leave weights out.")
        given["weights"] = model.weights
    index = model.data.row_labels
    x = pd.DataFrame(np.asarray(model.exog), index, model.exog_names)
    ones = x.columns[(x == 1).all()]
    given["y"] = pd.Series(model.endog, index, name=model.endog_names)
    given["x"] = x.drop(columns=ones)
    if ones.empty and str(given.get("intercept", "breaking")).lower() == "breaking":
        given["intercept"] = "none"


def is_wide(given: dict[str, Any]) -> bool:
    """Whether a panel comes as one frame with a column for each unit, and perhaps one of dates."""
    y, alone = given["y"], all(given.get(name) is None for name in ("x", "data", "entity", "fixed"))
    is_flat = isinstance(y, pd.DataFrame) and y.index.nlevels == 1
    return alone and is_flat and not has_units_in_index(given)


def has_units_in_index(given: dict[str, Any]) -> bool:
    """Whether y is a long frame, with its dates in a column and its units as the index."""
    y = given["y"]
    return isinstance(y, pd.DataFrame) and given["time"] is not None and not y.index.is_unique


@dataclass
class DateColumn:
    """What a sample must know if its dates came from a column."""

    index: pd.Index[Any] | None = None
    notes: tuple[str, ...] = ()

    def record_in(self, sample: Sample) -> None:
        sample.labels.index = self.index
        sample.notes = (*self.notes, *sample.notes)


def use_date_column(given: dict[str, Any], time: Hashable) -> DateColumn:
    """Index a call's frame by `time` or else by its only column of dates."""
    holder = (
        "y" if not isinstance(given["y"], str) else "x" if given.get("data") is None else "data"
    )
    frame = given.get(holder)
    if not isinstance(frame, pd.DataFrame):
        if time is not None:
            raise InputError("time names a column, so the data must be a DataFrame.")
        return DateColumn()
    name = only_date_column(frame) if time is None else time
    if name is None or (name == frame.index.name and name not in frame.columns):
        return DateColumn()
    dates = pd.Index(column_of(frame, name, "time"))
    if time is None and given.get("break_date") is not None:
        given["break_date"] = _same_row(given["break_date"], frame, dates)
    for other in _DATA:
        rows = getattr(given.get(other), "index", None)
        if isinstance(rows, pd.Index) and (other == holder or rows.equals(frame.index)):
            given[other] = given[other].set_axis(dates)
    # The column stays where a formula may use it.
    text = given["y"] if isinstance(given["y"], str) else ""
    in_dot = time is None and "~" in text and pd.api.types.is_numeric_dtype(dates)
    options = [given.get(option) for option in ("fixed", "weights") if holder != "y"]
    named = text + str(
        [each for each in options if isinstance(each, str | list | tuple | pd.Index)]
    )
    if not in_dot and str(name) not in named:
        given[holder] = given[holder].drop(columns=name, errors="ignore")
    notes = (f"The dates were taken from the column {name}.",) if time is None else ()
    return DateColumn(frame.index, notes)


def only_date_column(frame: pd.DataFrame) -> Hashable:
    if frame.shape[1] < 2 or frame.index.nlevels > 1 or not frame.columns.is_unique:
        return None
    found = [
        name
        for name, dtype in frame.dtypes.items()
        if (dtype.kind in "MO" or str(name).lower() in TIME_NAMES) and _is_calendar(frame[name])
    ]
    is_dated = found and not frame.index.empty and holds_dates(frame.index)
    return found[0] if len(found) == 1 and not is_dated else None


def _is_calendar(column: pd.Series[Any]) -> bool:
    try:
        dates = native(pd.Index(column))
        if not dates.is_unique or dates.hasnans or dates.empty:
            return False
    except TypeError:  # Cells that cannot be hashed.
        return False
    is_named = str(column.name).lower() in TIME_NAMES
    is_digits = dates.inferred_type == "string" and dates[0].isdigit()
    is_duration = isinstance(dates, pd.TimedeltaIndex)
    return holds_dates(dates) and not is_duration and (is_named or not is_digits)


def _same_row(label: Any, frame: pd.DataFrame, dates: pd.Index[Any]) -> Any:
    """A known date may still be given as the frame's own label of that row."""
    if is_several(label):
        return [_same_row(each, frame, dates) for each in label]
    own = frame.index + 1 if calendar_in(frame) is None else frame.index
    if isinstance(label, Hashable) and label not in dates and own.is_unique and label in own:
        return dates[own.get_loc(label)]
    return label
