"""Finds a break date that the user gives by its label."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

import numpy as np
import pandas as pd

from .._base.errors import InputError
from .arrange import Sample


def is_several(dates: object) -> bool:
    return isinstance(dates, list | tuple | range | pd.Index | pd.Series) or np.ndim(dates) == 1  # type: ignore[arg-type]


def known_break(sample: Sample, break_index: Any, break_date: Any) -> int | list[int] | None:
    """The break index, or the several, that either option gives. The core checks their range."""
    if break_date is None:
        return np.asarray(break_index).tolist() if is_several(break_index) else break_index  # type: ignore[no-any-return]
    if break_index is not None:
        raise InputError("Give break_index or break_date, not both.")
    # A label may itself be a tuple, or hold a comma.
    if isinstance(break_date, tuple | str) and _positions(sample, break_date):
        return _index_of(sample, break_date)
    if isinstance(break_date, str) and "," in break_date:
        break_date = [date.strip() for date in break_date.split(",")]
    if is_several(break_date):
        return [_index_of(sample, date) for date in break_date]
    return _index_of(sample, break_date)


def _index_of(sample: Sample, break_date: Hashable) -> int:
    labels, nobs = sample.labels, len(sample.values)
    matches = _positions(sample, break_date)
    if len(matches) == 1:
        return matches[0] + 1
    if matches:
        raise InputError(
            f"break_date {break_date!r} covers {len(matches)} observations, "
            f"{labels.span(matches[0], matches[-1])}. Give the last date of the first regime."
        )
    span = f" ({labels.span(0, nobs - 1)})" if nobs else ""
    raise InputError(
        f"break_date {break_date!r} is not a date of the sample{span}. Give the last date of the "
        "first regime, or its number of observations as break_index."
    )


def _positions(sample: Sample, date: Hashable) -> list[int]:
    """The observations with this label, or else those whose label prints as this text."""
    labels, nobs = sample.labels, len(sample.values)
    try:
        date = pd.Timestamp(date) if isinstance(date, np.datetime64) else date
        found = np.arange(nobs)[labels.dates(0, nobs).get_loc(date)]
        return [int(position) for position in np.atleast_1d(found)]
    except (KeyError, TypeError, ValueError, pd.errors.InvalidIndexError):
        return [position for position in range(nobs) if labels.text(position) == str(date)]
