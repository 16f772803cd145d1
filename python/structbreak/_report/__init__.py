"""One page that runs the tests that fit the data and reconciles them."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any, Literal

import numpy.typing as npt
import pandas as pd

from .._base.call import call
from .._base.errors import InputError
from .._inputs.arrange import Sample, timeline_of
from .._inputs.frames import DateColumn, has_units_in_index, make_native, use_date_column
from .._inputs.panel import as_panel
from .._inputs.panel_grid import column_of
from .._inputs.regression import as_regression
from .._inputs.series import as_array
from ._evidence import result_of
from ._result import ReportResult

__all__ = ["ReportResult", "report"]


def report(
    y: npt.ArrayLike | str,
    x: npt.ArrayLike | None = None,
    data: pd.DataFrame | None = None,
    *,
    entity: Hashable = None,
    time: Hashable = None,
    period: float | None = None,
    log: bool | None = None,
    trend: bool | None = None,
    level: float = 0.05,
    seed: int = 0,
    threads: int | None = None,
    progress: bool | None = None,
    missing: Literal["raise", "drop"] = "raise",
) -> ReportResult:
    """Run the tests that fit a series, a regression or a panel, and say what they show.

    Parameters
    ----------
    y : array_like or str
        A series, a panel with a column per unit, a column of `data`, or a formula.
    x : array_like, optional
        Regressors, without the constant.
    data : DataFrame, optional
        The columns that `y` names.
    entity : str, optional
        The column of a long panel that names the units.
    time : str, optional
        The column of `data` that holds the dates. By default its index does.
    period : float, optional
        The observations in a seasonal cycle, or 1 for no season. By default the calendar suggests
        cycles, and the data choose among them.
    log : bool, optional
        Whether to take y in logarithms. By default the data choose, if there are no regressors.
    trend : bool, optional
        Whether there is a linear trend, or a drift. By default the data choose.
    level : float
        The significance level of the report as a whole, which shares it among its tests.
    seed : int
        The seed of the simulated p-values.
    threads : int, optional
        The most threads to use; by default all cores. It does not affect the result.
    progress : bool, optional
        Whether long jobs show a bar. By default they do on a terminal or in a notebook.
    missing : str
        "raise", or "drop" to leave out missing values or, in a panel, incomplete units. A panel
        with regressors may be unbalanced without it.

    Returns
    -------
    ReportResult

    Raises
    ------
    InputError
        If no method can use the data. One that cannot run while others do becomes a note.

    References
    ----------
    Those of the methods that it calls. The rules that reconcile them are ours.

    Examples
    --------
    >>> import structbreak as sb
    >>> sb.report(sb.datasets.load("nile")).break_dates
    (1898,)
    """
    given = {"y": y, "x": x, "data": data, "entity": entity, "time": time, "intercept": "breaking"}
    name, sample, arrays = _read(given, missing)
    arrays.pop("fixed", None)
    form = {"calendar": timeline_of(sample), "period": period, "log": log, "trend": trend}
    options = {"level": level, "seed": seed, "threads": threads}
    record = call(name, arrays | form | options, sample.labels, progress)
    record["results"] = {held["name"]: result_of(held, sample) for held in record["results"]}
    return ReportResult(record, sample)


def _is_panel(table: object, wide: bool) -> bool:
    if isinstance(getattr(table, "index", None), pd.MultiIndex):
        return True
    if not wide or isinstance(table, str):
        return False
    shape = table.shape if isinstance(table, pd.DataFrame) else as_array(table, "y").shape
    return len(shape) == 2 and shape[1] > 1


def _read(given: dict[str, Any], missing: str) -> tuple[str, Sample, dict[str, Any]]:
    """The core's function for these data, the sample, and its arrays."""
    make_native(given)
    if isinstance(given["y"], str) and given["data"] is None and hasattr(given["x"], "columns"):
        given["x"], given["data"] = None, given["x"]
    table = given["y"] if given["data"] is None else given["data"]
    is_long = given["entity"] is not None or _is_panel(table, wide=False)
    is_long = is_long or has_units_in_index(given)
    dates = DateColumn() if is_long else use_date_column(given, given.pop("time"))
    y, x, data = given["y"], given["x"], given["data"]
    if is_long or (data is None and _is_panel(y, wide=True)):
        name, keys = "panel_report", {"entity": given["entity"], "time": given.get("time")}
        try:
            sample, arrays = as_panel(y, x, data, **keys, missing=missing)
        except InputError:
            sample, arrays = as_panel(y, x, data, **keys, missing=missing, unbalanced=True)
            if not arrays["x"]:  # Only the tests of slopes can do with missing cells.
                raise
    else:
        if isinstance(data, pd.DataFrame) and isinstance(y, str) and (y in data or "~" not in y):
            y, data = column_of(data, y, "y"), None
        name = "report"
        sample, arrays = as_regression(y, x, data, intercept=given["intercept"], missing=missing)
    dates.record_in(sample)
    return name, sample, arrays
