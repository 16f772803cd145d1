"""The observations that a monitor has taken, kept so that an update copies none of them."""

from __future__ import annotations

from dataclasses import replace
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from .._inputs.arrange import FloatArray, Sample
from .._inputs.later_dates import continued
from .._inputs.new_rows import NewRows


class Batch(NamedTuple):
    """One update. States share the earlier ones, and never change them."""

    earlier: Batch | None
    rows: NewRows
    path: FloatArray
    boundary: FloatArray
    variables: pd.DataFrame | None = None
    """What a formula made the rows from."""


def in_order(last: Batch | None) -> list[Batch]:
    batches = []
    while last is not None:
        batches.append(last)
        last = last.earlier
    return batches[::-1]


def extended(sample: Sample, rows: list[NewRows]) -> Sample:
    """Rows that came without dates get those that follow in the calendar."""
    dates = sample.labels.calendar
    for is_bare, group in groupby(rows, lambda part: part.dates is None):
        if dates is not None:
            parts: list[Any] = list(group)
            steps = sum(len(part.y) for part in parts)
            later = [continued(dates, steps)] if is_bare else [part.dates for part in parts]
            dates = dates.append(later).rename(dates.name)
    assert sample.regressors is not None
    return replace(
        sample,
        values=np.concatenate([sample.values, *(part.y for part in rows)]),
        regressors=np.concatenate([sample.regressors, *(part.x for part in rows)]),
        labels=replace(sample.labels, calendar=dates),
    )


def with_variables(recipe: dict[str, Any], frames: list[pd.DataFrame]) -> dict[str, Any]:
    """Under "later", the new rows of the formula's columns."""
    if not frames:
        return recipe
    earlier = [pd.DataFrame(recipe["later"])] if "later" in recipe else []
    later = pd.concat([*earlier, *frames], ignore_index=True)
    return recipe | {"later": {name: pd.Index(later[name]) for name in later.columns}}
