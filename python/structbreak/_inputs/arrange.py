"""Hands the dates and the gaps of the input to the core, which decides what rows to use."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

import numpy as np
import numpy.typing as npt
import pandas as pd

from .._base.call import call
from .._base.dates import native
from .._base.errors import InputError
from .._base.labels import Labels, literal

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
    given_order: tuple[str, ...] = ()
    """Their names as they were passed, if `fixed` has moved some to the end."""
    weights: FloatArray | None = None
    formula: dict[str, Any] | None = None
    """What made the regressors, so that a forecast can make more: see `formula.recipe`."""


def calendar_of(index: pd.Index[Any]) -> dict[str, Any]:
    """The labels as the core takes them: numbers, and what they stand for."""
    if isinstance(index, pd.MultiIndex):
        raise InputError(
            f"The index has {index.nlevels} levels, but a series has one date per row. "
            "Select one unit, or keep only the level that holds the dates."
        )
    labels: Any = native(index)
    if isinstance(index, pd.CategoricalIndex) and index.ordered and not holds_dates(labels):
        return {"scale": "ranks", "times": _with_gaps(index.codes, index)}
    if labels.inferred_type in ("date", "datetime"):
        labels = pd.to_datetime(labels, utc=True)
    if isinstance(labels, pd.PeriodIndex):
        return {"scale": "periods", "times": _with_gaps(labels.array.view("i8"), labels)}
    if isinstance(labels, pd.DatetimeIndex | pd.TimedeltaIndex):
        ticks = np.timedelta64(1, "s") // np.timedelta64(1, labels.unit)
        seconds, rest = np.divmod(np.asarray(labels.array.view("i8")), ticks)
        return {"scale": "seconds", "times": _with_gaps(seconds, labels), "ties": 1.0 * rest}
    if labels.inferred_type in ("integer", "floating"):
        times = labels.to_numpy(np.float64, na_value=np.nan)
        ties = 1.0 * labels.factorize(sort=True)[0] if (np.abs(times) >= 2**53).any() else None
        return {"scale": "numbers", "times": times, "ties": ties}
    codes, distinct = labels.factorize()
    texts = list(distinct) if distinct.inferred_type == "string" else None
    return {"scale": "labels", "times": _with_gaps(codes, labels), "texts": texts}


def timeline_of(sample: Sample) -> dict[str, Any] | None:
    """The sample's dates as the core takes them to find seasons: by the local clock."""
    if sample.labels.calendar is None:
        return None
    return local_calendar(sample.labels.dates(0, len(sample.values)))


def local_calendar(index: pd.Index[Any]) -> dict[str, Any]:
    dates: Any = native(index)
    if isinstance(dates, pd.PeriodIndex):
        return calendar_of(dates.asfreq("s", "START")) | {"scale": "seconds"}
    if isinstance(dates, pd.DatetimeIndex):
        dates = dates.tz_localize(None)
    return calendar_of(dates)


def _with_gaps(numbers: Any, index: pd.Index[Any]) -> FloatArray:
    return np.where(index.isna(), np.nan, numbers)


def holds_dates(index: pd.Index[Any]) -> bool:
    return bool(call("holds_dates", {"calendar": calendar_of(index)})["holds_dates"])


def arrange(
    labels: Labels, variables: Sequence[FloatArray], missing: str, **panel: Any
) -> tuple[Sample, list[FloatArray]]:
    """The sample of the first variable, and the others on its rows. `labels` are the input's."""
    arguments = {
        "calendar": None if labels.calendar is None else calendar_of(labels.calendar),
        "variables": [values if values.ndim == 2 else values[:, None] for values in variables],
        "missing": missing,
        "name": literal(labels.name or "y"),
    }
    found = call("arrange", arguments | panel, labels)
    if found["rows"] is not None:
        labels = replace(labels, rows=found["rows"].astype(np.intp))
        variables = [values[labels.rows] for values in variables]
    if found["units"] is not None and labels.unit_index is not None:
        kept = found["units"].astype(np.intp)
        labels = labels.with_units(labels.unit_index[kept])
        variables = [values[:, kept] for values in variables]
    first, *others = variables
    return Sample(first, labels, tuple(found["notes"]), found["dropped"]), others


def drops_missing(missing: object) -> bool:
    """The core checks the option."""
    return str(missing).lower() == "drop"
