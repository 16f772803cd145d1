"""The regressors and the dates of the steps that a forecast covers."""

from __future__ import annotations

import re
from typing import Any, cast

import numpy as np
import pandas as pd

from .._base.dates import native
from .._base.errors import InputError
from .._base.labels import Labels
from . import formula as formulas
from .arrange import FloatArray, Sample, holds_dates
from .series import as_array, as_numbers, calendar_in


def as_table(given: object) -> object:
    """A dict as a frame. Its Series are matched by their labels."""
    if not isinstance(given, dict):
        return given
    try:
        return pd.DataFrame([given] if all(map(np.isscalar, given.values())) else given)
    except ValueError as error:
        raise InputError(f"The future values do not make a table: {error}.") from None


def wanted_columns(sample: Sample) -> str:
    return ", ".join(sample.given_order or sample.labels.regressors)


def future_regressors(sample: Sample, given: object) -> FloatArray:
    """A row for each step, with the columns of `sample.regressors`."""
    names = sample.labels.regressors
    if isinstance(given, pd.Series):
        is_row = set(names) <= set(given.index)
        given = given.to_frame().T if is_row else given.to_frame(given.name or names[0])
    if not isinstance(given, pd.DataFrame) or given.columns.equals(pd.RangeIndex(given.shape[1])):
        given = _named_by_position(sample, as_array(given, "x"))
    frame = given.rename(columns=str)
    if not frame.columns.is_unique:
        raise InputError("Two columns of the future values have the same name. Rename one.")
    if not set(names) <= set(frame.columns) and sample.formula is not None:
        made = by_formula(sample.formula, frame)[1]
        frame = frame.assign(**{name: made[name].to_numpy() for name in made.columns})
    if absent := [name for name in names if name not in frame.columns]:
        raise InputError(f"The future values lack {absent[0]}. Give {wanted_columns(sample)}.")
    return np.column_stack([as_numbers(frame[name], Labels(), name) for name in names])


def _named_by_position(sample: Sample, values: Any) -> pd.DataFrame:
    """Columns in the order of x and then of fixed."""
    names = sample.labels.regressors
    if values.ndim == 1:
        values = values[:, None] if len(names) == 1 else values[None, :]
    if values.ndim != 2 or values.shape[1] != len(names):
        raise InputError(
            f"The future values have the shape {values.shape}. Give a row for each step, and a "
            f"column for each of {wanted_columns(sample)}."
        )
    return pd.DataFrame(values, columns=list(sample.given_order or names))


def by_formula(recipe: dict[str, Any], new: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """y and x. The new rows follow the sample's, so that lags and windows reach back into it."""
    past = pd.DataFrame(recipe["data"]).iloc[: recipe["rows"]]
    outcome, _, terms = " ".join([recipe["formula"], *recipe["fixed"]]).partition("~")
    for name in past.columns.difference(new.columns):
        word = rf"(?<![\w.]){re.escape(name)}(?![\w(])"
        if re.search(word, terms) and not re.search(word, outcome):
            raise InputError(f"The future values lack {name}, which the formula uses.")
    arguments = {name: recipe[name] for name in ("fixed", "constant")}
    whole = pd.DataFrame({name: _followed(past[name], new) for name in past.columns})
    before = formulas.evaluate(recipe["formula"], past, **arguments).x
    left, after, *_ = formulas.evaluate(recipe["formula"], whole, **arguments, known=len(past))
    same = before.isna() | np.isclose(after.iloc[: len(past)], before, rtol=1e-9, atol=0)
    for name in before.columns[~np.all(same.to_numpy(), axis=0)]:
        raise InputError(
            f"The term {name} changes over the sample when rows are added to it. Give the future "
            f"values of the terms themselves, as columns named {', '.join(before.columns)}."
        )
    return left.iloc[len(past) :], after.iloc[len(past) :]


def _followed(past: pd.Series[Any], new: pd.DataFrame) -> pd.Series[Any]:
    later = new[past.name] if past.name in new.columns else past.iloc[:0].reindex(range(len(new)))
    # Classes name their dummies, so 2.0 must be the sample's 2, and 1 its True.
    classes = {value: value for value in past.dropna().unique()}
    if past.dtype != np.float64 and all(value in classes for value in later):
        later = pd.Series([classes[value] for value in later], dtype=past.dtype)
    if later.isna().all():
        return past.reindex(range(len(past) + len(new)))
    return pd.concat([past, later], ignore_index=True)


def own_dates(sample: Sample, given: object, rows: int) -> pd.Index[Any] | None:
    """The labels that the future values bring. Beside a dated sample, only dates count."""
    if not isinstance(given, pd.Series | pd.DataFrame) or len(given) != rows:
        return None
    calendar = sample.labels.calendar
    if calendar is None:
        return calendar_in(given)
    own = calendar_in(given)
    if isinstance(given, pd.DataFrame) and calendar.name in given.columns:
        own = pd.Index(given[calendar.name])
    return own if own is not None and holds_dates(own) == holds_dates(calendar) else None


def later_labels(sample: Sample, times: FloatArray | None, steps: int) -> pd.Index[Any]:
    """The core's next times as labels of the sample's kind, or else the numbers of the steps."""
    labels, nobs = sample.labels, len(sample.values)
    if labels.calendar is None:
        return pd.RangeIndex(first := labels.row(nobs - 1) + 1, first + steps)
    dates: Any = native(labels.dates(nobs - 2, nobs))
    if times is not None and dates.inferred_type in ("integer", "floating"):
        return pd.Index(
            np.round(times).astype(np.int64) if dates.inferred_type == "integer" else times,
            name=dates.name,
        )
    if times is None or dates.inferred_type not in ("period", "datetime64", "date"):
        return pd.RangeIndex(1, steps + 1, name="step")
    stamps = pd.DatetimeIndex(times.astype("datetime64[s]"), name=dates.name)
    if isinstance(dates, pd.PeriodIndex):
        return stamps.to_period(cast(Any, dates.freq))
    if not isinstance(dates, pd.DatetimeIndex):
        return pd.Index(stamps.date, name=dates.name)
    stamps = stamps.as_unit(dates.unit)
    return stamps.tz_localize(dates.tz, np.ones(steps, bool), "shift_forward")
