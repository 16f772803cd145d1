"""The rows of a screen for one block of columns: the unit of work that an executor gets."""

from __future__ import annotations

import numbers
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from .._base.call import call
from .._base.errors import InputError
from .._inputs.arrange import FloatArray

FIGURES = (
    *("statistic", "pvalue", "draws", "conclusion"),
    *("break_index", "break_row", "change", "nobs"),
)
CONCLUSIONS = ("change", "no change", "inconclusive")
"""In the order of the core's codes."""


def blank_rows(count: int) -> dict[str, Any]:
    """The record of the core's "screen_rows", with nothing found yet."""
    return {name: np.full(count, np.nan) for name in FIGURES} | {"error_columns": [], "errors": []}


def core_rows(block: FloatArray, **arguments: Any) -> dict[str, Any]:
    """Test each column in the core."""
    rows: dict[str, Any] = call("screen_rows", {"y": block, **arguments})
    return rows


def looped_rows(
    test: Callable[..., Any], dates: pd.Index[Any], block: FloatArray, /, **options: Any
) -> dict[str, Any]:
    """Call `test` on each column. Errors that are not about the data stop the screen."""
    rows = blank_rows(block.shape[1])
    for column, values in enumerate(block.T):
        try:
            result = test(pd.Series(values, index=dates, copy=True), **options)
        except (ValueError, ArithmeticError) as error:
            rows["error_columns"].append(column)
            rows["errors"].append(str(error) or type(error).__name__)
            continue
        for name, figure in _figures(result, values).items():
            rows[name][column] = np.nan if figure is None else figure
    return rows


def _figures(result: Any, values: FloatArray) -> dict[str, Any]:
    pvalue = getattr(result, "pvalue", result)
    is_real = isinstance(pvalue, numbers.Real) and not isinstance(pvalue, bool)
    if result is None or (pvalue is not None and (not is_real or pvalue < 0 or pvalue > 1)):
        raise InputError(
            f"test must return a p-value or a result that has a pvalue, not {pvalue!r:.40}."
        )
    present = np.flatnonzero(~np.isnan(values))
    figures = {name: getattr(result, name, None) for name in ("statistic", "break_index", "nobs")}
    # A test that shortens the series counts its break from an unknown start.
    if figures["break_index"] and figures["nobs"] in (None, len(present)):
        figures["break_row"] = present[figures["break_index"] - 1]
    if (conclusion := getattr(result, "conclusion", None)) in CONCLUSIONS:
        figures["conclusion"] = CONCLUSIONS.index(conclusion)
    return figures | {
        "pvalue": pvalue,
        "draws": getattr(result, "settings", {}).get("replications"),
    }
