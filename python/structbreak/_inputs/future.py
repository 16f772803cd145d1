"""The regressors and the dates of the steps that a forecast covers."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from .._base.dates import native
from .._base.errors import InputError
from .._base.labels import Labels
from . import formula as formulas
from .arrange import FloatArray, Sample, holds_dates
from .series import as_array, as_numbers, calendar_in


def future_regressors(sample: Sample, given: object) -> FloatArray:
    """A row for each step, with the columns of `sample.regressors`."""
    names = sample.labels.regressors
    if isinstance(given, dict):
        given = pd.DataFrame({name: np.atleast_1d(values) for name, values in given.items()})
    if isinstance(given, pd.Series):
        is_row = set(names) <= set(given.index)
        given = given.to_frame().T if is_row else given.to_frame(given.name or names[0])
    if not isinstance(given, pd.DataFrame) or given.columns.equals(pd.RangeIndex(given.shape[1])):
        given = _named_by_position(sample, as_array(given, "x"))
    frame = given.rename(columns=str)
    if not frame.columns.is_unique:
        raise InputError("Two columns of the future values have the same name. Rename one.")
    if not set(names) <= set(frame.columns) and sample.formula is not None:
        frame = _by_formula(sample.formula, frame)
    if absent := [name for name in names if name not in frame.columns]:
        raise InputError(f"The future values lack {absent[0]}. Give {', '.join(names)}.")
    return np.column_stack([as_numbers(frame[name], Labels(), name) for name in names])


def _named_by_position(sample: Sample, values: Any) -> pd.DataFrame:
    """Columns in the order of x and then of fixed."""
    names = sample.labels.regressors
    if values.ndim == 1:
        values = values[:, None] if len(names) == 1 else values[None, :]
    if values.ndim != 2 or values.shape[1] != len(names):
        raise InputError(
            f"The future values have the shape {values.shape}. Give a row for each step, and a "
            f"column for each of {', '.join(names)}."
        )
    return pd.DataFrame(values, columns=list(sample.given_order or names))


def _by_formula(recipe: dict[str, Any], new: pd.DataFrame) -> pd.DataFrame:
    """The new rows follow the sample's, so that lags and windows reach back into it."""
    past = pd.DataFrame(recipe["data"])
    arguments = {name: recipe[name] for name in ("fixed", "constant")}
    whole = pd.DataFrame({name: _followed(past[name], new) for name in past.columns})
    before = formulas.evaluate(recipe["formula"], past, **arguments).x
    after = formulas.evaluate(recipe["formula"], whole, **arguments, known=len(past)).x
    same = np.isclose(after.iloc[: len(past)], before, rtol=1e-9, atol=0) | before.isna()
    for name in before.columns[~same.all()]:
        raise InputError(
            f"The term {name} changes over the sample when rows are added to it. Give the future "
            f"values of the terms themselves, as columns named {', '.join(before.columns)}."
        )
    return after.iloc[len(past) :]


def _followed(past: pd.Series[Any], new: pd.DataFrame) -> pd.Series[Any]:
    later = new[past.name] if past.name in new.columns else past.iloc[:0].reindex(range(len(new)))
    if isinstance(past.dtype, pd.CategoricalDtype) and later.dropna().isin(past).all():
        later = later.astype(object).astype(past.dtype)
    if later.isna().all():
        return past.reindex(range(len(past) + len(new)))
    return pd.concat([past, later], ignore_index=True)


def future_dates(sample: Sample, steps: int, given: object) -> pd.Index[Any] | None:
    """The future values' own dates, or else the calendar's next. None if unknown."""
    labels, nobs = sample.labels, len(sample.values)
    own = _own_dates(labels, given, steps)
    if labels.calendar is None:
        first = labels.row(nobs - 1) + 1
        return pd.RangeIndex(first, first + steps) if own is None else own
    dates: Any = native(labels.dates(0, nobs))
    if own is None:
        return _next_dates(dates, steps)
    later = native(own)
    if (
        later.dtype == dates.dtype
        and holds_dates(dates)
        and not (later[0] > dates[-1] and later.is_monotonic_increasing)
    ):
        raise InputError(
            f"The future values must be in order of time and start after {labels.text(nobs - 1)}, "
            "the last date of the sample."
        )
    return own


def _own_dates(labels: Labels, given: object, steps: int) -> pd.Index[Any] | None:
    if not isinstance(given, pd.Series | pd.DataFrame) or len(given) != steps:
        return None
    name = None if labels.calendar is None else labels.calendar.name
    if isinstance(given, pd.DataFrame) and name is not None and name in given.columns:
        return pd.Index(given[name])
    return calendar_in(given)


def _next_dates(dates: Any, steps: int) -> pd.Index[Any] | None:
    ahead = np.arange(1, steps + 1)
    if isinstance(dates, pd.DatetimeIndex):
        rule = dates.freq or pd.DatetimeIndex(dates[-4:], freq="infer").freq
        # A few days in a row say nothing about weekends.
        is_daily = dates[1:].to_series().diff().median() == pd.Timedelta(days=1)
        if is_daily and dates.freq is None and len(dates) > 7:
            rule = "B" if dates.day_of_week.max() < 5 else "D"
        if rule is None:
            return None
        return pd.date_range(dates[-1], periods=steps + 1, freq=rule, name=dates.name)[1:]
    if isinstance(dates, pd.PeriodIndex):
        spacing = int(np.diff(dates.astype("int64")).min()) // dates.freq.n  # type: ignore[union-attr]
        return dates[[-1] * steps] + spacing * ahead  # type: ignore[no-any-return]
    if dates.dtype.kind in "iuf" and dates.is_monotonic_increasing:
        gaps = np.sort(np.diff(dates))
        return pd.Index(dates[-1] + gaps[(len(gaps) - 1) // 2] * ahead, name=dates.name)
    return None
