"""Tables for spreadsheets, in which the user's text is never taken for a formula."""

from __future__ import annotations

import csv
import numbers
from typing import Any

import pandas as pd

_FORMULA_MARKS = ("=", "+", "-", "@")


def safe_csv(frame: pd.DataFrame) -> str:
    """The frame and its index as CSV, with an apostrophe before text that starts like a formula."""
    rows = [list(map(_as_cell, row)) for row in frame.itertuples(index=False, name=None)]
    safe = pd.DataFrame(rows, _safe_labels(frame.index), _safe_labels(frame.columns), dtype=object)
    # Quoting all text keeps a carriage return in a name from starting a new cell.
    return safe.to_csv(lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC)


def _as_cell(value: Any) -> Any:
    if isinstance(value, numbers.Number):
        return value
    text = str(value)
    is_formula = text.startswith(("\t", "\r")) or text.lstrip().startswith(_FORMULA_MARKS)
    return f"'{text}" if is_formula else value


def _safe_labels(labels: pd.Index[Any]) -> pd.Index[Any]:
    levels = [
        pd.Index([_as_cell(label) for label in labels.get_level_values(level)], name=_as_cell(name))
        for level, name in enumerate(labels.names)
    ]
    return levels[0] if len(levels) == 1 else pd.MultiIndex.from_arrays(levels)
