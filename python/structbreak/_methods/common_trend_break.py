"""The date of a break in trend that the units of a panel share."""

from __future__ import annotations

from collections.abc import Hashable

import numpy.typing as npt
import pandas as pd

from .._base.call import call
from .._base.errors import InputError
from .._inputs.panel import as_panel
from .trend_break_result import CommonTrendBreakResult


def common_trend_break(
    y: npt.ArrayLike | str,
    data: pd.DataFrame | None = None,
    *,
    entity: Hashable = None,
    time: Hashable = None,
    model: str = "joint",
    trim: float = 0.15,
    threads: int | None = None,
    progress: bool | None = None,
    missing: str = "raise",
) -> CommonTrendBreakResult:
    """Date a break in trend that all units of a panel share. It does not test for one.

    Each unit has its own line before and after the break. Only the date is common, and it
    minimises the sum of squared residuals over all units.

    Parameters
    ----------
    y : array_like or str
        A row per period and a column per unit, one series, or the name of a column of `data`.
    data : DataFrame, optional
        A long frame, with a row for each unit and date, in any order.
    entity : str, optional
        The column of a long frame that names the units.
    time : str, optional
        The column of a long frame that holds the dates.
    model : str
        "joint" (the slope changes, and the lines meet) or "disjoint" (the level jumps as well).
    trim : float
        The share of the sample at each end that cannot hold the break.
    threads : int, optional
        The most threads to use; by default all cores. It does not affect the result.
    progress : bool, optional
        Whether long jobs show a bar. By default they do on a terminal or in a notebook.
    missing : str
        "raise", or "drop" to leave out the units that have a missing value.

    Returns
    -------
    CommonTrendBreakResult
        It refers to an array of floats without copying it, so leave the array unchanged until
        you have the intervals and plots that you need.

    Raises
    ------
    InputError
        If the panel is unbalanced or too short, or every unit is a straight line.

    References
    ----------
    Kim (2009); Perron and Zhu (2005) for one series.

    Examples
    --------
    >>> import structbreak as sb
    >>> parity = sb.datasets.load("parity")
    >>> sb.common_trend_break("lp", parity, entity="country", time="quarter").break_index
    46
    """
    sample, arguments = as_panel(y, None, data, entity=entity, time=time, missing=missing)
    if arguments["x"]:
        raise InputError(
            f"A trend break takes no regressors, but the formula has "
            f'{", ".join(sample.labels.regressors)}. Name one variable, or write "log(y) ~ 1".'
        )
    options = {"y": arguments["y"], "model": model, "trim": trim, "threads": threads}
    record = call("common_trend_break", options, sample.labels, progress)
    return CommonTrendBreakResult(record | {"threads": threads}, sample)
