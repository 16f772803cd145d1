"""Finds a break date that the user gives by its label."""

from __future__ import annotations

from collections.abc import Hashable

import numpy as np
import pandas as pd

from .._base.errors import InputError
from .arrange import Sample


def known_break(sample: Sample, break_index: int | None, break_date: Hashable) -> int | None:
    """The break index that either option gives. The core checks its range."""
    if break_date is None:
        return break_index
    if break_index is not None:
        raise InputError("Give break_index or break_date, not both.")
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
        found = np.arange(nobs)[labels.dates(0, nobs).get_loc(date)]
        return [int(position) for position in np.atleast_1d(found)]
    except (KeyError, TypeError, ValueError, pd.errors.InvalidIndexError):
        return [position for position in range(nobs) if labels.text(position) == str(date)]
